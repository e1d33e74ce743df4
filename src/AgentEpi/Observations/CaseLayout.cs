using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Observations;

/// <summary>A cell of a series, and the day that it belongs to.</summary>
internal readonly record struct DatedCell(int Day, int Row, int Column);

/// <summary>
/// Where a table of cases keeps its time: down a column (long), or along the header (wide and transposed).
/// </summary>
internal sealed class CaseLayout
{
    private const string FormatRemedy = "Add --date-format dmy or --date-format mdy.";

    // By row in a long table, and by column in a wide one.
    private readonly int[] days;
    private readonly int[] timeColumns;

    private CaseLayout(Table table, bool isWide, bool hasDates, int[] timeColumns, int[] rows, int[] days)
    {
        (Table, IsWide, HasDates, Rows) = (table, isWide, hasDates, rows);
        (this.timeColumns, this.days) = (timeColumns, days);
        OtherColumns = [.. table.Columns.Except(timeColumns).Where(column => !table.IsRowNumbers(column))];
    }

    public Table Table { get; }

    public bool IsWide { get; }

    public bool HasDates { get; }

    /// <summary>The rows that hold observations.</summary>
    public int[] Rows { get; }

    /// <summary>The columns that do not tell the time: labels, and in a long table the values too.</summary>
    public int[] OtherColumns { get; }

    public static CaseLayout Find(Table table, SeriesQuery query, Action<string> warn)
    {
        var layout = Wide(table, query) ?? Long(table.WithHeaderIfAny(), query, warn);
        layout.Table.RequireNoExtraCells();
        if (table.Notes is { } notes)
        {
            warn(notes.Says("from here on the file is read as notes."));
        }

        return layout;
    }

    /// <summary>The cells of some rows, in the order of the file. A wide table ignores the column.</summary>
    public IEnumerable<DatedCell> Observations(IEnumerable<int> rows, int column) =>
        IsWide
            ? rows.SelectMany(row => timeColumns.Select((time, index) => new DatedCell(days[index], row, time)))
            : rows.Select(row => new DatedCell(days[row], row, column));

    public CellSelection CellsOf(IReadOnlyList<DatedCell> observations) =>
        Table.Select(observations.Count, index => (observations[index].Row, observations[index].Column));

    /// <summary>Every cell that shares its spelling of numbers with a column's.</summary>
    public CellSelection WholeColumn(int column)
    {
        int[] columns = IsWide ? timeColumns : [column];
        int width = columns.Length;
        return Table.Select(Rows.Length * width, index => (Rows[index / width], columns[index % width]));
    }

    private static CaseLayout? Wide(Table table, SeriesQuery query)
    {
        string[] top = table.RowAt(0);
        bool HasDateBelow(int column) =>
            table.RowCount > 1 && DateText.IsDate(table[1, column]) && !NumberText.IsNumber(table[1, column]);
        int[] dated = [.. table.Columns.Where(column => DateText.IsDate(top[column]) && !HasDateBelow(column))];
        int[] numbered = [.. table.Columns.Where(column => NumberText.IsNumber(top[column]))];
        double? StepTo(int column) => NumberText.Parse(top[column], '.') - NumberText.Parse(top[column - 1], '.');
        bool countsDays = dated.Length < 2 && NameMatching.IsOneOf(top[0], DateColumn.DayTitles);
        bool hasSerials =
            numbered.Length > 2
            && numbered.All(column => DateColumn.FromSerial(top[column]) is not null)
            && numbered.Skip(1).All(column => StepTo(column) is 1 or 7);
        int[] columns = dated.Length < 2 && (countsDays || hasSerials) ? numbered : dated;
        if (columns.Length < 2)
        {
            return null;
        }

        // A misspelt date among the others must be an error, not a column of labels.
        columns =
        [
            .. Enumerable.Range(columns[0], columns[^1] - columns[0] + 1).Where(column => top[column].Length > 0),
        ];
        var cells = table.Select(columns.Length, index => (0, columns[index]));
        int[] days = countsDays ? TimeColumn.WholeDays(cells) : DaysOf(cells, query);
        table = table.WithHeader();
        return new(table, isWide: true, !countsDays, columns, [.. table.Rows], days);
    }

