using System.Reflection;
using System.Text.Json;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.IR.Types;
using ILGPU.Runtime;

namespace AgentEpi.Engine.Devices.Gpu;

/// <summary>
/// What ILGPU's compiler made of a kernel: PTX or OpenCL C. ILGPU cannot save one, so this puts it together again as
/// the backends of 1.5.3 do.
/// </summary>
internal sealed record StoredKernel(string Source, int SharedBytes, bool HasDynamicShared, int CMajor, int CMinor)
{
    private const BindingFlags Hidden = BindingFlags.Instance | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    /// <summary>OpenCL gets a view as a buffer and a length.</summary>
    private const int FieldsPerView = 2;

    public static CompiledKernel ReadOrCompile(Accelerator accelerator, EntryPointDescription entry, DeviceCache cache)
    {
        if (accelerator.AcceleratorType == AcceleratorType.CPU)
        {
            return accelerator.CompileKernel(entry);
        }

        // A method's own text leaves out the arguments of its type arguments, which tell the mixed kernels apart.
        string name = $"kernel {entry.MethodSource} {string.Join<Type>(' ', entry.MethodSource.GetGenericArguments())}";
        if (cache.Read(name) is { } text)
        {
            return JsonSerializer.Deserialize<StoredKernel>(text)!.Restore(accelerator, entry);
        }

        var compiled = accelerator.CompileKernel(entry);
        cache.Write(name, JsonSerializer.Serialize(Of(compiled)));
        return compiled;
    }

    private static StoredKernel Of(CompiledKernel kernel)
    {
        var entryPoint = (EntryPoint)typeof(CompiledKernel).GetProperty(nameof(EntryPoint), Hidden)!.GetValue(kernel)!;
        var (bytes, isDynamic) = (entryPoint.SharedMemory.StaticSize, entryPoint.SharedMemory.HasDynamicMemory);
        return kernel is CLCompiledKernel openCL
            ? new(openCL.Source, bytes, isDynamic, openCL.CVersion.Major, openCL.CVersion.Minor)
            : new(((PTXCompiledKernel)kernel).PTXAssembly, bytes, isDynamic, 0, 0);
    }

    private CompiledKernel Restore(Accelerator accelerator, EntryPointDescription entry)
    {
        var (context, shared) = (accelerator.Context, new SharedMemorySpecification(SharedBytes, HasDynamicShared));
        if (accelerator.AcceleratorType == AcceleratorType.Cuda)
        {
            object?[] parts = [context, new EntryPoint(entry, shared, KernelSpecialization.Empty), null, Source];
            return (CompiledKernel)typeof(PTXCompiledKernel).GetConstructors(Hidden).Single().Invoke(parts);
        }

        var types = (TypeInformationManager)typeof(Context).GetProperty("TypeContext", Hidden)!.GetValue(context)!;
        var entryPoint = new SeparateViewEntryPoint(entry, shared, KernelSpecialization.Empty, types, FieldsPerView);
        return new CLCompiledKernel(context, entryPoint, info: null, Source, new(CMajor, CMinor));
    }
}
