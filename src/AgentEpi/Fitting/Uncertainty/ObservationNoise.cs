using AgentEpi.Fitting.Problems;

namespace AgentEpi.Fitting.Uncertainty;

/// <summary>
/// How one series' counts scatter about the fitted curve, learnt from the errors whatever the loss was.
/// </summary>
internal sealed class ObservationNoise
{
    // A variance is a scale times 1 (null), or times mean + mean² / k.
    private static readonly double?[] Shapes = [double.PositiveInfinity, 300, 100, 30, 10, 3, 1, null];

    private readonly double? shape;
    private readonly double scale,
        freedom;

    /// <param name="counts">The observed counts.</param>
    /// <param name="means">The fitted ones.</param>
    /// <param name="fittedKeys">This series' share of the free keys, each of which took up some of the scatter.</param>
    public ObservationNoise(double[] counts, double[] means, double fittedKeys)
    {
        shape = Shapes.MinBy(candidate =>
            (counts.Length * Math.Log(ScaleOf(candidate, counts, means) + 1e-300))
            + means.Sum(mean => Math.Log(Padded(candidate, mean)))
        );
        double points = Math.Max(1, Informative(shape, means));
        freedom = Math.Max(2, points - fittedKeys);
        scale = ScaleOf(shape, counts, means) * Math.Max(1, points / freedom);

        double[] errors = [.. counts.Zip(means, (count, mean) => (count - mean) / Math.Sqrt(Padded(shape, mean)))];
        double squares = errors.Sum(error => error * error);
        double lagged = squares > 0 ? errors.Zip(errors.Skip(1), (first, second) => first * second).Sum() / squares : 0;

        // Fitting makes neighbouring errors look less alike than they are, by about one part in n for each key.
        Persistence = Math.Clamp(lagged + (fittedKeys / points), 0, 0.95);
        HasRuns = lagged > 2 / Math.Sqrt(points);
        IsNearPoisson = ScaleOf(double.PositiveInfinity, counts, means) < 2;
    }

    /// <summary>Whether the counts vary less than twice as much as Poisson's.</summary>
    public bool IsNearPoisson { get; }

    /// <summary>Whether errors of one sign follow each other more than independent ones would.</summary>
    public bool HasRuns { get; }

    /// <summary>The correlation of each error with the one before.</summary>
    public double Persistence { get; }

    /// <summary>What one count tells about its mean, allowing for what its neighbours have told already.</summary>
    public double Precision(double mean) =>
        (1 - Persistence) / (1 + Persistence) / ((scale * Padded(shape, mean)) + 1e-12);

    /// <summary>The scatter of other counts about their own fit, as a share of this one's.</summary>
    public double ShareExplainedBy(double[] counts, double[] means) =>
        ScaleOf(shape, counts, means) / (scale + 1e-300) * Math.Max(1, Informative(shape, means) / freedom);

    /// <summary>Counts as they might have come out instead, with a share of the variance.</summary>
    public double[] Scatter(double[] means, double share, FitRandom draws)
    {
        // The scale is itself an estimate. Drawing it too widens the intervals of a short series as Student's t does.
        double drawnScale = share * scale / draws.NextFactor(2 / freedom),
            error = draws.NextNormal();
        double[] counts = new double[means.Length];
        for (int index = 0; index < counts.Length; index++)
        {
            // A lognormal has the right mean and variance, and is never negative.
            double mean = Math.Max(1e-9, means[index]),
                spread = Math.Log(1 + (drawnScale * Variance(shape, mean) / (mean * mean)));
            counts[index] = mean * Math.Exp((Math.Sqrt(spread) * error) - (spread / 2));
            error = (Persistence * error) + (Math.Sqrt(1 - (Persistence * Persistence)) * draws.NextNormal());
        }

        return counts;
    }

    private static double Variance(double? shape, double mean) => shape is double k ? mean * (1 + (mean / k)) : 1;

    /// <summary>Half a case more, so that one case where hardly any were expected does not set the scale.</summary>
    private static double Padded(double? shape, double mean) => Variance(shape, mean + 0.5);

    /// <summary>The number of counts, leaving out those where nothing was expected.</summary>
    private static double Informative(double? shape, double[] means) =>
        means.Sum(mean => Variance(shape, mean) / Padded(shape, mean));

    private static double ScaleOf(double? shape, double[] counts, double[] means) =>
        counts.Zip(means, (count, mean) => (count - mean) * (count - mean) / Padded(shape, mean)).Sum()
        / Math.Max(1, Informative(shape, means));
}
