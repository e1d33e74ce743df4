using ILGPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace AgentEpi.Engine.Devices.Gpu;

/// <summary>What a driver says of a device beyond what ILGPU keeps.</summary>
internal static class GpuIdentity
{
    private const int Nvidia = 0x10DE;

    // By their numbers in cuda.h and cl.h, since ILGPU does not name them all in public.
    private const int CudaIntegrated = 18;
    private const CLDeviceInfoType VendorId = (CLDeviceInfoType)0x1001,
        DriverVersion = (CLDeviceInfoType)0x102D,
        HostUnifiedMemory = (CLDeviceInfoType)0x1035;

    public static DeviceFacts FactsOf(GpuDevice device, ILGPU.Runtime.Device hardware)
    {
        var facts = new DeviceFacts(device.Id, device.Description, device.MemoryBytes) { IsGpu = device.IsRealGpu };
        return hardware switch
        {
            CudaDevice cuda => facts with
            {
                Driver = "cuda",
                Vendor = Nvidia,
                IsIntegrated = NativeDrivers.CudaAttribute(CudaIntegrated, cuda.DeviceId) != 0,
            },
            CLDevice openCL => facts with
            {
                Driver = FormattableString.Invariant($"opencl {openCL.PlatformId}"),
                Vendor = NumberOf(openCL, VendorId),
                IsIntegrated = NumberOf(openCL, HostUnifiedMemory) != 0,
            },
            _ => facts,
        };
    }

    /// <summary>Changes with the device, its driver's release and ILGPU's.</summary>
    public static string VersionOf(ILGPU.Runtime.Device hardware) =>
        $"{typeof(Context).Module.ModuleVersionId} {hardware.Name} "
        + hardware switch
        {
            CudaDevice cuda => $"{cuda.Architecture} {cuda.DriverVersion} {NativeDrivers.CudaFiles()}",
            CLDevice openCL => string.Join(
                ' ',
                [
                    openCL.PlatformName,
                    CLAPI.CurrentAPI.GetPlatformInfo(openCL.PlatformId, CLPlatformInfoType.CL_PLATFORM_VERSION),
                    CLAPI.CurrentAPI.GetDeviceInfo(openCL.DeviceId, DriverVersion),
                    .. openCL.Extensions,
                ]
            ),
            _ => "",
        };

    private static int NumberOf(CLDevice device, CLDeviceInfoType what) =>
        device.GetDeviceInfo(what, out int number) == CLError.CL_SUCCESS ? number : 0;
}
