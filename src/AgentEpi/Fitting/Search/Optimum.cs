using AgentEpi.Fitting.Problems;
using MathNet.Numerics;

namespace AgentEpi.Fitting.Search;

/// <summary>The end of a search.</summary>
/// <param name="Objective">What was minimised, with the negative binomial's dispersions as they were estimated.</param>
/// <param name="Best">The lowest point found.</param>
/// <param name="Tried">All of differential evolution's candidates, the best first. Empty for other methods.</param>
internal sealed record Optimum(Objective Objective, Candidate Best, Candidate[] Tried)
{
    private const double LeastDispersion = 0.05,
        MostDispersion = 1e5;

    public static Optimum Find(Objective objective, SearchMethod method, double[] start)
    {
        var tried = method == SearchMethod.Evolution ? DifferentialEvolution.Explore(objective, start) : [];
        var best = method switch
        {
            SearchMethod.QuasiNewton => QuasiNewton.Minimise(objective, start),
            SearchMethod.Annealing => Polish(objective, SimulatedAnnealing.Minimise(objective, start)),
            SearchMethod.Evolution => Polish(objective, tried[0]),
            _ => MultiStart.Minimise(objective, start),
        };
        if (!double.IsFinite(best.Loss))
        {
            // Solving it outside a search lets the solver say what is wrong.
            objective.Model.Solve(objective.Model.At(start));
            throw new RunFailedException("No values in the ranges give a finite loss.");
        }

        // The best curve hardly depends on the dispersions, so a few turns between the two settle both.
        for (int turn = 0; turn < 4 && objective.Loss.Kind == LossKind.NegativeBinomial; turn++)
        {
            var (targets, curves) = (objective.Loss.Targets, objective.Model.TrySolve(best.Point)!);
            double[] dispersions = [.. targets.Select(target => Dispersion(target.Counts(), target.CountsIn(curves)))];
            objective = objective with { Loss = new(LossKind.NegativeBinomial, targets, dispersions) };
            best = Polish(objective, best);
        }

        return new(objective, best, tried);
    }

    private static Candidate Polish(Objective objective, Candidate near) =>
        LevenbergMarquardt.Descend(objective, near.Point, 1e-9, 100);

    /// <summary>The likeliest k, by cutting a third off its range at a time.</summary>
    private static double Dispersion(double[] counts, double[] means)
    {
        double LogLikelihood(double k) =>
            counts
                .Zip(means, (count, mean) =>
                    SpecialFunctions.GammaLn(count + k)
                    - SpecialFunctions.GammaLn(k)
                    + (k * Math.Log(k))
                    - ((count + k) * Math.Log(mean + Loss.LeastExpected + k))
                )
                .Sum();

        double low = LeastDispersion,
            high = MostDispersion;
        while (high > low * 1.001)
        {
            double third = Math.Cbrt(high / low);
            (low, high) =
                LogLikelihood(low * third) < LogLikelihood(high / third) ? (low * third, high) : (low, high / third);
        }

        return low;
    }
}
