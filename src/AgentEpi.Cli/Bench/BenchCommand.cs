using System.CommandLine;
using AgentEpi.Cli.Options;

namespace AgentEpi.Cli.Bench;

internal sealed class BenchCommand : ICommand
{
    private readonly Argument<string[]> names = new("SCENARIO")
    {
        Description = "TOML files or built-in scenarios.",
        DefaultValueFactory = _ => ["reference"],
    };

    private readonly Option<int?> rounds = Flags.Whole(
        "--rounds",
        "N",
        1,
        1_000,
        "How often to time each, keeping the best. Default: 3."
    );

    private readonly Option<string[]> against = Flags.Text<string[]>(
        "--against",
        "COMMAND",
        "Another program to time, as a shell command, from its start to its exit. May repeat."
    );

    private readonly Option<string[]> againstPrinted = Flags.Text<string[]>(
        "--against-printed",
        "COMMAND",
        "The same, for a program that prints its own seconds as its last word."
    );

    private readonly ScenarioOptions scenarios = new();
    private readonly DeviceOptions devices = new();
    private readonly PrintOptions print = new();

    public Command Build()
    {
        var command = new Command("bench", "Measure speed and memory on each device, and other programs beside them.")
        {
            names,
            rounds,
            against,
            againstPrinted,
        };
        scenarios.AddTo(command);
        devices.AddTo(command);
        print.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        var options = devices.Read(parsed).ForEngine;
        List<Contender> contenders =
        [
            .. parsed
                .GetValue(names)!
                .SelectMany(name => EngineContender.AllFor(name, scenarios.Load(parsed, name), options)),
            .. parsed.GetValue(against)!.Select(line => new ProgramContender(line, printsSeconds: false)),
            .. parsed.GetValue(againstPrinted)!.Select(line => new ProgramContender(line, printsSeconds: true)),
        ];

        // Taking turns spreads the machine's slow spells over all of them.
        using (var progress = print.Progress(parsed, "Timing"))
        {
            for (int turn = 0, turns = (parsed.GetValue(rounds) ?? 3) * contenders.Count; turn < turns; turn++)
            {
                contenders[turn % contenders.Count].Time();
                progress.Report((turn + 1.0) / turns);
            }
        }

        return print.Print(parsed, () => BenchTable.Lines(contenders), () => BenchTable.Json(contenders));
    }
}
