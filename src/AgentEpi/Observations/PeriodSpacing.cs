namespace AgentEpi.Observations;

/// <summary>What the days between two reports are.</summary>
/// <param name="Days">How far apart the reports are.</param>
/// <param name="Kind">What a count covers there. Whatever is left of the gap has no count.</param>
internal readonly record struct ReportGap(int Days, PeriodKind Kind)
{
    /// <summary>The length of a period that no neighbour bounds.</summary>
    public int Usual => Kind == PeriodKind.Uneven ? Days : (int)Math.Round(ReportingPeriod.DaysIn(Kind));

    /// <summary>
    /// A report that is a little early or late covers the days since the last. A longer gap lacks one.
    /// </summary>
    public int Covered => Days <= 1.5 * Usual ? Days : Usual;
}

/// <summary>Tells from the spacing of reports what each covers, stretch by stretch.</summary>
internal static class PeriodSpacing
{
    // So many reports in a row that skip days are no longer a daily series with holes in it.
    private const int FewestUneven = 5;

    /// <param name="days">The days of the reports, ascending.</param>
    /// <param name="countOn">The new count of a day; NaN where that is not known.</param>
    public static ReportGap[] Of(int[] days, Func<int, double> countOn)
    {
        ReportGap[] gaps =
        [
            .. days.Zip(days.Skip(1), (before, after) => new ReportGap(after - before, PeriodKind.Day)),
        ];
        for (int start = 0, end; start < gaps.Length; start = end + 1)
        {
            end = Array.FindIndex(gaps, start, gap => gap.Days == 1) is >= 0 and var daily ? daily : gaps.Length;
            int[] stretch = [.. gaps[start..end].Select(gap => gap.Days)];
            var kind = KindOf(stretch, isWhole: stretch.Length == gaps.Length);
            for (int index = start; index < end; index++)
            {
                gaps[index] = gaps[index] with { Kind = kind };
            }
        }

        int[] holes = [.. Enumerable.Range(0, gaps.Length).Where(i => gaps[i] is { Days: > 1, Kind: PeriodKind.Day })];
        bool isMostlyHoles =
            holes.Length > 1 && holes.Length * 3 >= gaps.Length && holes.Sum(hole => gaps[hole].Days - 1) > days.Length;
        if (isMostlyHoles || CatchesUp(days, holes, countOn))
        {
            Array.ForEach(holes, hole => gaps[hole] = gaps[hole] with { Kind = PeriodKind.Uneven });
        }

        return gaps;
    }

    private static PeriodKind KindOf(int[] gaps, bool isWhole)
    {
        if (gaps.Length < (isWhole ? 1 : 2))
        {
            return PeriodKind.Day;
        }

        // Most gaps are one period, give or take a late report, or else all are whole numbers of periods.
        bool Fits(PeriodKind kind, double slack)
        {
            double length = ReportingPeriod.DaysIn(kind);
            int single = gaps.Count(gap => Math.Abs(gap - length) <= slack);
            double exact = kind is PeriodKind.Week or PeriodKind.Fortnight ? 0 : slack;
            int whole = gaps.Count(gap => gap > length / 2 && Math.Abs(Math.IEEERemainder(gap, length)) <= exact);
            return single > 0 && (single >= 0.75 * gaps.Length || (whole > 1 && whole >= 0.65 * gaps.Length));
        }

        return Fits(PeriodKind.Week, 1) ? PeriodKind.Week
            : Fits(PeriodKind.Fortnight, 2) ? PeriodKind.Fortnight
            : Fits(PeriodKind.Month, 3) ? PeriodKind.Month
            : Fits(PeriodKind.Year, 2) ? PeriodKind.Year
            : gaps.Length >= FewestUneven || (isWhole && gaps.Sum() > 3) ? PeriodKind.Uneven
            : PeriodKind.Day;
    }

    /// <summary>
    /// Whether the counts after holes are nearer the sum of the days skipped than one day's, as on Mondays.
    /// </summary>
    private static bool CatchesUp(int[] days, int[] holes, Func<int, double> countOn)
    {
        const int FewestHoles = 3;
        var votes = holes
            .Select(hole =>
                (
                    Count: countOn(days[hole + 1]),
                    Usual: (countOn(days[hole]) + countOn(days[hole + 1] + 1)) / 2,
                    Days: days[hole + 1] - days[hole]
                )
            )
            .Where(hole => hole.Count >= 0 && hole.Usual >= 5)
            .Select(hole => hole.Count > hole.Usual * (1 + hole.Days) / 2)
            .ToList();
        return votes.Count >= FewestHoles && votes.Count(vote => vote) >= 0.75 * votes.Count;
    }
}
