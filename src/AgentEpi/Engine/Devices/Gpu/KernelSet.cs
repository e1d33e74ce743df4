using System.Reflection;
using ILGPU;
using ILGPU.Backends.EntryPoints;
using ILGPU.Runtime;

namespace AgentEpi.Engine.Devices.Gpu;

/// <summary>The kernels of one specialisation of the step, loaded on one accelerator.</summary>
internal sealed class KernelSet
{
    private readonly Lazy<Action<AcceleratorStream, KernelConfig, Launch>> resume;

    public KernelSet(Accelerator accelerator, Type specialisation)
    {
        TLauncher Load<TLauncher>(string name, Type type)
            where TLauncher : Delegate
        {
            var compiled = accelerator.CompileKernel(EntryPoint(name, type));
            return accelerator
                .LoadKernel(OpenCLCompatibility.Adapt(compiled, accelerator))
                .CreateLauncherDelegate<TLauncher>();
        }

        FillWords = Load<Action<AcceleratorStream, KernelConfig, ArrayView<int>, int>>(
            nameof(Kernels.Fill),
            typeof(int)
        );
        FillLongs = Load<Action<AcceleratorStream, KernelConfig, ArrayView<long>, long>>(
            nameof(Kernels.Fill),
            typeof(long)
        );
        Arrive = Load<Action<AcceleratorStream, KernelConfig, Launch, ArrivalSlice>>(
            nameof(Kernels.Arrive),
            specialisation
        );
        Compact = Load<Action<AcceleratorStream, KernelConfig, Scan>>(nameof(Kernels.Compact), specialisation);
        TakeUp = Load<Action<AcceleratorStream, KernelConfig, Launch>>(nameof(Kernels.TakeUp), specialisation);
        resume = new(() =>
            Load<Action<AcceleratorStream, KernelConfig, Launch>>(nameof(Kernels.Resume), specialisation)
        );
    }

    public Action<AcceleratorStream, KernelConfig, ArrayView<int>, int> FillWords { get; }

    public Action<AcceleratorStream, KernelConfig, ArrayView<long>, long> FillLongs { get; }

    public Action<AcceleratorStream, KernelConfig, Launch, ArrivalSlice> Arrive { get; }

    public Action<AcceleratorStream, KernelConfig, Launch> Resume => resume.Value;

    public Action<AcceleratorStream, KernelConfig, Scan> Compact { get; }

    public Action<AcceleratorStream, KernelConfig, Launch> TakeUp { get; }

    /// <summary>Describes a method of <see cref="Kernels"/>. The type is used if the method is generic.</summary>
    public static EntryPointDescription EntryPoint(string name, Type type)
    {
        var method = typeof(Kernels).GetMethod(name, BindingFlags.Public | BindingFlags.Static)!;
        return EntryPointDescription.FromExplicitlyGroupedKernel(
            method.IsGenericMethod ? method.MakeGenericMethod(type) : method
        );
    }
}
