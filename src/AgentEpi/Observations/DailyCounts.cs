using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Observations;

/// <summary>Turns a series as published into new counts for every day, and reports what that took.</summary>
internal static class DailyCounts
{
    private const int MostListed = 5;

    /// <summary>Whether the title or the shape says that these are running totals; null if neither tells.</summary>
    public static bool? LooksCumulative(CaseSeries series)
    {
        const int FewestDays = 14;
        double[] values = series.Values;
        int falls = values.Zip(values.Skip(1)).Count(pair => pair.Second < pair.First);
        int changes = falls + values.Zip(values.Skip(1)).Count(pair => pair.Second > pair.First);
        bool isSaidCumulative = series.SaidCumulative == true;
        if (series.SaidCumulative == false || values.Min() < 0)
        {
            return false;
        }

        if ((falls > 1 && falls * 4 >= changes) || values[^1] < values.Max() / 2)
        {
            return isSaidCumulative ? null : false;
        }

        bool hardlyFalls = changes > 2 && falls * 7 <= changes;
        return isSaidCumulative || (values.Length >= FewestDays && hardlyFalls) ? true : null;
    }

    public static CaseSeries Of(CaseSeries series, SeriesQuery query, Action<string> warn)
    {
        bool isCumulative = series.IsRunningTotal;
        int first = series.Days[0];
        double[] counts = new double[series.Days[^1] - first + 1];
        counts[0] = series.Values[0];
        for (int i = 1; i < series.Days.Length; i++)
        {
            int step = series.Days[i] - series.Days[i - 1];
            double change = series.Values[i] - series.Values[i - 1];
            double before = Math.Max(0, series.Values[i - 1]);
            for (int part = 1; part <= step; part++)
            {
                counts[series.Days[i - 1] + part - first] =
                    isCumulative ? change / step
                    : part == step ? series.Values[i]
                    : before + ((Math.Max(0, series.Values[i]) - before) * part / step);
            }
        }

        ReportGaps(
            series,
            warn,
            isCumulative
                ? "The rise across each gap is spread evenly over its days."
                : "They are filled in on a line between their neighbours, which adds to the total. Add "
                    + $"{query.Option("missing", "zero")} if they had no cases, or {query.Option("period", "uneven")} "
                    + "if the next count holds theirs."
        );
        SettleCorrections(series, counts, "day", warn);
        return series with
        {
            Days = [.. Enumerable.Range(first, counts.Length)],
            Values = counts,
            SaidCumulative = false,
            IsRunningTotal = false,
        };
    }

    /// <summary>Takes each negative count off earlier ones, and reports that.</summary>
    public static void SettleCorrections(CaseSeries series, double[] counts, string unit, Action<string> warn)
    {
        ReportCorrections(
            series,
            warn,
            $"Each counts as no new cases. It is taken off the {unit} before, or, if that is too small, off all "
                + $"earlier {unit}s in proportion."
        );
        TakeCorrectionsOffEarlierDays(counts);
    }

    public static void ReportGaps(CaseSeries series, Action<string> warn, string action)
    {
        if (PeriodCounts.Gaps(series).ToList() is [_, ..] gaps)
        {
            warn(
                series.Says(
                    $"{NameMatching.Count(gaps.Sum(gap => gap.Length), "missing day")} "
                        + $"({NameMatching.List(gaps.Select(series.Label), MostListed)}). {action}"
                )
            );
        }
    }

    public static void ReportCorrections(CaseSeries series, Action<string> warn, string action)
    {
        double Change(int i) => series.Values[i] - (series.IsRunningTotal && i > 0 ? series.Values[i - 1] : 0);
        var falls = series.Days.Select((day, i) => (Day: day, Size: Change(i))).Where(fall => fall.Size < 0).ToList();
        if (falls.Count > 0)
        {
            var shown = falls.Select(fall => $"{NumberText.Show(fall.Size)} on {series.Label(fall.Day)}");
            warn(
                series.Says(
                    $"{NameMatching.Count(falls.Count, "downward correction")} "
                        + $"({NameMatching.List(shown, MostListed)}). {action}"
                )
            );
        }
    }

    // A small correction mostly undoes the last report. A large one revises the whole past, and scaling that keeps
    // both the published total and the growth rates.
    private static void TakeCorrectionsOffEarlierDays(double[] counts)
    {
        double[] keptBefore = new double[counts.Length];
        double total = 0;
        for (int day = 0; day < counts.Length; day++)
        {
            double count = counts[day];
            (counts[day], keptBefore[day]) = (Math.Max(0, count), 1);
            if (count < 0 && day > 0 && counts[day - 1] >= -count)
            {
                counts[day - 1] += count;
            }
            else if (count < 0 && total > 0)
            {
                keptBefore[day] = Math.Max(0, total + count) / total;
            }

            total = Math.Max(0, total + count);
        }

        double kept = 1;
        for (int day = counts.Length - 1; day >= 0; day--)
        {
            counts[day] *= kept;
            kept *= keptBefore[day];
        }
    }
}
