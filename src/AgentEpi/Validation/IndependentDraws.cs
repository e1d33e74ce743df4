using AgentEpi.Numerics;

namespace AgentEpi.Validation;

/// <summary>Independent draws of one quantity.</summary>
internal sealed class IndependentDraws
{
    // With some two hundred statistical measurements, a sound engine would fail one under one seed in a hundred.
    private const double FalseAlarms = 5e-5;

    private double count,
        squares;

    public double Mean { get; private set; }

    /// <summary>
    /// How far chance could put the mean from the truth: four standard errors, or more for few draws.
    /// </summary>
    public double Margin => MarginWith(0);

    public double StandardDeviation => Math.Sqrt(squares / (count - 1));

    public static IndependentDraws Of(IEnumerable<double> values)
    {
        var sample = new IndependentDraws();
        foreach (double value in values)
        {
            sample.Add(value);
        }

        return sample;
    }

    /// <summary>The share of the draws for which something holds.</summary>
    public static IndependentDraws ShareOf<T>(IEnumerable<T> draws, Func<T, bool> holds) =>
        Of(draws.Select(draw => holds(draw) ? 1.0 : 0));

    /// <summary>How far chance could put the mean from another estimate, which has this standard error.</summary>
    public double MarginWith(double error) =>
        count < 2
            ? double.PositiveInfinity
            : StudentQuantile(Math.Min(count - 1, 1_000))
                * Math.Sqrt((squares / (count - 1) / count) + (error * error));

    public void Add(double value)
    {
        double gap = value - Mean;
        Mean += gap / ++count;
        squares += gap * (value - Mean);
    }

    private static double StudentQuantile(double freedom) =>
        Roots.Between(1, 1e5, t =>
            TailProbabilities.OfBeta(freedom / 2, 0.5, freedom / (freedom + (t * t)), t * t / (freedom + (t * t))).Below
            - FalseAlarms
        );
}
