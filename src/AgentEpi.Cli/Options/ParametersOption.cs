using System.CommandLine;
using AgentEpi.Cli.Terminal;
using AgentEpi.Scenarios;

namespace AgentEpi.Cli.Options;

/// <summary>The flag that gives each replicate its values from a table: --parameters.</summary>
internal sealed class ParametersOption
{
    private readonly Option<string> file = Flags.Text<string>(
        "--parameters",
        "FILE",
        "A table with a column for each key, such as a fit's draws.csv. Replicate K takes row K."
    );

    public void AddTo(Command command) => command.Add(file);

    /// <summary>Null where the flag is not given.</summary>
    public ParameterDraws? Read(ParseResult parsed, ScenarioOptions scenarios)
    {
        var draws = parsed.GetValue(file) is { } path ? ParameterDraws.Load(path) : null;
        return scenarios.Changes(parsed).Find(change => draws?.Keys.Contains(change.Key) == true).Key is { } twice
            ? throw new BadInputException($"--set and --parameters both give {twice}. Remove it from one of them.")
            : draws;
    }

    /// <summary>The scenario with the draws, if there are any.</summary>
    public Scenario Apply(ParseResult parsed, ScenarioOptions scenarios, Scenario scenario)
    {
        var drawn = Read(parsed, scenarios) is { } draws ? scenario.With(draws) : scenario;
        drawn.Warnings.ToList().ForEach(Messages.Warn);
        return drawn;
    }
}
