using AgentEpi.Observations;
using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Estimates;

/// <summary>The reproduction number day by day, from one series of cases or deaths.</summary>
public sealed record RtAnalysis
{
    internal RtAnalysis(CaseSeries daily, IReadOnlyList<RtPoint> points) =>
        (Daily, Points) = (daily, [.. points.Select(point => point with { Date = daily.DateOf(point.Day) })]);

    /// <summary>The new counts of each day, without imported cases.</summary>
    public CaseSeries Daily { get; }

    /// <summary>Rt on each day for which the counts tell it.</summary>
    public IReadOnlyList<RtPoint> Points { get; }

    /// <summary>What was assumed or left out, and the estimates that deserve no trust.</summary>
    public IReadOnlyList<string> Warnings { get; private init; } = [];

    internal IReadOnlyList<PeriodTrend> Trends { get; private init; } = [];

    internal CovariateLink? Link { get; private init; }

    /// <summary>Estimates Rt from one series of a table.</summary>
    /// <param name="table">New counts or running totals, by day or by longer periods.</param>
    /// <param name="method">The method, with its settings.</param>
    /// <param name="column">The table's column; null where it has only one.</param>
    /// <exception cref="BadInputException">A setting cannot be used, or the series gives no estimate.</exception>
    public static RtAnalysis Run(CaseTable table, RtMethod method, string? column = null)
    {
        ArgumentNullException.ThrowIfNull(table);
        ArgumentNullException.ThrowIfNull(method);
        method.Check();
        return table.Worded(() =>
        {
            var incidence = method.Read(table, column);
            return Of(incidence, method.Points(incidence, table.Warn), table.FirstDay, table.Warn) with
            {
                Warnings = table.Warnings,
            };
        });
    }

    /// <summary>Keeps a method's estimates from a day on, and reports those that deserve no trust.</summary>
    internal static RtAnalysis Of(
        Incidence incidence,
        IEnumerable<RtPoint> estimates,
        int firstDay,
        Action<string> warn
    )
    {
        var daily = incidence.Local;
        var points = estimates.Where(point => point.Day >= firstDay && double.IsFinite(point.Rt.High)).ToList();
        if (points.Count == 0)
        {
            throw daily.Refusal(
                $"{NameMatching.Count(daily.AllPeriods.Sum(period => period.Length), "day")} with "
                    + $"{NumberText.Show(daily.Values.Sum())} in all give no estimate. The series must be "
                    + "longer than the window and its first period, and not all zeros."
            );
        }

        void Report(Func<Estimate, bool> test, string message)
        {
            if (points.Where(point => test(point.Rt)).ToList() is [var first, ..] found)
            {
                warn(
                    daily.Says(
                        $"on {NameMatching.Count(found.Count, "day")} between {daily.Label(first.Day)} and "
                            + $"{daily.Label(found[^1].Day)}, {message}"
                    )
                );
            }
        }

        Report(rt => rt.High - rt.Low > Math.Max(1, 1.2 * rt.Value), "the counts are too small to say much about Rt.");
        Report(rt => rt.Value < 0, "Rt is below zero: the counts fall faster than the infectious period allows.");
        if (incidence.Delay is null && incidence.EndsInADrop())
        {
            warn(
                daily.Says(
                    "the last counts drop below the trend. If reports for those days are still to come, the last Rt "
                        + "is too low: add --reporting-delay, or leave them out with --to."
                )
            );
        }

        var byDay = daily.Periods is null ? daily : PeriodCounts.ByDay(daily, totalBefore: 0);
        return new(byDay.Between(firstDay, int.MaxValue), points);
    }

    internal double TrendAt(RtPoint point) =>
        Trends.First(trend => point.Day <= trend.LastDay).Rt.Predict(point.Day).Value;

    internal RtAnalysis Against(CaseSeries covariate, int lagDays) =>
        covariate.HasDates == Daily.HasDates
            ? this with
            {
                Link = CovariateLink.Of(Points, covariate, lagDays),
            }
            : throw covariate.Refusal("the covariate and the cases must both have dates, or both days.");

    /// <param name="starts">The days on which a new period starts.</param>
    internal RtAnalysis WithTrends(IEnumerable<int> starts) =>
        this with
        {
            Trends = PeriodTrend.Of(Points, starts, Daily, Link?.Covariate),
        };
}
