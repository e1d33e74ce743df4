using AgentEpi.Numerics;

namespace AgentEpi.Scenarios.Courses;

/// <summary>
/// How much the course alone spreads the numbers of people whom cases infect, and so what is left for each case's own
/// multiple of the contact rate to supply.
/// </summary>
/// <param name="RelativeVariance">The variance, over the squared mean, of a case's days × infectiousness.</param>
/// <param name="GammaShape">The shape, where those are gamma distributed.</param>
internal sealed record OffspringSpread(double RelativeVariance, double? GammaShape)
{
    /// <summary>The k of the offspring where every case has the same multiple.</summary>
    public double LargestDispersion => GammaShape ?? 1 / RelativeVariance;

    public static OffspringSpread Of(Period infectious) =>
        new(infectious.RelativeVariance, (infectious.Shape as UnitMeanDistribution.UnitGamma)?.Shape);

    /// <summary>Over everyone, with the layers counted by their shares.</summary>
    public static OffspringSpread Of(Course course, IReadOnlyList<AgeBand> ages, IReadOnlyList<Layer> layers)
    {
        var stages = course.Stages;
        double allShares = layers.Sum(layer => layer.Share);
        double Level(Stage stage) =>
            stage.Infectiousness?.Zip(layers, (level, layer) => level * (allShares > 0 ? layer.Share : 1)).Sum() ?? 0;

        double mean = 0,
            square = 0;
        foreach (var (age, band) in ages.Index())
        {
            // The first two moments of what is still to come from the start of each stage.
            var rest = new (double Mean, double Square)[stages.Count];
            for (int index = stages.Count - 1; index >= 0; index--)
            {
                var stage = stages[index];
                var onward = Array.FindAll(stage.Next, branch => branch.To >= 0);
                double own = Level(stage) * stage.Duration.MeanDays,
                    later = onward.Sum(branch => stage.ShareOf(branch, age) * rest[branch.To].Mean),
                    laterSquare = onward.Sum(branch => stage.ShareOf(branch, age) * rest[branch.To].Square);
                rest[index] = (
                    own + later,
                    (own * own * (1 + stage.Duration.RelativeVariance)) + (2 * own * later) + laterSquare
                );
            }

            (mean, square) = (mean + (band.Share * rest[0].Mean), square + (band.Share * rest[0].Square));
        }

        double variance = mean > 0 ? Math.Max(0, (square / (mean * mean)) - 1) : 0;
        return
            stages.Where(stage => stage.IsInfectious).Select(stage => stage.Duration).Distinct().ToList() is [var only]
            && Math.Abs(only.RelativeVariance - variance) < 1e-9
            ? Of(only)
            : new(variance, GammaShape: null);
    }

    /// <summary>
    /// Offspring are negative binomial when rate × period is Gamma(k), and a Gamma(s) period times Beta(k, s − k) is
    /// exactly that. Any other course gets the gamma that gives the same mean and variance.
    /// </summary>
    public UnitMeanDistribution MultipleFor(double k)
    {
        double restOfVariance = ((1 + (1 / k)) / (1 + RelativeVariance)) - 1;
        return restOfVariance < 1e-6 ? new UnitMeanDistribution.Constant()
            : GammaShape is double shape ? new UnitMeanDistribution.UnitBeta(k, shape - k)
            : new UnitMeanDistribution.UnitGamma(1 / restOfVariance);
    }
}
