using AgentEpi.Engine.Compilation;
using AgentEpi.Engine.Devices.Cpu;

namespace AgentEpi.Engine.Devices;

internal sealed class DeviceChoice(int threads)
{
    public static DeviceChoice Parse(string text, int? threads, Action<string>? warn) =>
        text is "auto" or "cpu" || warn is null ? new(threads ?? Environment.ProcessorCount) : throw new RunFailedException($"No device \"{text}\".");

    public IReadOnlyList<Device> For(CompiledScenario compiled)
    {
        var cpu = new CpuDevice(threads);
        cpu.Prepare(compiled);
        return [cpu];
    }
}
