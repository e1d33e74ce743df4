using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Observations;

/// <summary>
/// A table with weeks, months or years along its header. Its rows are places, or the other half of the time: years
/// under a header of weeks, or weeks under a header of years.
/// </summary>
/// <param name="Table">The table, under its header.</param>
/// <param name="Columns">The columns of periods.</param>
/// <param name="RowTime">The column with the other half of the time, if there is one.</param>
internal sealed record PeriodHeader(Table Table, int[] Columns, int? RowTime)
{
    public static PeriodHeader? Find(Table bare)
    {
        string[] top = bare.RowAt(0);
        if (bare.RowCount < 2 || NumberText.IsNumber(top[0]) && NumberText.IsNumber(bare[1, 0]))
        {
            return null;
        }

        bool isTitled = PeriodLabel.KindTitled(top[0]) is not (null or PeriodKind.Year);
        bool IsPeriod(int column) =>
            PeriodLabel.Parse(top[column]) is { } label
            && (label.Kind is not null || label.IsYear || (label.Year is null ? isTitled : label.Number <= 53));
        int[] found = [.. bare.Columns.Where(IsPeriod)];
        bool isData = found is [0, ..] || DateText.IsDate(top[0]) || NumberText.IsNumber(top[0]);
        if (found.Length < 2 || (isData && found.Length < bare.Width))
        {
            return null;
        }

        var table = bare.WithHeader();
        int[] columns =
        [
            .. Enumerable
                .Range(found[0], found[^1] - found[0] + 1)
                .Where(column => top[column].Length > 0 && !CaseTotals.IsNamed(top[column])),
        ];
        var others = table.Columns.Except(columns).ToList();
        if (
            found.Length * 2 <= columns.Length
            || TimeColumn.Dated(table).Any(others.Contains)
            || (TimeColumn.Counted(table) is { } counted && others.Contains(counted))
        )
        {
            return null;
        }

        var first = PeriodLabel.Parse(top[found[0]])!.Value;
        int? rowTime =
            first.IsYear ? PeriodColumn.All(table).FirstOrDefault(other => others.Contains(other.Column))?.Column
            : first.Year is null ? PeriodColumn.YearsOf(table)
            : null;
        return new(table, columns, rowTime);
    }

    /// <summary>
    /// The rows that hold counts, and the day of each of their cells; null for a week that a year lacks.
    /// </summary>
    public (int[] Rows, Func<int, int, int?> DayOf, TimeScale Scale) Read(SeriesQuery query, Action<string> warn)
    {
        var above = Columns.ToDictionary(
            column => column,
            column =>
                PeriodLabel.Parse(Table.Header[column])
                ?? throw Table.Refusal($"{Table.Quote(column)} in the header is not a week, a month or a year.")
        );
        PeriodLabel? Beside(int row) =>
            RowTime is { } column ? PeriodLabel.Parse(Table[row, column]) : default(PeriodLabel);
        PeriodLabel LabelAt(int row, int column) =>
            (above[column], Beside(row) ?? default) is var (top, side)
                ? new(top.Year ?? side.Year, top.Number ?? side.Number, top.Kind ?? side.Kind)
                : default;
        bool IsCounted(int row, int column) => NumberText.Parse(Table[row, column], '.') > 0;

        int[] rows = TimeCells.RowsWithTime(Table, RowTime ?? 0, row => Beside(row) is null, warn);
        PeriodLabel[] labels =
        [
            .. RowTime is null
                ? above.Values
                : rows.SelectMany(row =>
                    Columns
                        .Where(column => LabelAt(row, column).Number != 53 || IsCounted(row, column))
                        .Select(column => LabelAt(row, column))
                ),
        ];
        if (Table.Columns.Except(Columns).Where(IsRemainder).ToList() is [_, ..] remainders)
        {
            warn(Table.Place.Says($"left out, as counts of no period: {Table.List(remainders)}."));
        }

        bool hasYearsAbove = above[Columns[0]].IsYear;
        string title = Table.Header[hasYearsAbove ? RowTime ?? 0 : 0];
        var calendar = new PeriodCalendar(Table, labels, title, Table.Header[Columns[0]], query, warn);
        int? DayOf(int row, int column) =>
            calendar.DayOf(LabelAt(row, column))
            ?? (IsCounted(row, column) ? throw Table.Refusal(row, calendar.Lacks(LabelAt(row, column))) : null);
        return (rows, DayOf, calendar.Scale);
    }

    private bool IsRemainder(int column) =>
        NameMatching.HasWord(Table.Header[column], "unknown missing blank branco ign ignorado desconocido");
}
