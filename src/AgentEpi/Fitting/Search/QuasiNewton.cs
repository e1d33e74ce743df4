using AgentEpi.Fitting.Problems;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace AgentEpi.Fitting.Search;

/// <summary>
/// The bounded BFGS method of Byrd, Lu, Nocedal and Zhu (L-BFGS-B), from one start. With so few keys, MathNet's form
/// of it keeps the whole matrix in place of a limited memory.
/// </summary>
internal static class QuasiNewton
{
    private const int MostSolutions = 15_000;
    private const double Step = 1e-6;

    // Far above the logarithm of any loss. The line search cannot take an infinity.
    private const double Refused = 1_000;

    public static Candidate Minimise(Objective objective, double[] start)
    {
        var best = objective.Try(start);
        int solutions = 0;
        double Height(Vector<double> point)
        {
            if (++solutions > MostSolutions)
            {
                throw new MaximumIterationsException("The search has used its solutions.");
            }

            var candidate = objective.Try([.. point.Select(position => Math.Clamp(position, 0, 1))]);
            best = candidate.Loss < best.Loss ? candidate : best;
            return Math.Min(Refused, Math.Log(candidate.Loss + 1e-30));
        }

        var function = ObjectiveFunction.Gradient(Height, point => point.MapIndexed(
                (key, position) =>
                {
                    Vector<double> below = point.Clone(),
                        above = point.Clone();
                    (below[key], above[key]) = (Math.Max(0, position - Step), Math.Min(1, position + Step));
                    return (Height(above) - Height(below)) / (above[key] - below[key]);
                }
            ));
        Vector<double> lowest = CreateVector.Dense(start.Length, 0.0),
            highest = CreateVector.Dense(start.Length, 1.0);
        double before = double.PositiveInfinity;
        while (best.Loss < before * (1 - 1e-6))
        {
            before = best.Loss;
            try
            {
                new BfgsBMinimizer(1e-8, 1e-10, 1e-12, 200).FindMinimum(
                    function,
                    lowest,
                    highest,
                    CreateVector.DenseOfArray(best.Point)
                );
            }
            catch (Exception stuck) when (stuck is OptimizationException or ArgumentException)
            {
                // It gives up at a kink or a wall. The best point so far is kept, and the next round forgets the
                // curvature.
            }
        }

        return best;
    }
}
