using AgentEpi.Fitting.Problems;

namespace AgentEpi.Fitting.Search;

/// <summary>
/// The default search: short descents from all over the ranges, of which ever fewer go on for ever longer.
/// </summary>
internal static class MultiStart
{
    public static Candidate Minimise(Objective objective, double[] start)
    {
        var (workers, size) = (objective.Workers, objective.Size);
        double[][] points = workers.DrawsFor(FitRandomPurpose.Starts).SpreadPoints(40 * size, size);
        var tried = workers.Map(points.Length, index => objective.Try(points[index]));
        double[][] starts =
        [
            start,
            .. tried.OrderBy(candidate => candidate.Loss).Take(7 + (2 * size)).Select(best => best.Point),
        ];

        var rough = objective with { Loss = new(Loss.LogSquares, objective.Loss.Targets) };
        var field = workers.Map(starts.Length, index =>
            LevenbergMarquardt.Descend(
                objective,
                index % 2 == 0 ? starts[index] : LevenbergMarquardt.Descend(rough, starts[index], 1e-2, 6).Point,
                1e-3,
                10
            )
        );
        field = Continue(objective, field, field.Length / 3, 1e-4, 30);
        return Continue(objective, field, 2, 1e-9, 100).MinBy(candidate => candidate.Loss)!;
    }

    private static Candidate[] Continue(Objective objective, Candidate[] field, int count, double tolerance, int steps)
    {
        Candidate[] leaders = [.. field.OrderBy(candidate => candidate.Loss).Take(count)];
        return objective.Workers.Map(leaders.Length, index =>
            LevenbergMarquardt.Descend(objective, leaders[index].Point, tolerance, steps)
        );
    }
}
