using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Scenarios.DataFiles;

/// <summary>Reads a table of daily factors or daily R.</summary>
internal static class DailyValuesFile
{
    /// <summary>The values in order of their days. A row with a blank value is left out.</summary>
    /// <param name="source">The file.</param>
    /// <param name="column">The column of values, where there is more than one.</param>
    /// <param name="startDate">The date of day 0.</param>
    public static (double Day, double Value)[] Read(TableSource source, string? column, DateOnly? startDate) =>
        Of(source.Open(mayBeOneColumn: true).WithHeaderIfAny(), column, startDate, source.Warn);

    /// <summary>The same from a table that is open already.</summary>
    public static (double Day, double Value)[] Of(Table table, string? column, DateOnly? startDate, Action<string> warn)
    {
        table.RequireNoExtraCells();
        int? dates = TimeColumn.Dated(table) is [var first, ..] ? first : null;
        int? time = startDate is null ? TimeColumn.Counted(table) ?? dates : dates ?? TimeColumn.Counted(table);
        time ??= table.Width > 1 && !table.HasHeader ? 0 : null;
        int valueColumn = column is not null ? table.ColumnNamed(column) : OnlyValues(table, time, dates, warn);
        if (time is null && table.Columns.Any(other => other != valueColumn && !table.IsRowNumbers(other)))
        {
            throw table.Refusal(
                "give the time in one column: dates, or days since day 0 under the name \"day\". "
                    + $"The columns are: {table.List(table.Columns)}."
            );
        }

        int[] rows =
        [
            .. Enumerable.Range(0, table.RowCount - (NameMatching.IsTotal(table[table.RowCount - 1, 0]) ? 1 : 0)),
        ];
        double[] values = NumberColumn.Read(table.Column(valueColumn, rows), Quantity.Measure);
        double[] days =
            time is null ? [.. rows.Select(row => (double)row)]
            : time == dates ? DaysSince(startDate, table.Column(time.Value, rows))
            : NumberColumn.Read(table.Column(time.Value, rows), Quantity.Measure);

        var byDay = new SortedDictionary<double, double>();
        foreach (int row in rows.Where(row => !double.IsNaN(values[row])))
        {
            string? problem =
                double.IsNaN(days[row]) ? "the day is missing."
                : values[row] < 0 ? $"the value is negative: {NameMatching.Quote(table[row, valueColumn])}."
                : !byDay.TryAdd(days[row], values[row]) ? $"this is a second row for day {NumberText.Show(days[row])}."
                : null;
            if (problem is not null)
            {
                throw table.Refusal(row, problem);
            }
        }

        return byDay.Count > 0
            ? [.. byDay.Select(pair => (pair.Key, pair.Value))]
            : throw table.Refusal($"the column {table.Quote(valueColumn)} holds no values.");
    }

    private static int OnlyValues(Table table, int? time, int? dates, Action<string> warn)
    {
        int[] others =
        [
            .. table.Columns.Where(column =>
                column != time && column != dates && column != TimeColumn.Counted(table) && !table.IsRowNumbers(column)
            ),
        ];
        int[] numeric = others.Length == 1 ? others : [.. others.Where(table.IsNumeric)];
        int chosen = numeric is [var only]
            ? only
            : table.ColumnLike("factor fator r rt value", numeric.Contains)
                ?? throw table.Refusal(
                    0,
                    numeric.Length == 0
                        ? "there is no column of values."
                        : $"set the column key to the one with the values: {table.List(numeric)}."
                );
        if (numeric.Length > 1)
        {
            warn(
                table.Place.Says(
                    $"the values are taken from the column {table.Quote(chosen)}. The key \"column\" "
                        + $"chooses another: {table.List(numeric.Except([chosen]))}."
                )
            );
        }

        return chosen;
    }

    private static double[] DaysSince(DateOnly? startDate, CellSelection cells) =>
        startDate is { } start
            ?
            [
                .. DateColumn
                    .Read(cells, null, "Write the dates as 2020-03-18.")
                    .Select(date => (double)(date.DayNumber - start.DayNumber)),
            ]
            : throw cells.Refusal(0, "the table has dates, so the scenario needs a start_date.");
}
