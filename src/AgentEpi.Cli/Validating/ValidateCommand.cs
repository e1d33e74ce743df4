using System.CommandLine;
using System.Diagnostics;
using AgentEpi.Cli.Options;
using AgentEpi.Cli.Terminal;
using AgentEpi.Engine;
using AgentEpi.Validation;

namespace AgentEpi.Cli.Validating;

internal sealed class ValidateCommand : ICommand
{
    private readonly Argument<string[]> names = new("CHECK")
    {
        Description = "Run only these topics or checks, such as papers or chance/extinction. Default: all.",
    };

    private readonly Option<bool> list = Flags.Switch("--list", "List the checks and run none.");
    private readonly Option<int?> seed = Flags.Whole("--seed", "S", 0, int.MaxValue, "The agents' seed. Default: 1.");
    private readonly DeviceOptions device = new();
    private readonly PrintOptions print = new();

    public Command Build()
    {
        var command = new Command("validate", "Check this installation against theory and the papers.")
        {
            names,
            list,
            seed,
        };
        device.AddTo(command);
        print.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        var checks = Check.Named(parsed.GetValue(names) ?? []);
        if (parsed.GetValue(list))
        {
            return print.Print(
                parsed,
                () => ValidationOutput.ListLines(checks),
                () => ValidationOutput.ListJson(checks)
            );
        }

        var options = device.Read(parsed).ForEngine;
        var output = new ValidationOutput(
            new Simulation(ValidationRuns.Reference(""), options).DeviceDescription,
            parsed.GetValue(seed) ?? 1
        );
        var agents = new ValidationRuns(options, scenario => scenario with { Seed = output.Seed }, Interruption.Token);
        var clock = Stopwatch.StartNew();
        Show(parsed, output.Heading());
        using (var progress = print.Progress(parsed, "Checking"))
        {
            foreach (var (index, check) in checks.Index())
            {
                progress.Report((double)index / checks.Count);
                Interruption.Token.ThrowIfCancellationRequested();
                Show(parsed, output.Add(check, [.. check.Measure(agents)]));
            }
        }

        print.Print(parsed, () => output.Closing(clock.Elapsed.TotalSeconds), output.Json);
        return output.Failures == 0 ? ExitCode.Done : ExitCode.Failed;
    }

    /// <summary>Text appears check by check. JSON waits for the end.</summary>
    private void Show(ParseResult parsed, IEnumerable<string> lines)
    {
        if (!print.IsJson(parsed))
        {
            Messages.Transient("");
            print.Print(parsed, () => lines, () => new System.Text.Json.Nodes.JsonObject());
        }
    }
}
