using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Observations;

/// <summary>A table of reported cases, read once, that gives any of its series and any group of its rows.</summary>
internal sealed class CaseTable
{
    private const string DecimalRemedy = "Add --decimal point or --decimal comma to name the decimal mark.";

    private readonly CaseLayout layout;
    private readonly SeriesQuery query;
    private readonly int[] rows;
    private readonly Action<string> warn;
    private readonly string? groupName;
    private readonly Dictionary<int, char?> decimalMarks;
    private readonly int lastDay;

    private CaseTable(
        CaseLayout layout,
        SeriesQuery query,
        int[] rows,
        Action<string> warn,
        (CaseTable Parent, string Name)? group
    )
    {
        (this.layout, this.query, this.rows, this.warn) = (layout, query, rows, warn);
        groupName = group?.Name;
        decimalMarks = group?.Parent.decimalMarks ?? [];
        FirstDay = query.From is null ? int.MinValue : TimeColumn.ParseDay(query.From, layout.HasDates, "--from");
        lastDay = query.To is null ? int.MaxValue : TimeColumn.ParseDay(query.To, layout.HasDates, "--to");
        if (FirstDay > lastDay)
        {
            throw new BadInputException($"--from {query.From} lies after --to {query.To}.");
        }
    }

    /// <summary>The day of <see cref="SeriesQuery.From"/>; the least of all days without one.</summary>
    public int FirstDay { get; }

    /// <summary>Whether its columns are dates.</summary>
    public bool IsWide => layout.IsWide;

    private Table Table => layout.Table;

    private bool? IsDeclaredCumulative => query.CountRows ? false : query.IsCumulative;

    /// <param name="table">The file.</param>
    /// <param name="query">What the user said about it.</param>
    /// <param name="warn">Takes each report of a gap, a correction or an assumption, now and as series are
    /// read.</param>
    public static CaseTable Of(Table table, SeriesQuery query, Action<string> warn)
    {
        var layout = CaseLayout.Find(table, query, warn);
        return new(layout, query, RowFilter.Where(layout.Table, layout.Rows, query.Where), warn, group: null);
    }

    /// <summary>A table for each value of a column, in order of first appearance. Totals are among them.</summary>
    public IReadOnlyList<(string Name, CaseTable Table)> GroupBy(string column) =>
        [
            .. RowFilter
                .GroupSpellings(Table, rows, Table.ColumnNamed(column))
                .Select(group => (group.Name, new CaseTable(layout, query, group.Rows, warn, (this, group.Name)))),
        ];

    /// <summary>
    /// One series between the query's dates. New counts on the first day use the total of the day before.
    /// </summary>
    /// <param name="column">The column, or the row's name in a transposed table; null where there is only one.</param>
    /// <param name="form">What to make of the values.</param>
    public CaseSeries Series(string? column, SeriesForm form = SeriesForm.AsInFile)
    {
        if (form == SeriesForm.AsInFile)
        {
            var plain = Values(column, FirstDay);
            bool isCumulative = IsDeclaredCumulative ?? DailyCounts.LooksCumulative(plain) ?? false;
            DailyCounts.ReportGaps(plain, warn, "They are left out.");
            DailyCounts.ReportCorrections(plain, isCumulative, warn, "The values stay as they are in the file.");
            return plain;
        }

        var daily = DailyHistory(column);
        double total = 0;
        double[] totals = [.. daily.Values.Select(count => total += count)];
        var converted =
            form == SeriesForm.Daily
                ? daily with
                {
                    Name = $"{daily.Name}, per day",
                }
                : daily with
                {
                    Name = $"{daily.Name}, in total",
                    Values = totals,
                    SaidCumulative = true,
                };
        return converted.Between(FirstDay, lastDay);
    }

    /// <summary>
    /// Daily counts from the start of the table, for estimates that look back before <see cref="FirstDay"/>.
    /// </summary>
    public CaseSeries DailyHistory(string? column)
    {
        var series = Values(column, int.MinValue);
        if (series.Days[^1] < FirstDay)
        {
            throw series.Refusal($"the series ends on {series.Label(series.Days[^1])}, before --from.");
        }

        bool isCumulative = IsDeclaredCumulative
            ?? DailyCounts.LooksCumulative(series)
            ?? throw series.Refusal(
                "the values can be running totals or new counts for each day. Add --cumulative or --daily."
            );
        if (series.SaidCumulative != isCumulative)
        {
            warn(
                series.Says(
                    isCumulative
                        ? "read as running totals. Add --daily if they are new counts."
                        : "read as new counts for each day. Add --cumulative if they are running totals."
                )
            );
        }
        else if (isCumulative && DailyCounts.LooksCumulative(series with { SaidCumulative = null }) == false)
        {
            warn(series.Says("the values fall too often or too far for running totals. Is --cumulative right?"));
        }

        return DailyCounts.Of(series, isCumulative, warn);
    }

    /// <summary>
    /// A series that counts nothing, such as an index, from the start of the table. It may fall as it likes.
    /// </summary>
    public CaseSeries Measurements(string? column) => Values(column, int.MinValue, Quantity.Measure);

