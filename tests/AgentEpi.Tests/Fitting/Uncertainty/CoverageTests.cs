using AgentEpi.Engine;
using AgentEpi.Fitting;
using AgentEpi.Fitting.Problems;
using AgentEpi.Scenarios;
using Xunit.Abstractions;
using static AgentEpi.Tests.Fitting.SyntheticData;

namespace AgentEpi.Tests.Fitting.Uncertainty;

/// <summary>The default intervals on 200 made-up outbreaks of each kind. docs/fitting.md quotes the shares.</summary>
[Long]
public class CoverageTests(ITestOutputHelper output)
{
    private const int Count = 200;

    // The fewest whose extremes are a 95% interval.
    private const int Draws = 39;

    [Theory]
    [InlineData(Series.NewReported, 10, "NegativeBinomial")]
    [InlineData(Series.Reported, 10, "RelativeL1")]
    [InlineData(Series.Infectious, double.PositiveInfinity, "Squares")]
    public void Intervals_hold_the_truth_behind_noisy_counts(Series series, double dispersion, string loss)
    {
        var exact = Exact(Town, series);
        Check(Enum.Parse<LossKind>(loss), outbreak => exact.Counted(dispersion, seed: outbreak));
    }

    [Theory]
    [InlineData(Series.Infectious)]
    [InlineData(Series.NewInfections)]
    public void Intervals_hold_the_truth_behind_outbreaks_of_the_agents(Series series)
    {
        var outbreaks = new Simulation(Town with { Seed = Count }, new() { Threads = 1 }).Run(Count);
        Check(LossKind.NegativeBinomial, outbreak => From(outbreaks[outbreak].Curves, series, Town.Days));
    }

    private void Check(LossKind loss, Func<int, FitTarget> dataOf)
    {
        var settings = Free("disease.beta=0.1:2", "disease.infectious=1:12") with
        {
            Loss = loss,
            Uncertainty = UncertaintyKind.Auto,
            Draws = Draws,
        };
        var fits = Enumerable
            .Range(0, Count)
            .Select(outbreak => settings.Fit(Town with { Seed = outbreak }, dataOf(outbreak)))
            .ToList();
        double[] shares =
        [
            .. new[] { 0.5, 4 }.Select(
                (truth, key) =>
                    fits.Select(fit => fit.Parameters[key].Estimate)
                        .Count(estimate => estimate.Low <= truth && truth <= estimate.High) / (double)Count
            ),
        ];

        output.WriteLine(FormattableString.Invariant($"Coverage: beta {shares[0]}, infectious period {shares[1]}"));
        Assert.All(shares, share => Assert.InRange(share, 0.90, 0.99));
    }
}
