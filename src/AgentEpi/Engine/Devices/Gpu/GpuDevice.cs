using AgentEpi.Engine.Compilation;
using AgentEpi.Engine.Steps;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.OpenCL;

namespace AgentEpi.Engine.Devices.Gpu;

/// <summary>
/// A device that ILGPU drives. It is opened on first use, and kept with its kernels until the process ends.
/// </summary>
internal sealed class GpuDevice(string id, Context context, ILGPU.Runtime.Device hardware) : Device
{
    private readonly Lock gate = new();
    private readonly Dictionary<Type, KernelSet> kernels = [];

    public override string Id => id;

    public override string Description => IsEmulator ? "ILGPU's emulator, for tests" : hardware.Name.Trim();

    /// <summary>False for the emulator, and for an OpenCL driver that runs on the processor.</summary>
    public bool IsRealGpu => IsGpu(hardware);

    /// <summary>These two can be set, so that a test can make PoCL stand in for other hardware.</summary>
    public bool HasWideAtomics { get; init; } = hardware is not CLDevice device || device.Capabilities.Int64_Atomics;

    public bool HasGpuGrid { get; init; } = IsGpu(hardware);

    public Accelerator Accelerator => field ??= hardware.CreateAccelerator(context);

    /// <summary>Enough groups to fill a GPU. A processor does best with one long thread for each core.</summary>
    public KernelConfig Grid =>
        HasGpuGrid
            ? new(
                8 * hardware.NumMultiprocessors,
                Math.Min(OpenCLCompatibility.LargestGroup, hardware.MaxNumThreadsPerGroup)
            )
        : IsEmulator ? new(2, 2)
        : new(hardware.NumMultiprocessors, 1);

    private bool IsEmulator => hardware is CPUDevice;

    /// <summary>A GPU needs millions of cells before a window outlasts its launches.</summary>
    private long CellsPerBatch => IsRealGpu ? 1 << 26 : 1 << 21;

    public override void Prepare(CompiledScenario compiled)
    {
        if (compiled.Model.Has(Features.Carrying) && !HasWideAtomics)
        {
            throw new RunFailedException($"{this} has no 64-bit atomics, which --tree, tracing and the viewer need.");
        }

        if (GpuBuffers.BytesFor(compiled, slots: 1) is var bytes && bytes > MemoryBytes)
        {
            throw new RunFailedException(
                FormattableString.Invariant(
                    $"{this} lacks memory: one replicate needs {bytes / 1e9:0.###} GB, and it has {MemoryBytes / 1e9:0.###} GB."
                )
            );
        }

        bool isNew = Use(() => !kernels.ContainsKey(SpecialisationOf(compiled)));
        KernelsFor(compiled);
        if (isNew && !IsEmulator)
        {
            try
            {
                DeviceCheck.Require(this, compiled.IsPlain, withCarrying: HasWideAtomics);
            }
            catch (RunFailedException)
            {
                Use(() => kernels.Remove(SpecialisationOf(compiled)));
                throw;
            }
        }

        // A driver may refuse one large buffer though the total would fit, and `auto` has to learn that now.
        Open(compiled, replicates: 1)[0].Dispose();
    }

    public override IReadOnlyList<IBatchRunner> Open(CompiledScenario compiled, int replicates)
    {
        int slots = compiled.SlotsFor(CellsPerBatch, replicates);
        while (slots > 1 && GpuBuffers.BytesFor(compiled, slots) > MemoryBytes / 4)
        {
            slots /= 2;
        }

        var loaded = KernelsFor(compiled);
        return Use<IBatchRunner[]>(() =>
        {
            var buffers = new GpuBuffers(Accelerator);
            try
            {
                buffers.Allocate(compiled, new(0, slots, compiled.Model.Agents), Grid.GridDim.X);
                return [new GpuRunner(this, compiled, loaded, buffers, slots)];
            }
            catch (AcceleratorException failure)
            {
                buffers.Dispose();
                throw new RunFailedException($"{this} lacks memory for this scenario: {failure.Message}", failure);
            }
        });
    }

    /// <summary>Works on the device, one caller at a time, and names it in whatever its driver throws.</summary>
    public T Use<T>(Func<T> work)
    {
        lock (gate)
        {
            try
            {
                return work();
            }
            catch (Exception failure)
                when (failure is AcceleratorException or NotSupportedException or InternalCompilerException)
            {
                string cause = failure is CLException driver
                    ? driver.Error.ToString()
                    : failure.GetBaseException().Message;
                throw new RunFailedException($"{this} failed: {cause}", failure);
            }
        }
    }

    private static bool IsGpu(ILGPU.Runtime.Device hardware) =>
        hardware is CLDevice device
            ? device.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_GPU)
            : hardware is not CPUDevice;

    private Type SpecialisationOf(CompiledScenario compiled) =>
        compiled.IsPlain ? typeof(Plain)
        : HasWideAtomics ? typeof(General)
        : typeof(WithoutCarrying);

    private KernelSet KernelsFor(CompiledScenario compiled) =>
        Use(() =>
        {
            var specialisation = SpecialisationOf(compiled);
            return kernels.TryGetValue(specialisation, out var loaded)
                ? loaded
                : kernels[specialisation] = new(Accelerator, specialisation);
        });
}
