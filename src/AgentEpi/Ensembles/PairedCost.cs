using AgentEpi.Ensembles.Counting;

namespace AgentEpi.Ensembles;

/// <summary>How much more of something a scenario takes than the baseline, for each infection that it averts.</summary>
public sealed class PairedCost
{
    private readonly RunningMoments extra = new(),
        averted = new();
    private double products;

    internal PairedCost(PairedDifference difference) => Difference = difference;

    /// <summary>Of the cost itself. What it calls averted is the extra cost with the other sign.</summary>
    public PairedDifference Difference { get; }

    /// <summary>The mean of the scenario's cost less the baseline's.</summary>
    public double Extra => extra.Mean;

    /// <summary>The mean of the baseline's infections less the scenario's.</summary>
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

    /// <summary>False where neither scenario ever took any.</summary>
    internal bool IsIncurred => Difference.BaselineMean > 0 || Difference.Mean > 0;

    internal void Add(IReadOnlyDictionary<Outcome, double> baseline, IReadOnlyDictionary<Outcome, double> scenario) =>
        Add(
            scenario[Difference.Outcome] - baseline[Difference.Outcome],
            baseline[Outcome.Infections] - scenario[Outcome.Infections]
        );

    private void Add(double cost, double infections)
    {
        double fromMean = extra.Count == 0 ? 0 : cost - extra.Mean;
        extra.Add(cost);
        averted.Add(infections);
        products += fromMean * (infections - averted.Mean);
    }
}
