using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Observations;

/// <summary>A table of reported cases, read once, that gives any of its series and any group of its rows.</summary>
/// <remarks>Use a table from one thread at a time.</remarks>
public sealed partial class CaseTable
{
    private readonly CaseLayout layout;
    private readonly SeriesQuery query;
    private readonly int[] rows;
    private readonly WarningLog log;
    private readonly string? groupName;
    private readonly CountCells cells;
    private readonly int lastDay;

    private CaseTable(
        CaseLayout layout,
        SeriesQuery query,
        int[] rows,
        WarningLog log,
        (CaseTable Parent, string? Name)? group
    )
    {
        (this.layout, this.query, this.rows, this.log) = (layout, query, rows, log);
        groupName = group?.Name;
        cells = group?.Parent.cells ?? new(layout, query, Warn);
        FirstDay = query.From is null ? int.MinValue : TimeColumn.ParseDay(query.From, layout.HasDates, "--from");
        lastDay = query.To is null ? int.MaxValue : TimeColumn.ParseDay(query.To, layout.HasDates, "--to");
        if (FirstDay > lastDay)
        {
            throw new BadInputException($"--from {query.From} lies after --to {query.To}.");
        }
    }

    /// <summary>The day of <see cref="SeriesQuery.From"/>; the least of all days without one.</summary>
    internal int FirstDay { get; }

    /// <summary>The day of its latest row, whatever the query's last day is.</summary>
    internal int LatestDay => layout.Observations(rows, 0).Max(cell => cell.Day);

    /// <summary>Whether its columns are dates.</summary>
    internal bool IsWide => layout.IsWide;

    private Table Table => layout.Table;

    private PeriodFinder Periods => new(layout.Scale, query, Warn);

    private bool? IsDeclaredCumulative => query.CountRows ? false : query.IsCumulative;

    /// <summary>A table for each value of a column, in order of first appearance. Totals are among them.</summary>
    public IReadOnlyList<(string Name, CaseTable Table)> GroupBy(string column) =>
        Worded(() =>
            RowFilter
                .GroupSpellings(Table, rows, Table.ColumnNamed(column))
                .Select(group => (group.Name, new CaseTable(layout, query, group.Rows, log, (this, group.Name))))
                .ToList()
        );

    /// <summary>One series between the query's dates: as in the file, or converted to a value for each day.</summary>
    /// <param name="column">The column, or the row's name in a transposed table; null where there is only one.</param>
    /// <param name="form">What to make of the values.</param>
    /// <exception cref="BadInputException">The column cannot be read as one series.</exception>
    public CaseSeries Series(string? column = null, SeriesForm form = SeriesForm.AsInFile) =>
        Worded(() => form == SeriesForm.AsInFile ? Reported(column) : ByDay(column, form));

    /// <summary>As <see cref="Series"/>, but a week stays a week.</summary>
    /// <param name="column">The column.</param>
    /// <param name="form">What to make of the values.</param>
    /// <param name="areTotals">Whether the file holds running totals, where the caller has settled that.</param>
    internal CaseSeries InPeriods(string? column, SeriesForm form, bool? areTotals = null) =>
        form == SeriesForm.AsInFile ? Reported(column) : Convert(NewCounts(column, areTotals), form).Series;

    /// <summary>The values as they are in the file, between the query's dates, each with its period.</summary>
    /// <param name="column">The column.</param>
    /// <param name="expectsTotals">What to take them for, where the file does not tell.</param>
    internal CaseSeries Reported(string? column, bool? expectsTotals = null)
    {
        var (series, rowDays) = Values(column, FirstDay);
        bool? areTotals = IsDeclaredCumulative
            ?? (expectsTotals == false ? series.SaidCumulative : DailyCounts.LooksCumulative(series))
            ?? expectsTotals;
        series = Periods.Place(series with { IsRunningTotal = areTotals == true }, rowDays, areTotals is not null);
        if (series.Periods is null)
        {
            DailyCounts.ReportGaps(series, Warn, "They are left out.");
        }
        else
        {
            PeriodCounts.ReportGaps(series, Warn);
        }

        // A scenario reads people in a state as it does totals, on a day, and their number may fall.
        if (!query.IsInScenario)
        {
            DailyCounts.ReportCorrections(series, Warn, "The values stay as they are in the file.");
        }

        return series;
    }

    /// <summary>
    /// New counts for every day, or for every period that has one, from the start of the table: an estimate may look
    /// back before <see cref="FirstDay"/>, and a first count is the rise from the total before it.
    /// </summary>
    /// <param name="column">The column.</param>
    /// <param name="areTotals">Whether the file holds running totals, where the caller has settled that.</param>
    internal CaseSeries NewCounts(string? column, bool? areTotals = null)
    {
        var (series, rowDays) = Values(column, int.MinValue);
        if (series.Days[^1] < FirstDay)
        {
            throw series.Refusal($"the series ends on {series.Label(series.Days[^1])}, before --from.");
        }

        series = series with { IsRunningTotal = areTotals ?? AreTotals(series) };
        series = Periods.Place(series, rowDays, isSure: true);
        return series.Periods is null ? DailyCounts.Of(series, query, Warn) : PeriodCounts.Of(series, Warn);
    }

    /// <summary>A part of a column's cases, in that column's form unless its own title says otherwise.</summary>
    internal CaseSeries NewCountsBeside(string? column, string part) =>
        NewCounts(
            part,
            Values(part, int.MinValue).Series.SaidCumulative ?? AreTotals(Values(column, int.MinValue).Series)
        );

