using System.Globalization;
using System.Runtime.CompilerServices;
using AgentEpi.Engine.Compilation;
using AgentEpi.Engine.Devices;
using AgentEpi.Engine.Devices.Cpu;
using AgentEpi.Engine.Devices.Gpu;

namespace AgentEpi.Engine;

/// <summary>Turns what <c>--device</c> says into devices that are ready for a scenario.</summary>
internal sealed class DeviceChoice
{
    private const int MostThreads = 4_096;
    private const string NvidiaControl = "/dev/nvidiactl";

    private static readonly string[] Kinds = ["auto", "cpu", "cuda", "opencl", "emulator"];

    private readonly (string Kind, int? Index)[] names;
    private readonly CpuDevice cpu;
    private readonly Action<string>? warn;

    /// <exception cref="BadInputException">The text names no kind of device.</exception>
    public DeviceChoice(string text, int? threads, Action<string>? warn)
    {
        names = [.. text.Split(',').Select(ParseName).Distinct()];
        if (names.Length > 1 && names.Contains(("auto", null)))
        {
            throw new BadInputException(
                new SourceLocation("--device"),
                "\"auto\" cannot be listed with other devices."
            );
        }

        cpu = threads is null or (>= 1 and <= MostThreads)
            ? new(threads ?? Environment.ProcessorCount)
            : throw new BadInputException(
                new SourceLocation("--threads"),
                FormattableString.Invariant($"must be from 1 to {MostThreads}, not {threads}.")
            );
        this.warn = warn;
    }

    /// <summary>Every device of this machine. The first is the native one, the last the emulator.</summary>
    public static IReadOnlyList<Device> All() =>
        [new CpuDevice(Environment.ProcessorCount), .. GpuCatalog.Cuda, .. GpuCatalog.OpenCL, GpuCatalog.Emulator];

    /// <summary>What <c>auto</c> tries: the GPUs that CUDA finds, or else those that OpenCL does.</summary>
    public static IReadOnlyList<Device> RealGpus() => MayHaveGpu() ? FindRealGpus() : [];

    /// <summary>
    /// The candidates that are fit for the scenario, with a warning for each other; failing all, the CPU.
    /// </summary>
    public IReadOnlyList<Device> FirstFit(IEnumerable<Device> candidates, CompiledScenario compiled)
    {
        var fit = new List<Device>();
        foreach (var candidate in candidates)
        {
            try
            {
                candidate.Prepare(compiled);
                fit.Add(candidate);
            }
            catch (RunFailedException failure)
            {
                warn?.Invoke($"{failure.Message} It is not used.");
            }
        }

        return fit.Count > 0 ? fit : Prepared([cpu], compiled);
    }

    /// <exception cref="RunFailedException">A device asked for by name is missing or unfit.</exception>
    public IReadOnlyList<Device> For(CompiledScenario compiled) =>
        names is [("auto", _)]
            ? Automatic(compiled)
            : Prepared(
                [
                    .. names
                        .SelectMany(name => name.Kind == "cpu" ? [cpu] : FindByName(name.Kind, name.Index))
                        .Distinct(),
                ],
                compiled
            );

    /// <exception cref="RunFailedException">A device asked for by name is missing.</exception>
    public void RequirePresent() =>
        Array.ForEach(names, name => _ = name.Kind is "cuda" or "opencl" ? FindByName(name.Kind, name.Index) : null);

    private IReadOnlyList<Device> Automatic(CompiledScenario compiled)
    {
        var gpus = RealGpus();
        if (gpus.Count == 0 && Path.Exists(NvidiaControl))
        {
            warn?.Invoke("An NVIDIA driver is loaded, but CUDA found no GPU that this process may use. The CPU runs.");
        }

        return FirstFit(gpus, compiled);
    }

    private static List<Device> Prepared(List<Device> devices, CompiledScenario compiled)
    {
        devices.ForEach(device => device.Prepare(compiled));
        return devices;
    }

    private static (string Kind, int? Index) ParseName(string name)
    {
        string[] parts = name.Trim().ToLowerInvariant().Split(':');
        if (!Kinds.Contains(parts[0]))
        {
            throw new BadInputException(
                new SourceLocation("--device"),
                $"unknown device \"{name}\". Choose from: {string.Join(", ", Kinds)}."
            );
        }

        return parts switch
        {
            [var kind] => (kind, null),
            ["cuda" or "opencl", var number]
                when int.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out int index) => (
                parts[0],
                index
            ),
            _ => throw new BadInputException(
                new SourceLocation("--device"),
                $"\"{name}\" is not a device. Only cuda and opencl take a number, as in cuda:0."
            ),
        };
    }

    /// <summary>
    /// Loading ILGPU and the drivers takes longer than a small run, so first see whether there is any hardware.
    /// </summary>
    private static bool MayHaveGpu() =>
        OperatingSystem.IsLinux()
            ? Array.Exists([NvidiaControl, "/dev/kfd", "/dev/dri", "/dev/dxg"], Path.Exists)
            : OperatingSystem.IsWindows();

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Device[] FindRealGpus() =>
        [.. GpuCatalog.Cuda.Count > 0 ? GpuCatalog.Cuda : GpuCatalog.OpenCL.Where(device => device.IsRealGpu)];

    /// <summary>Without a number: all GPUs of the kind, or else its first device.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static IEnumerable<Device> FindByName(string kind, int? index)
    {
        if (kind == "emulator")
        {
            return [GpuCatalog.Emulator];
        }

        var found = kind == "cuda" ? GpuCatalog.Cuda : GpuCatalog.OpenCL;
        if (found.Count == 0)
        {
            throw new RunFailedException(
                kind == "cuda"
                    ? "No CUDA device was found: there is no NVIDIA GPU, or its driver is not installed. Use "
                        + "--device cpu."
                    : "No OpenCL device was found. Install the GPU's OpenCL driver (version 2.0 or later), or "
                        + "use --device cpu."
            );
        }

        return index switch
        {
            null => found.Where(device => device.IsRealGpu).DefaultIfEmpty(found[0]),
            int number when number < found.Count => [found[number]],
            _ => throw new RunFailedException(
                FormattableString.Invariant($"There is no device {kind}:{index}. Found: {string.Join(", ", found)}.")
            ),
        };
    }
}
