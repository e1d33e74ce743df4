using AgentEpi.Observations;

namespace AgentEpi.Estimates;

/// <summary>The trend lines of Rt, and of a covariate where there is one, between two days.</summary>
internal sealed record PeriodTrend(int FirstDay, int LastDay, TrendLine Rt, TrendLine? Covariate)
{
    private const int FewestPoints = 3;

    /// <param name="points">Rt, in order of days.</param>
    /// <param name="starts">The days on which a new period starts.</param>
    /// <param name="timeline">The series, to name days in messages.</param>
    /// <param name="covariate">A second series to describe in the same periods.</param>
    public static List<PeriodTrend> Of(
        IReadOnlyList<RtPoint> points,
        IEnumerable<int> starts,
        CaseSeries timeline,
        CaseSeries? covariate
    )
    {
        var (first, last) = (points[0].Day, points[^1].Day);
        int[] bounds = [.. starts.Append(first).Distinct().Order(), last + 1];
        if (bounds[0] < first || bounds[^2] > last)
        {
            string outside = timeline.Label(bounds[0] < first ? bounds[0] : bounds[^2]);
            throw new BadInputException(
                $"--break: {outside} lies outside the estimates, which run "
                    + $"from {timeline.Label(first)} to {timeline.Label(last)}."
            );
        }

        return [.. bounds.Zip(bounds.Skip(1), (start, next) =>
            {
                var inside = points.Where(point => point.Day >= start && point.Day < next).ToList();
                if (inside.Count < FewestPoints)
                {
                    throw new BadInputException(
                        $"A trend line needs {FewestPoints} days with an estimate, and the "
                            + $"period from {timeline.Label(start)} has {inside.Count}."
                    );
                }

                var beside = covariate?.Between(start, next - 1);
                return new PeriodTrend(
                    start,
                    next - 1,
                    new(
                        [.. inside.Select(point => (double)point.Day)],
                        [.. inside.Select(point => point.Rt.Value)],
                        allowForRuns: true
                    ),
                    beside?.Days.Length >= FewestPoints
                        ? new([.. beside.Days], beside.Values, allowForRuns: true)
                        : null
                );
            })];
    }
}
