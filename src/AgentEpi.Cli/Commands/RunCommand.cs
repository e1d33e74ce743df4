using System.CommandLine;
using AgentEpi.Cli.Options;
using AgentEpi.Cli.Studies;
using AgentEpi.Scenarios;

namespace AgentEpi.Cli.Commands;

internal sealed class RunCommand : ICommand
{
    private readonly Argument<string> scenario = ScenarioOptions.Argument(byDefault: "reference");
    private readonly StudyInput input = new();
    private readonly StudyExecution execution = new();
    private readonly Option<int?> replicate = Flags.Whole(
        "--replicate",
        "K",
        0,
        Limits.Replicates - 1,
        "Run member K of the ensemble alone, from 0."
    );

    public Command Build()
    {
        var command = new Command("run", "Simulate an ensemble of outbreaks, beside its deterministic twin.")
        {
            scenario,
        };
        input.AddTo(command);
        command.Add(replicate);
        execution.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        Rehearsal.Start();
        var study = input.Read(parsed, parsed.GetRequiredValue(scenario));
        return execution.Run(parsed, study with { OnlyReplicate = parsed.GetValue(replicate) });
    }
}
