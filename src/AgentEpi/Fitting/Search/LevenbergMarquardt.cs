using AgentEpi.Fitting.Problems;
using AgentEpi.Numerics;

namespace AgentEpi.Fitting.Search;

/// <summary>
/// Levenberg-Marquardt descent inside the unit cube, on any loss by reweighted squares. It sees each day's error and
/// not just their sum, so it follows a narrow valley in tens of solutions where other methods take thousands.
/// </summary>
/// <remarks>MathNet's takes fixed weights, so it minimises sums of squares and none of the other losses.</remarks>
internal static class LevenbergMarquardt
{
    private const double LongestStep = 0.3;

    /// <summary>Stops when a step gains less than the tolerance, as a share of the loss.</summary>
    public static Candidate Descend(Objective objective, double[] point, double tolerance, int mostSteps)
    {
        if (objective.Expected(point) is not { } expected)
        {
            return new(point, double.PositiveInfinity);
        }

        double loss = objective.Loss.Of(expected),
            damping = 1e-4;
        for (int step = 0, smallGains = 0; step < mostSteps && smallGains < 2; step++)
        {
            double[][] slopes = objective.Slopes(point, expected);
            double before = loss;
            for (int attempt = 0; attempt < 10 && loss == before; attempt++)
            {
                double[] next = Step(objective.Loss, point, expected, slopes, damping);
                double[]? values = objective.Expected(next);
                double nextLoss = values is null ? double.PositiveInfinity : objective.Loss.Of(values);
                (point, expected, loss, damping) =
                    nextLoss < loss
                        ? (next, values!, nextLoss, Math.Max(1e-13, damping / 6))
                        : (point, expected, loss, damping * 6);
            }

            smallGains =
                loss == before ? 2
                : before - loss <= tolerance * before ? smallGains + 1
                : 0;
        }

        return new(point, loss);
    }

    private static double[] Step(Loss loss, double[] point, double[] expected, double[][] slopes, double damping)
    {
        // The weights of an absolute error change quickly, so they are settled on the straight-line model first.
        int rounds = loss.Kind == LossKind.RelativeL1 ? 4 : 1;
        double[] errors = Moved(loss.Observed, [expected], [-1]),
            move = new double[point.Length];
        for (int round = 0; round < rounds; round++)
        {
            double[] weights = loss.SquareWeights(round == 0 ? expected : Moved(expected, slopes, move));
            move = Move(point, slopes, errors, weights, damping);
        }

        double shrink = Math.Min(1, LongestStep / move.Max(Math.Abs));
        double[] next = new double[point.Length];
        for (int key = 0; key < next.Length; key++)
        {
            next[key] = double.IsFinite(move[key]) ? Math.Clamp(point[key] + (shrink * move[key]), 0, 1) : point[key];
        }

        return next;
    }

    private static double[] Move(double[] point, double[][] slopes, double[] errors, double[] weights, double damping)
    {
        int size = point.Length;
        double[,] curvature = new double[size, size];
        double[] downhill = new double[size];
        double trace = 0;
        for (int row = 0; row < size; row++)
        {
            downhill[row] = Cholesky.Product(slopes[row], errors, weights);
            for (int column = 0; column <= row; column++)
            {
                curvature[row, column] = Cholesky.Product(slopes[row], slopes[column], weights);
            }

            trace += curvature[row, row];
        }

        for (int key = 0; key < size; key++)
        {
            curvature[key, key] += (damping * trace / size) + 1e-100;
        }

        // A key on a bound that would move outwards is held there by a stiff spring, and the rest are solved again.
        while (true)
        {
            double[] move = new Cholesky(curvature).Solve(downhill);
            int held = 0;
            while (
                held < size
                && !(
                    Math.Abs(move[held]) > 1e-15
                    && (move[held] < 0 ? point[held] <= 0 : point[held] >= 1)
                    && curvature[held, held] < 1e200
                )
            )
            {
                held++;
            }

            if (held == size)
            {
                return move;
            }

            curvature[held, held] = 1e200;
        }
    }

    private static double[] Moved(double[] values, double[][] slopes, double[] move)
    {
        double[] moved = [.. values];
        for (int key = 0; key < move.Length; key++)
        {
            double[] slope = slopes[key];
            for (int index = 0; index < moved.Length; index++)
            {
                moved[index] += slope[index] * move[key];
            }
        }

        return moved;
    }
}
