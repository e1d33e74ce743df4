using AgentEpi.Scenarios;

namespace AgentEpi.Fitting.Problems;

/// <summary>The weighted distance of a model's values from the observed ones: 0 for a perfect fit.</summary>
internal sealed class Loss
{
    /// <summary>Keeps a count's likelihood finite on a day when the model expects nothing at all.</summary>
    public const double LeastExpected = 1e-4;

    /// <summary>
    /// Squares of logarithms, which users are not offered. It has no plateau where a curve is far too low, so searches
    /// start on it.
    /// </summary>
    public const LossKind LogSquares = (LossKind)(-1);

    private const double FirstDispersion = 5;

    private readonly double[] weights,
        dispersions;

    public Loss(LossKind kind, FitTarget[] targets, double[]? dispersionOfEach = null)
    {
        (Kind, Targets) = (kind, targets);
        Dispersions = dispersionOfEach ?? [.. targets.Select(_ => FirstDispersion)];
        int points = targets.Sum(target => target.Days.Length),
            start = 0;
        (Observed, weights, dispersions) = (new double[points], new double[points], new double[points]);
        foreach (var (target, dispersion) in targets.Zip(Dispersions))
        {
            double scale = kind == LossKind.RelativeL1 ? Math.Max(1, target.Values.Sum()) : 1;
            Place(IsForCounts ? target.Counts() : target.Values, Observed, start);
            Array.Fill(weights, target.Weight / scale, start, target.Days.Length);
            Array.Fill(dispersions, dispersion, start, target.Days.Length);
            start += target.Days.Length;
        }
    }

    public LossKind Kind { get; }

    public FitTarget[] Targets { get; }

    /// <summary>For each target, the k of the negative binomial: a count's variance is mean + mean² / k.</summary>
    public double[] Dispersions { get; }

    /// <summary>All targets, one after another, on the scale on which they are compared.</summary>
    public double[] Observed { get; }

    private bool IsForCounts => Kind is LossKind.Poisson or LossKind.NegativeBinomial;

    /// <summary>A model's counterpart of <see cref="Observed"/>.</summary>
    public double[] Expected(Curves curves)
    {
        double[] expected = new double[Observed.Length];
        int start = 0;
        foreach (var target in Targets)
        {
            Place(IsForCounts ? target.CountsIn(curves) : target.ValuesIn(curves), expected, start);
            start += target.Days.Length;
        }

        return expected;
    }

    /// <summary>For counts this is the deviance, which differs from −2 log likelihood by a constant.</summary>
    public double Of(double[] expected)
    {
        double sum = 0;
        for (int index = 0; index < expected.Length; index++)
        {
            double seen = Observed[index],
                error = expected[index] - seen;
            double mean = expected[index] + LeastExpected,
                k = dispersions[index];
            sum +=
                weights[index]
                * Kind switch
                {
                    LossKind.RelativeL1 => Math.Abs(error),
                    LossKind.Poisson => 2 * (LogRatio(seen, mean) + mean - seen),
                    LossKind.NegativeBinomial => 2 * (LogRatio(seen, mean) - LogRatio(seen + k, mean + k)),
                    _ => error * error,
                };
        }

        return double.IsNaN(sum) ? double.PositiveInfinity : Math.Max(0, sum);
    }

    /// <summary>The weights of the sum of squares that slopes as this loss does at these values.</summary>
    public double[] SquareWeights(double[] expected)
    {
        // An absolute error has no slope at 0, so errors far below the average one count as if they were squared.
        double least = Kind == LossKind.RelativeL1 ? (0.01 * Of(expected) / expected.Length) + 1e-100 : 0;
        double[] result = new double[expected.Length];
        for (int index = 0; index < result.Length; index++)
        {
            double mean = expected[index] + LeastExpected;
            result[index] =
                weights[index]
                / Kind switch
                {
                    LossKind.RelativeL1 => Math.Max(
                        Math.Abs(expected[index] - Observed[index]),
                        least / weights[index]
                    ),
                    LossKind.Poisson => mean,
                    LossKind.NegativeBinomial => mean * (1 + (mean / dispersions[index])),
                    _ => 1,
                };
        }

        return result;
    }

    private static double LogRatio(double seen, double mean) => seen > 0 ? seen * Math.Log(seen / mean) : 0;

    private void Place(double[] values, double[] all, int start)
    {
        for (int index = 0; index < values.Length; index++)
        {
            all[start + index] = Kind == LogSquares ? Math.Log(1 + values[index]) : values[index];
        }
    }
}
