using System.CommandLine;

namespace AgentEpi.Cli.Studies;

internal sealed class CompareCommand : ICommand
{
    private readonly Argument<string[]> scenarios = new("SCENARIO")
    {
        Description = "The baseline, and then one or more scenarios to set against it.",
    };
    private readonly StudyInput input = new();
    private readonly StudyExecution execution = new();

    public Command Build()
    {
        var command = new Command("compare", "Find what scenarios avert, on common random numbers.");
        command.Add(scenarios);
        input.AddTo(command);
        execution.AddTo(command);
        command.SetAction(parsed =>
            parsed.GetValue(scenarios) is { Length: >= 2 } names
                ? execution.Run(parsed, input.Read(parsed, names))
                : throw new BadInputException(
                    "compare needs a baseline and at least one other scenario, such as: "
                        + "agentepi compare boarding-school boarding-school-vaccination"
                )
        );
        return command;
    }
}