    private static CaseLayout Long(Table table, SeriesQuery query, Action<string> warn)
    {
        int[] dated = TimeColumn.Dated(table);
        int? time = query.DateColumn is null ? FindTime(table, dated, warn) : table.ColumnNamed(query.DateColumn);
        int[] all = [.. table.Rows];
        if (query.DateColumn is null && dated.Length == 0 && TimeColumn.InParts(table) is var (year, month, day))
        {
            ReadOnlySpan<char> Joined(int row) => $"{table[row, day]}/{table[row, month]}/{table[row, year]}";
            int[] dates = DaysOf(table.Column(day) with { Text = Joined }, query with { DateFormat = "dmy" });
            return new(table, isWide: false, hasDates: true, [year, month, day], all, dates);
        }

        if (time is not { } column)
        {
            return table.Width == 1
                ? new(table, isWide: false, hasDates: false, [], all, all)
                : throw table.Refusal(
                    "no column holds dates, such as 2020-03-18, and none is named "
                        + $"\"day\". Name it with --date: {table.List(table.Columns)}."
                );
        }

        bool hasDates =
            dated.Contains(column)
            || !table.IsNumeric(column)
            || NameMatching.HasWord(table.Header[column], DateColumn.Titles)
            || table.IsMostly(column, cell => DateText.IsDate(cell) || DateColumn.FromSerial(cell) is not null);
        int[] rows = RowsWithTime(table, column, warn);
        int[] days = new int[table.RowCount];
        var cells = table.Column(column, rows);
        foreach (var (index, value) in (hasDates ? DaysOf(cells, query) : TimeColumn.WholeDays(cells)).Index())
        {
            days[rows[index]] = value;
        }

        int[] timeColumns = TimeColumn.Counted(table) is { } counted ? [column, counted, .. dated] : [column, .. dated];
        return new(table, isWide: false, hasDates, timeColumns, rows, days);
    }

    private static int? FindTime(Table table, int[] dated, Action<string> warn)
    {
        if (dated.Length == 0)
        {
            return TimeColumn.Counted(table)
                ?? table.ColumnLike(DateColumn.Titles)
                ?? (!table.HasHeader && table.Width > 1 ? 0 : null);
        }

        int chosen = table.ColumnLike(DateColumn.Titles, dated.Contains) ?? dated[0];
        if (dated.Length > 1)
        {
            warn(
                table.Place.Says(
                    $"dates are taken from the column {table.Quote(chosen)}. --date chooses another: "
                        + $"{table.List(dated.Except([chosen]))}."
                )
            );
        }

        return chosen;
    }

    /// <summary>Leaves out totals, undated rows, words below the last date, and the headers of joined files.</summary>
    private static int[] RowsWithTime(Table table, int column, Action<string> warn)
    {
        int last = table.Rows.LastOrDefault(row => table[row, column].ContainsAnyInRange('0', '9'), table.RowCount);
        bool LacksTime(int row) =>
            row > last
            || NumberText.IsMissing(table[row, column])
            || (
                char.IsLetter(table[row, column][0])
                && (NameMatching.IsTotal(table[row, column]) || table[row, column].SequenceEqual(table.Header[column]))
            );
        var rows = table.Rows.ToLookup(LacksTime);
        if (rows.Contains(true))
        {
            warn(
                table
                    .PlaceOf(rows[true].First())
                    .Says($"left out: {NameMatching.Count(rows[true].Count(), "row")} without a date, the first here.")
            );
        }

        return rows.Contains(false)
            ? [.. rows[false]]
            : throw table.Refusal($"the column {table.Quote(column)} holds no dates.");
    }

    private static int[] DaysOf(CellSelection cells, SeriesQuery query) =>
        [.. DateColumn.Read(cells, query.DateFormat, FormatRemedy).Select(date => date.DayNumber)];
}
