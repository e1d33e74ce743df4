using AgentEpi.Engine;
using AgentEpi.Ensembles.Counting;
using AgentEpi.Scenarios;
using MathNet.Numerics.Distributions;

namespace AgentEpi.Ensembles;

/// <summary>Scenarios run on common random numbers. The first is the baseline, and their names all differ.</summary>
internal sealed record Comparison(
    IReadOnlyList<Ensemble> Ensembles,
    IReadOnlyList<PairedDifference> Differences,
    RunFacts Facts
)
{
    /// <summary>Empty unless the scenarios count their measures.</summary>
    public IReadOnlyList<PairedCost> Costs { get; init; } = [];
}

/// <summary>
/// What one scenario averts of one outcome: the baseline's value less its own, replicate by replicate.
/// </summary>
internal sealed class PairedDifference(Scenario baseline, Scenario scenario, Outcome outcome)
{
    private readonly RunningMoments before = new(),
        after = new(),
        averted = new();
    private int lower;

    public Scenario Scenario => scenario;

    public Outcome Outcome => outcome;

    public int Pairs => averted.Count;

    public double BaselineMean => before.Mean;

    public double Mean => after.Mean;

    /// <summary>Negative where the scenario makes things worse.</summary>
    public double Averted => averted.Mean;

    /// <summary>
    /// The 95% confidence interval of <see cref="Averted"/>, by Student's t. Not a number for one pair.
    /// </summary>
    public double Low => Averted - Margin;

    public double High => Averted + Margin;

    /// <summary>Of the baseline's mean. Not finite where that is 0.</summary>
    public double ShareAverted => Averted / BaselineMean;

    public double ShareOfPairsLower => lower / (double)Pairs;

    /// <summary>
    /// The variance that the difference would have on independent seeds, over what it has here: the factor by which
    /// pairing saves replicates. Not finite where every pair differs by the same amount.
    /// </summary>
    public double VarianceReduction => (before.Variance + after.Variance) / averted.Variance;

    private double Margin => StudentQuantile(Pairs) * Math.Sqrt(averted.Variance / Pairs);

    /// <summary>How many standard errors a 95% interval reaches each way. Not a number for one pair.</summary>
    public static double StudentQuantile(int pairs) =>
        pairs < 2 ? double.NaN : StudentT.InvCDF(0, 1, Math.Min(pairs - 1, 100_000), 0.975);

    /// <summary>Infections first, then every other outcome that both scenarios have, but the day of the peak.</summary>
    public static PairedDifference[] Between(Scenario baseline, Scenario scenario) =>
        [
            .. Outcome
                .In(baseline)
                .Intersect(Outcome.In(scenario))
                .Except([Outcome.FinalSize, Outcome.PeakDay, Outcome.Infections])
                .Prepend(Outcome.Infections)
                .Select(outcome => new PairedDifference(baseline, scenario, outcome)),
        ];

    public void Add(Replicate ofBaseline, Replicate ofScenario)
    {
        long first = outcome.Of(baseline, ofBaseline),
            second = outcome.Of(scenario, ofScenario);
        before.Add(first);
        after.Add(second);
        averted.Add(first - second);
        lower += second < first ? 1 : 0;
    }
}
