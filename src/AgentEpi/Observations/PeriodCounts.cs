using AgentEpi.Tables;

namespace AgentEpi.Observations;

/// <summary>Converts a series of weeks, months or other periods. No conversion changes its total.</summary>
internal static class PeriodCounts
{
    /// <summary>The new counts of each period, none of them negative.</summary>
    public static CaseSeries Of(CaseSeries series, Action<string> warn)
    {
        double[] counts =
        [
            .. series.Values.Select((value, i) => value - (series.IsRunningTotal && i > 0 ? series.Values[i - 1] : 0)),
        ];
        ReportGaps(series, warn);
        DailyCounts.SettleCorrections(series, counts, "period", warn);
        return series with { Values = counts, SaidCumulative = false, IsRunningTotal = false };
    }

    /// <summary>A value for each day of each period: an even share of its count, or the total so far.</summary>
    /// <param name="series">Counts or running totals by period.</param>
    /// <param name="totalBefore">The running total before the first period.</param>
    public static CaseSeries ByDay(CaseSeries series, double totalBefore)
    {
        double Value(int index, int days)
        {
            var (value, length) = (series.Values[index], series.PeriodAt(index).Length);
            double before = index == 0 ? totalBefore : series.Values[index - 1];
            return !series.IsRunningTotal ? value / length
                : days == length ? value
                : before + ((value - before) * days / length);
        }

        return series with
        {
            Days = [.. series.AllPeriods.SelectMany(period => period.Days)],
            Values =
            [
                .. series.AllPeriods.SelectMany(
                    (period, i) => Enumerable.Range(1, period.Length).Select(days => Value(i, days))
                ),
            ],
            Periods = null,
        };
    }

    /// <summary>The stretches of days that no count covers.</summary>
    public static IEnumerable<ReportingPeriod> Gaps(CaseSeries series) =>
        series
            .AllPeriods.Zip(series.AllPeriods.Skip(1), (before, after) =>
                new ReportingPeriod(before.Last + 1, after.First - 1)
            )
            .Where(gap => gap.Length > 0);

    public static void ReportGaps(CaseSeries series, Action<string> warn)
    {
        if (Gaps(series).ToList() is [_, ..] gaps)
        {
            warn(
                series.Says(
                    $"no count covers {NameMatching.Count(gaps.Sum(gap => gap.Length), "day")} "
                        + $"({NameMatching.List(gaps.Select(series.Label), most: 5)}). They are left out."
                )
            );
        }
    }
}
