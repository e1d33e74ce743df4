using System.Runtime.Loader;
using ILGPU;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace AgentEpi.Engine.Devices.Gpu;

/// <summary>
/// The devices that ILGPU finds. Each kind is looked for only when asked, since loading a driver is slow.
/// </summary>
internal static class GpuCatalog
{
    private static readonly Lazy<IReadOnlyList<GpuDevice>> CudaDevices = new(() =>
        Discover("cuda", builder => builder.Cuda())
    );

    private static readonly Lazy<IReadOnlyList<GpuDevice>> OpenCLDevices = new(() =>
        Discover("opencl", builder => builder.OpenCL(OpenCLCompatibility.Admit))
    );

    private static readonly Lazy<GpuDevice> EmulatorDevice = new(() =>
    {
        var context = NewContext(builder =>
            builder.CPU(new CPUDevice(numThreadsPerWarp: 2, numWarpsPerMultiprocessor: 1, numMultiprocessors: 1))
        );
        return new("emulator", context, context.Devices[0]);
    });

    public static IReadOnlyList<GpuDevice> Cuda => CudaDevices.Value;

    public static IReadOnlyList<GpuDevice> OpenCL => OpenCLDevices.Value;

    public static GpuDevice Emulator => EmulatorDevice.Value;

    public static DriverReport Report(string kind) =>
        NativeDrivers.Problem(kind) is { } problem
            ? new([], problem)
            : new([.. (kind == "cuda" ? Cuda : OpenCL).Select(device => device.Facts)]);

    /// <exception cref="RunFailedException">The driver no longer lists it.</exception>
    public static GpuDevice Find(string id) =>
        id == "emulator"
            ? Emulator
            : (id.StartsWith("cuda", StringComparison.Ordinal) ? Cuda : OpenCL).FirstOrDefault(device =>
                device.Id == id
            ) ?? throw new RunFailedException($"The driver no longer lists {id}.");

    /// <summary>
    /// Inlining everything is what keeps the step's structs in registers. Never use O2: its code placement moves a
    /// load past a store to the same address, in PTX and OpenCL alike.
    /// </summary>
    public static Context NewContext(Action<Context.Builder> addDevices) =>
        Context.Create(builder =>
            addDevices(
                builder.WithHardwareInstructions().Inlining(InliningMode.Aggressive).Optimize(OptimizationLevel.O1)
            )
        );

    private static GpuDevice[] Discover(string kind, Action<Context.Builder> addDevices)
    {
        // ILGPU asks for the library without its version, a name that only development packages are sure to provide.
        AssemblyLoadContext.Default.ResolvingUnmanagedDll += (_, name) =>
            name.Contains(kind, StringComparison.OrdinalIgnoreCase) ? NativeDrivers.Load(kind) : 0;

        // Left with no device, ILGPU adds its emulator.
        var context = NewContext(addDevices);
        return
        [
            .. context
                .Devices.Where(hardware => hardware is not CPUDevice)
                .Select(
                    (hardware, index) =>
                        new GpuDevice(FormattableString.Invariant($"{kind}:{index}"), context, hardware)
                        {
                            MemoryBytes = hardware.MemorySize,
                        }
                ),
        ];
    }
}
