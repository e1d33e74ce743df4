using System.CommandLine;
using System.Text.Json.Nodes;
using AgentEpi.Cli.Options;
using AgentEpi.Cli.Terminal;
using AgentEpi.Engine;
using AgentEpi.Engine.Devices;

namespace AgentEpi.Cli.Bench;

internal sealed class DevicesCommand : ICommand
{
    private readonly PrintOptions print = new();

    public Command Build()
    {
        var command = new Command("devices", "List the devices that can run the agents.");
        print.AddTo(command);
        command.SetAction(List);
        return command;
    }

    private int List(ParseResult parsed)
    {
        var devices = DeviceChoice.All(Messages.Warn);
        string? WhyNot(DeviceFacts device) => device == devices[0] ? null : device.WhyPassedOver(devices);

        var table = new TextTable("Device", "What it is", "Taken by auto", "Memory") { LeftColumns = 3 };
        foreach (var device in devices)
        {
            table.Add(
                device.Id,
                device.Description,
                WhyNot(device) is { } reason ? $"no: {reason}"
                    : device.IsGpu ? "for long runs"
                    : "yes",
                $"{device.MemoryBytes / 1e9:0.0} GB"
            );
        }

        return print.Print(parsed, table.Lines, () => new JsonArray([
                .. devices.Select(device => new JsonObject
                {
                    ["device"] = device.Id,
                    ["description"] = device.Description,
                    ["auto"] = WhyNot(device) is null,
                    ["memory_bytes"] = device.MemoryBytes,
                }),
            ]));
    }
}