    /// <summary>
    /// People in a state, such as those in bed, between the query's dates. Each value is that of its day.
    /// </summary>
    internal CaseSeries Levels(string? column)
    {
        var series = Values(column, FirstDay).Series;
        DailyCounts.ReportGaps(series, Warn, "They are left out.");
        return series;
    }

    /// <summary>
    /// A series that counts nothing, such as an index, from the start of the table. It may fall as it likes.
    /// </summary>
    internal CaseSeries Measurements(string? column) => Values(column, int.MinValue, Quantity.Measure).Series;

    private CaseSeries ByDay(string? column, SeriesForm form)
    {
        var (converted, totalBefore) = Convert(NewCounts(column), form);
        return converted.Periods is null
            ? converted
            : PeriodCounts.ByDay(converted, totalBefore) with
            {
                Name = converted.Name + (form == SeriesForm.Daily ? ", per day" : ""),
            };
    }

    private bool AreTotals(CaseSeries series)
    {
        bool areTotals = IsDeclaredCumulative
            ?? DailyCounts.LooksCumulative(series)
            ?? throw series.Refusal("the values can be running totals or new counts. Add --cumulative or --daily.");
        if (series.SaidCumulative != areTotals)
        {
            Warn(
                series.Says(
                    areTotals
                        ? "read as running totals. Add --daily if they are new counts."
                        : "read as new counts. Add --cumulative if they are running totals."
                )
            );
        }
        else if (areTotals && DailyCounts.LooksCumulative(series with { SaidCumulative = null }) == false)
        {
            Warn(series.Says("the values fall too often or too far for running totals. Is --cumulative right?"));
        }

        return areTotals;
    }

    private (CaseSeries Series, double TotalBefore) Convert(CaseSeries counts, SeriesForm form)
    {
        double before = counts.Values.Where((_, index) => counts.Days[index] < FirstDay).Sum();
        double total = 0;
        var converted =
            form == SeriesForm.Daily
                ? counts with
                {
                    Name = counts.Name + (counts.Periods is null ? ", per day" : ""),
                }
                : counts with
                {
                    Name = $"{counts.Name}, in total",
                    Values = [.. counts.Values.Select(count => total += count)],
                    SaidCumulative = true,
                    IsRunningTotal = true,
                };
        return (converted.Between(FirstDay, int.MaxValue), before);
    }

    /// <summary>The values up to the query's last day, and the days of all the series' rows, blank or not.</summary>
    private (CaseSeries Series, int[] RowDays) Values(string? typed, int firstDay, Quantity quantity = Quantity.Count)
    {
        var (name, column, chosen) = new SeriesChoice(layout, query, rows, groupName is not null, Warn).Of(typed);
        var series = new CaseSeries(
            groupName is null ? name : $"{name} in {groupName}",
            Table.Place,
            layout.HasDates,
            [],
            []
        )
        {
            SaidCumulative = IsDeclaredCumulative
                ?? SeriesTitle.SaysCumulative(name)
                ?? (layout.IsTabNet ? false : null),
        };
        var (merger, totals) = (new RowsOfOneDate(layout, query, Warn), new CaseTotals(layout, query, Warn));
        chosen = query.Sum ? totals.WithoutNamed(chosen) : chosen;
        DatedCell[] all = [.. layout.Observations(chosen, column).OrderBy(cell => cell.Day)];
        int[] rowDays = [.. all.Select(cell => cell.Day).Distinct()];
        DatedCell[] wanted = [.. all.Where(cell => cell.Day >= firstDay && cell.Day <= lastDay)];
        if (wanted.Length == 0)
        {
            throw series.Refusal(
                all.Length == 0
                    ? "every value is blank."
                    : "nothing lies between --from and --to. "
                        + $"The series runs from {series.Label(all[0].Day)} to {series.Label(all[^1].Day)}."
            );
        }

        if (layout.HasDates && all[^1].Day > DateOnly.FromDateTime(DateTime.UtcNow).DayNumber + 366)
        {
            Warn(series.Says($"the dates run into the future, to {series.Label(all[^1].Day)}. Is the year right?"));
        }

        if (query.CountRows && !layout.IsWide)
        {
            return (merger.Merge(series, wanted, [.. wanted.Select(_ => 1.0)]), rowDays);
        }

        double[] values = cells.Read(wanted, all, column, quantity);
        if (query.MissingIsZero && quantity == Quantity.Count)
        {
            var places = totals.Places(wanted);
            double[] fullest = places
                .Select(place => place.Select(i => values[i]).Where(double.IsFinite).ToArray())
                .MaxBy(own => own.Sum())!;
            bool areTotals = series.SaidCumulative
                ?? (fullest.Length > 0 && DailyCounts.LooksCumulative(series with { Values = fullest }) == true);
            cells.FillBlanks(wanted, values, places, areTotals);
        }

        if (query.Sum && totals.SumsOfOthers(wanted, values) is { Count: > 0 } twice)
        {
            wanted = [.. wanted.Where((_, index) => !twice.Contains(index))];
            values = [.. values.Where((_, index) => !twice.Contains(index))];
        }

        series = merger.Merge(series, wanted, values);
        return series.Days.Length == 0
                ? throw series.Refusal(
                    "every date has a blank. If a blank means that nothing was new, add "
                        + $"{query.Option("missing", "zero")}."
                )
            : series.Values.All(value => Math.Abs(value) < 1e18) ? (series, rowDays)
            : throw series.Refusal("a value is too large to be a count.");
    }
}
