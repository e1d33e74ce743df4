using AgentEpi.Deterministic;
using AgentEpi.Fitting;
using AgentEpi.Fitting.Problems;
using AgentEpi.Scenarios;

namespace AgentEpi.Tests.Fitting;

/// <summary>Made-up data whose truth is known.</summary>
internal static class SyntheticData
{
    public static Scenario Town { get; } =
        Scenario.Parse(
            """
            days = 60
            population.size = 10_000
            initial.infectious = 10
            disease = { beta = 0.5, infectious = 4 }
            reporting.fraction = 0.4
            """
        );

    public static FitTarget From(Curves curves, Series series, int lastDay) =>
        new(series, "made up", [.. Enumerable.Range(1, lastDay)], curves[series][1..(lastDay + 1)].ToArray());

    public static FitTarget Exact(Scenario scenario, Series series, int? lastDay = null) =>
        From(DeterministicTwin.Solve(scenario).Curves, series, lastDay ?? scenario.Days);

    /// <summary>Negative-binomial counts about a curve. An infinite dispersion gives Poisson's.</summary>
    public static FitTarget Counted(this FitTarget exact, double dispersion, int seed)
    {
        var draws = new FitRandom(seed, FitRandomPurpose.Starts, task: -1);
        return exact.WithCounts([
            .. exact.Counts().Select(mean => draws.NextCount(mean * draws.NextFactor(1 / dispersion))),
        ]);
    }

    /// <summary>Settings for the best fit alone.</summary>
    public static FitOptions Free(params string[] keys) =>
        new()
        {
            Free = keys,
            Uncertainty = UncertaintyKind.None,
            Threads = 1,
        };

    public static Fit Fit(this FitOptions settings, Scenario scenario, params FitTarget[] data) =>
        new Calibration(scenario, data, settings).Run();

    public static void Near(double expected, double actual, double share) =>
        Assert.InRange(actual / expected, 1 - share, 1 + share);
}
