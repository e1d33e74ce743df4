using System.CommandLine;
using AgentEpi.Cli.Options;

namespace AgentEpi.Cli.Studies;

internal sealed class SweepCommand : ICommand
{
    private readonly Argument<string> scenario = ScenarioOptions.Argument();
    private readonly StudyInput input = new();
    private readonly StudyExecution execution = new();

    public Command Build()
    {
        input.Vary.Required = true;
        var command = new Command("sweep", "Run a scenario over a grid of values, into one tidy table.")
        {
            scenario,
            input.Vary,
            execution.NoTwin,
        };
        input.AddTo(command);
        execution.AddTo(command);
        command.SetAction(parsed => execution.Run(parsed, input.Read(parsed, parsed.GetRequiredValue(scenario))));
        return command;
    }
}
