using AgentEpi.Tables;

namespace AgentEpi.Observations;

/// <summary>Makes one value of the rows that share a date, or refuses to.</summary>
internal sealed class RowsOfOneDate(CaseLayout layout, SeriesQuery query, Action<string> warn)
{
    private Table Table => layout.Table;

    /// <param name="empty">The series to fill.</param>
    /// <param name="observations">Its cells, in order of their days.</param>
    /// <param name="values">Their values; NaN for a blank.</param>
    public CaseSeries Merge(CaseSeries empty, DatedCell[] observations, double[] values)
    {
        var runs = RunsOfOneDay(observations);
        int DayOf(Range run) => observations[run.Start].Day;
        void Report(IEnumerable<Range> some, string kind, string message)
        {
            if (some.ToList() is [_, ..] found)
            {
                string days = NameMatching.List(found.Select(run => empty.Label(DayOf(run))), most: 5);
                warn(empty.Says($"{NameMatching.Count(found.Count, "day")} with {kind} ({days}). {message}"));
            }
        }

        var shared = runs.Where(run => Length(run) > 1).ToList();
        bool adds = query.Sum || query.CountRows;
        if (!adds)
        {
            shared.ForEach(run => RequireCopies(empty, observations, values, run));
            Report(shared, "identical rows", "They count once. Add --sum to add them up.");
        }
        else if (!query.CountRows)
        {
            if (empty.SaidCumulative == true)
            {
                // A place that skips a day still has its total, so a sum without it would be a false correction.
                var partial = Dips(runs);
                Report(partial, "rows missing from the sum", "They count as missing days.");
                runs = [.. runs.Except(partial)];
            }

            var fewer = runs.Skip(1).Where((run, i) => Length(run) < Length(runs[i]));
            Report(fewer, "fewer rows than the day before", "The sum is of the rows that are there.");
            if (shared.Count(run => HoldsItsOwnTotal(values[run])) * 2 > shared.Count)
            {
                warn(
                    empty.Says(
                        "on most days one row is about the total of the others, so the sum may count everyone twice. "
                            + "Pick rows with --where."
                    )
                );
            }
        }

        double ValueOf(Range run) => adds ? values[run].Sum() : values[run.Start];
        Report(
            runs.Where(run => double.IsNaN(ValueOf(run))),
            "a blank",
            query.MissingIsZero
                ? "They are missing."
                : $"A blank is missing. If it means that nothing was new, add {query.Option("missing", "zero")}."
        );
        runs.RemoveAll(run => double.IsNaN(ValueOf(run)));
        return empty with { Days = [.. runs.Select(DayOf)], Values = [.. runs.Select(ValueOf)] };
    }

    private static List<Range> RunsOfOneDay(DatedCell[] observations)
    {
        var runs = new List<Range>();
        for (int start = 0, end = 1; start < observations.Length; end++)
        {
            if (end == observations.Length || observations[end].Day != observations[start].Day)
            {
                runs.Add(start..end);
                start = end;
            }
        }

        return runs;
    }

    private static int Length(Range run) => run.End.Value - run.Start.Value;

    /// <summary>The days with fewer rows than both an earlier day and a later one.</summary>
    private static List<Range> Dips(List<Range> runs)
    {
        static IEnumerable<Range> BelowEarlier(IEnumerable<Range> runs, int most = 0) =>
            [.. runs.Where(run => Length(run) < (most = Math.Max(most, Length(run))))];
        return [.. BelowEarlier(runs).Intersect(BelowEarlier(Enumerable.Reverse(runs)))];
    }

    /// <summary>Within a little, since a country's total often includes cases that no region has claimed.</summary>
    private static bool HoldsItsOwnTotal(double[] values) =>
        values.Count(value => value > 0) > 2 && (values.Sum() - values.Max()) / values.Max() is >= 0.95 and <= 1.01;

    private void RequireCopies(CaseSeries series, DatedCell[] observations, double[] values, Range run)
    {
        var (first, length) = run.GetOffsetAndLength(observations.Length);
        int row = observations[first].Row;
        for (int i = first + 1; i < first + length; i++)
        {
            int other = observations[i].Row;
            bool Differs(int column) => !Table[row, column].SequenceEqual(Table[other, column]);
            if (values[i].Equals(values[first]) && !layout.OtherColumns.Any(Differs))
            {
                continue;
            }

            int[] rows = [.. observations[run].Select(observation => observation.Row)];
            var choices = layout
                .LabelColumns.Where(Differs)
                .Take(2)
                .Select(column =>
                    $"--where {NameMatching.Quote($"{Table.NameOf(column)}=...")} "
                    + $"({NameMatching.List(RowFilter.Group(Table, rows, column).Keys, 30)})"
                );
            string remedy =
                layout.IsWide && layout.OtherColumns is [var label]
                    ? $"Pick one with --column ({NameMatching.List(RowFilter.Group(Table, rows, label).Keys, 30)})"
                    : $"Pick one with {string.Join(" or ", choices.DefaultIfEmpty("--where COLUMN=VALUE"))}";
            string day = (series.HasDates ? "" : "day ") + series.Label(observations[first].Day);

            // Adding up two versions of one report would count its cases twice.
            string sum = layout.OtherColumns.Any(column => column != observations[i].Column && Differs(column))
                ? "add them up with --sum"
                : "add them up with --sum if they count different people, and not if one corrects the other";
            throw Table.Refusal(
                other,
                $"{length} rows have a value for {day}, among them this one and line "
                    + $"{Table.PlaceOf(row).Line}. {remedy}, or {sum}."
            );
        }
    }
}
