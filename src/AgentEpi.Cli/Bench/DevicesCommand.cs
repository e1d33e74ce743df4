using System.CommandLine;
using System.Text.Json.Nodes;
using AgentEpi.Cli.Options;
using AgentEpi.Cli.Terminal;
using AgentEpi.Engine;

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
        var devices = DeviceChoice.All();
        var automatic = DeviceChoice.RealGpus().DefaultIfEmpty(devices[0]).ToList();
        var table = new TextTable("Device", "What it is", "Taken by auto", "Memory") { LeftColumns = 3 };
        foreach (var device in devices)
        {
            table.Add(
                device.Id,
                device.Description,
                automatic.Contains(device) ? "yes" : "no",
                $"{device.MemoryBytes / 1e9:0.0} GB"
            );
        }

        return print.Print(parsed, table.Lines, () => new JsonArray([
                .. devices.Select(device => new JsonObject
                {
                    ["device"] = device.Id,
                    ["description"] = device.Description,
                    ["auto"] = automatic.Contains(device),
                    ["memory_bytes"] = device.MemoryBytes,
                }),
            ]));
    }
}
