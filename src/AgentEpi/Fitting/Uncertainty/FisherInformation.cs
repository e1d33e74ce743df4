using AgentEpi.Fitting.Problems;
using AgentEpi.Fitting.Search;
using AgentEpi.Numerics;

namespace AgentEpi.Fitting.Uncertainty;

/// <summary>
/// What the data tell about the keys near the best fit: Fisher's information, with the ranges as a prior.
/// </summary>
internal sealed class FisherInformation
{
    // The precision of a position that is equally likely anywhere from 0 to 1.
    private const double OfTheRange = 12;

    private readonly Cholesky root;
    private readonly double[][] slopes,
        covariance;

    public FisherInformation(Optimum optimum)
    {
        var (objective, point) = (optimum.Objective, optimum.Best.Point);
        var (targets, curves) = (objective.Loss.Targets, objective.Model.TrySolve(point)!);
        double keysPerPoint = (double)point.Length / objective.Loss.Observed.Length;
        Means = [.. targets.Select(target => target.CountsIn(curves))];
        Noises =
        [
            .. targets.Zip(Means, (target, means) =>
                new ObservationNoise(target.Counts(), means, keysPerPoint * means.Length)
            ),
        ];

        var onCounts = objective with { Loss = new(LossKind.Poisson, targets) };
        slopes = onCounts.Slopes(point, onCounts.Loss.Expected(curves));
        double[] precisions = [.. Noises.Zip(Means).SelectMany(series => series.Second.Select(series.First.Precision))];
        double[,] matrix = new double[point.Length, point.Length];
        for (int row = 0; row < point.Length; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                matrix[row, column] =
                    Cholesky.Product(slopes[row], slopes[column], precisions) + (row == column ? OfTheRange : 0);
            }
        }

        root = new(matrix);
        covariance = [.. point.Select((_, key) => root.Solve([.. point.Select((_, other) => other == key ? 1.0 : 0)]))];
    }

    /// <summary>For each target, the fitted counts.</summary>
    public double[][] Means { get; }

    public ObservationNoise[] Noises { get; }

    public bool HasEffect(int key) => slopes[key].Any(slope => slope != 0);

    /// <summary>The standard error of a key's position.</summary>
    public double StandardError(int key) => Math.Sqrt(covariance[key][key]);

    public double Correlation(int key, int other) =>
        covariance[key][other] / (StandardError(key) * StandardError(other));

    /// <summary>A move that the data would not notice: short where they are firm, long along a ridge.</summary>
    public double[] Wander(FitRandom draws) => root.SolveUpper(draws.NextNormals(covariance.Length));
}
