using System.Diagnostics;
using System.Runtime.InteropServices;

namespace AgentEpi.Engine.Devices.Gpu;

/// <summary>Asks the drivers themselves why they have no device. ILGPU drops their errors.</summary>
internal static unsafe class NativeDrivers
{
    private const int CudaHasNoDevice = 100,
        OpenCLHasNoPlatform = -1001;

    /// <summary>Zero where it is not installed. WSL's folder is not always among those that are searched.</summary>
    public static nint Load(string kind)
    {
        string[] names = (kind, OperatingSystem.IsWindows()) switch
        {
            ("cuda", true) => ["nvcuda.dll"],
            ("cuda", false) => ["libcuda.so.1", "libcuda.so", "/usr/lib/wsl/lib/libcuda.so.1"],
            (_, true) => ["OpenCL.dll"],
            (_, false) => ["libOpenCL.so.1", "libOpenCL.so"],
        };
        return names
            .Select(name => NativeLibrary.TryLoad(name, out nint library) ? library : 0)
            .FirstOrDefault(library => library != 0);
    }

    /// <summary>The error of a driver that is installed and does not start.</summary>
    public static string? Problem(string kind) =>
        Load(kind) is not (not 0 and var library) ? null
        : kind == "cuda" ? CudaProblem(library)
        : OpenCLProblem(library);

    /// <summary>Zero where the driver does not know it.</summary>
    public static int CudaAttribute(int attribute, int device)
    {
        int value = 0;
        nint get = NativeLibrary.GetExport(Load("cuda"), "cuDeviceGetAttribute");
        return ((delegate* unmanaged<int*, int, int, int>)get)(&value, attribute, device) == 0 ? value : 0;
    }

    /// <summary>CUDA's version stays the same over many releases of the driver, but its file does not.</summary>
    public static string CudaFiles()
    {
        using var process = Process.GetCurrentProcess();
        return string.Join(
            ' ',
            process
                .Modules.Cast<ProcessModule>()
                .Where(module =>
                    module.ModuleName.StartsWith("libcuda.", StringComparison.Ordinal)
                    || module.ModuleName.Equals("nvcuda.dll", StringComparison.OrdinalIgnoreCase)
                )
                .Select(module => $"{module.FileName} {File.GetLastWriteTimeUtc(module.FileName):O}")
        );
    }

    private static string? CudaProblem(nint library)
    {
        int error = ((delegate* unmanaged<int, int>)NativeLibrary.GetExport(library, "cuInit"))(0);
        if (error is 0 or CudaHasNoDevice)
        {
            return null;
        }

        nint text = 0;
        string words =
            NativeLibrary.TryGetExport(library, "cuGetErrorString", out nint describe)
            && ((delegate* unmanaged<int, nint*, int>)describe)(error, &text) == 0
                ? $" ({Marshal.PtrToStringUTF8(text)})"
                : "";
        return FormattableString.Invariant($"The CUDA driver did not start: cuInit gave error {error}{words}.");
    }

    private static string? OpenCLProblem(nint library)
    {
        int platforms = 0;
        nint list = NativeLibrary.GetExport(library, "clGetPlatformIDs");
        int error = ((delegate* unmanaged<int, nint, int*, int>)list)(0, 0, &platforms);
        return error is 0 or OpenCLHasNoPlatform
            ? null
            : FormattableString.Invariant($"The OpenCL driver did not start: clGetPlatformIDs gave error {error}.");
    }
}
