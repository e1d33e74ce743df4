using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic;

internal static class DailyModels
{
    public static Curves? Solve(Scenario scenario) => scenario.DailyModel is { } model ? Solve(scenario, model) : null;

    public static Curves Solve(Scenario scenario, DailyModel model) =>
        DeterministicTwin.Solve(scenario with { DailyModel = model }).Curves;
}
