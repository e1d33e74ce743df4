using AgentEpi.Deterministic.Ode;
using AgentEpi.Deterministic.Renewal;
using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic;

/// <summary>The mean-field curve of a scenario: what the agents tend to as their number grows.</summary>
public static class DeterministicTwin
{
    /// <summary>Solves the scenario up to its last day.</summary>
    /// <exception cref="BadInputException">Solving it would take too long or too much memory.</exception>
    public static TwinSolution Solve(Scenario scenario) => Solve(scenario, population: null);

    /// <summary>Takes the agents where they are built already, since a layer with a rate needs them for R0.</summary>
    internal static TwinSolution Solve(Scenario scenario, Population? population)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        var spread = SpreadRates.Of(scenario, population);
        var twin = OdeModel.Covers(scenario, spread)
            ? OdeSolver.Solve(scenario, spread)
            : RenewalSolver.Solve(scenario, spread);
        twin = twin with { IsAtCentralValues = scenario.IsUncertain };
        return scenario.Disease.Target is { } target ? twin with { SharedFigure = target.Name } : twin;
    }
}
