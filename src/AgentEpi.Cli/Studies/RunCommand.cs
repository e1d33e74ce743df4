using System.CommandLine;
using AgentEpi.Cli.Options;

namespace AgentEpi.Cli.Studies;

internal sealed class RunCommand : ICommand
{
    private readonly Argument<string> scenario = ScenarioOptions.Argument(byDefault: "reference");
    private readonly StudyInput input = new();
    private readonly StudyExecution execution = new();

    public Command Build()
    {
        var command = new Command("run", "Simulate an ensemble of outbreaks, beside its deterministic twin.")
        {
            scenario,
        };
        input.AddTo(command);
        execution.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        OutputWarmUp.Start();
        return execution.Run(parsed, input.Read(parsed, parsed.GetRequiredValue(scenario)));
    }
}