    private CaseSeries Values(string? typed, int firstDay, Quantity quantity = Quantity.Count)
    {
        var (name, column, chosen) = layout.IsWide ? ChooseRows(typed) : ChooseColumn(typed);
        var series = new CaseSeries(
            groupName is null ? name : $"{name} in {groupName}",
            Table.Place,
            layout.HasDates,
            [],
            []
        )
        {
            SaidCumulative = IsDeclaredCumulative ?? SeriesTitle.SaysCumulative(name),
        };
        var merger = new RowsOfOneDate(layout, query, warn);
        chosen = query.Sum ? merger.WithoutTotals(chosen) : chosen;
        DatedCell[] all = [.. layout.Observations(chosen, column).OrderBy(cell => cell.Day)];
        DatedCell[] wanted = [.. all.Where(cell => cell.Day >= firstDay && cell.Day <= lastDay)];
        if (wanted.Length == 0)
        {
            throw series.Refusal(
                "nothing lies between --from and --to. "
                    + $"The series runs from {series.Label(all[0].Day)} to {series.Label(all[^1].Day)}."
            );
        }

        if (query.CountRows && !layout.IsWide)
        {
            return WithEmptyDays(merger.Merge(series, wanted, [.. wanted.Select(_ => 1.0)]));
        }

        char decimalMark = DecimalMark(column, layout.CellsOf(all), quantity);
        series = merger.Merge(series, wanted, NumberColumn.Read(layout.CellsOf(wanted), decimalMark));
        return series.Days.Length == 0 ? throw series.Refusal("every value is blank.")
            : series.Values.All(value => Math.Abs(value) < 1e18) ? series
            : throw series.Refusal("a value is too large to be a count.");
    }

    // In a list of cases, a day without a row is a day without a case.
    private static CaseSeries WithEmptyDays(CaseSeries series)
    {
        double[] counts = new double[series.Days[^1] - series.Days[0] + 1];
        foreach (var (day, count) in series.Days.Zip(series.Values))
        {
            counts[day - series.Days[0]] = count;
        }

        return series with
        {
            Days = [.. Enumerable.Range(series.Days[0], counts.Length)],
            Values = counts,
        };
    }

    private char DecimalMark(int column, CellSelection series, Quantity quantity)
    {
        if (query.DecimalMark is { } given)
        {
            return given;
        }

        lock (decimalMarks)
        {
            if (!decimalMarks.TryGetValue(column, out char? proven))
            {
                decimalMarks[column] = proven = DecimalMarks.Proven(layout.WholeColumn(column));
            }

            return proven ?? DecimalMarks.Likely(series, layout.WholeColumn(column), quantity, DecimalRemedy);
        }
    }

    private (string Name, int Column, int[] Rows) ChooseColumn(string? typed)
    {
        if (query.CountRows)
        {
            return ("cases", 0, rows);
        }

        int[] others =
        [
            .. layout.OtherColumns.Except(query.Where.Select(condition => Table.ColumnNamed(condition.Column))),
        ];
        int[] candidates =
            typed is not null ? [Table.ColumnNamed(typed)]
            : others.Length == 1 ? others
            : [.. others.Where(Table.IsNumeric)];
        int column = candidates switch
        {
            [var only] => only,
            [] => throw Table.Refusal("no column holds numbers. If each row is one case, add --count."),
            var several => throw Table.Refusal(
                $"several columns hold numbers. Choose one with --column: {Table.List(several)}."
            ),
        };
        return (Table.Header[column].Length > 0 ? Table.Header[column] : "values", column, rows);
    }

    private (string Name, int Column, int[] Rows) ChooseRows(string? typed)
    {
        var labels = layout.OtherColumns.Select(column => RowFilter.Group(Table, rows, column)).ToList();
        if (typed is null)
        {
            var shared = labels.Where(groups => groups.Count == 1).Select(groups => groups.GetAt(0).Key);
            return (shared.FirstOrDefault(label => groupName is null && label.Any(char.IsLetter), "values"), 0, rows);
        }

        var matches = labels.Select(groups => RowFilter.Matching(groups, typed));
        if (matches.FirstOrDefault(found => found.Length > 0) is { } named)
        {
            return (typed, 0, named);
        }

        // Where other flags picked the rows of a table of places, the name can only say what the file counts.
        bool isPicked = groupName is not null || (query.Where.Count > 0 && (rows.Length == 1 || query.Sum));
        if (!isPicked && labels.Count > 0)
        {
            throw Table.Refusal(
                $"no row is named {NameMatching.Quote(typed)}. "
                    + NameMatching.Hint(
                        typed,
                        labels.SelectMany(groups => groups.Keys).Where(label => label.Any(char.IsLetter))
                    )
            );
        }

        if (groupName is null)
        {
            warn(
                Table.Place.Says(
                    $"the columns are dates and no row is named {NameMatching.Quote(typed)}, so that name "
                        + $"selects nothing."
                )
            );
        }

        return (typed, 0, rows);
    }
}
