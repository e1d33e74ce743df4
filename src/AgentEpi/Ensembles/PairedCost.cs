using AgentEpi.Engine;
using AgentEpi.Ensembles.Counting;
using AgentEpi.Scenarios;

namespace AgentEpi.Ensembles;

/// <summary>How much more of something a scenario takes than the baseline, for each infection that it averts.</summary>
internal sealed class PairedCost(Scenario baseline, PairedDifference difference)
{
    private readonly RunningMoments extra = new(),
        averted = new();
    private double products;

    /// <summary>Of the cost itself. What it calls averted is the extra cost with the other sign.</summary>
    public PairedDifference Difference => difference;

    /// <summary>False where neither scenario ever took any.</summary>
    public bool IsIncurred => difference.BaselineMean > 0 || difference.Mean > 0;

    public double Extra => extra.Mean;

    public double InfectionsAverted => averted.Mean;

    /// <summary>
    /// The ratio of the two means, since single pairs often avert nothing. Not a number unless some are averted.
    /// </summary>
    public double PerInfectionAverted => InfectionsAverted > 0 ? Extra / InfectionsAverted : double.NaN;

    /// <summary>
    /// Fieller's 95% interval: the ratios r for which a t test accepts that extra − r × averted has a mean of 0. Not
    /// numbers where the interval of the infections averted reaches 0, since the ratio then has no bound.
    /// </summary>
    public (double Low, double High) Interval
    {
        get
        {
            int pairs = extra.Count;
            double scale = Math.Pow(PairedDifference.StudentQuantile(pairs), 2) / pairs,
                a = (InfectionsAverted * InfectionsAverted) - (scale * averted.Variance),
                b = (Extra * InfectionsAverted) - (scale * products / (pairs - 1)),
                c = (Extra * Extra) - (scale * extra.Variance),
                reach = Math.Sqrt(Math.Max(0, (b * b) - (a * c)));
            return InfectionsAverted > 0 && a > 0 ? ((b - reach) / a, (b + reach) / a) : (double.NaN, double.NaN);
        }
    }

    public void Add(Replicate ofBaseline, Replicate ofScenario) =>
        Add(
            difference.Outcome.Of(difference.Scenario, ofScenario) - difference.Outcome.Of(baseline, ofBaseline),
            ofBaseline.Infections - ofScenario.Infections
        );

    private void Add(double cost, double infections)
    {
        double fromMean = extra.Count == 0 ? 0 : cost - extra.Mean;
        extra.Add(cost);
        averted.Add(infections);
        products += fromMean * (infections - averted.Mean);
    }
}
