using System.Globalization;

namespace AgentEpi.Tables.Values;

/// <summary>Finds and reads the columns of a table that tell the time.</summary>
internal static class TimeColumn
{
    private const int FarthestDay = 2_000_000;

    /// <summary>The columns of dates. Plain numbers count as dates only under a header that says so.</summary>
    public static int[] Dated(Table table) =>
        [
            .. table.Columns.Where(column =>
            {
                bool isTitled = NameMatching.HasWord(table.Header[column], DateColumn.Titles);
                bool mayBeCompact =
                    isTitled || column == 0 || NameMatching.IsOneOf(table.Header[column], DateColumn.DayTitles);
                return table.IsMostly(column, cell =>
                    DateText.IsDate(cell)
                        ? mayBeCompact || !NumberText.IsNumber(cell)
                        : NameMatching.IsOneOf(table.Header[column], DateColumn.Titles)
                            && DateColumn.FromSerial(cell) is not null
                );
            }),
        ];

    /// <summary>The column of days counted from day 0, unless it is the day of the month.</summary>
    public static int? Counted(Table table) => Month(table) is not null ? null : Titled(table, DateColumn.DayTitles);

    /// <summary>The year, month and day, where a table has them in three columns.</summary>
    public static (int Year, int Month, int Day)? InParts(Table table) =>
        (Titled(table, "year ano jahr annee anno"), Month(table), Titled(table, $"{DateColumn.DayTitles} date"))
            is ({ } year, { } month, { } day)
            ? (year, month, day)
            : null;

    public static int[] WholeDays(CellSelection cells)
    {
        double[] days = NumberColumn.Read(cells, Quantity.Measure);
        int bad = Array.FindIndex(days, day => !double.IsInteger(day) || Math.Abs(day) > FarthestDay);
        return bad < 0
            ? Array.ConvertAll(days, day => (int)day)
            : throw cells.Refusal(
                bad,
                $"{NameMatching.Quote(cells.Text(bad))} is neither a date nor a whole number of days "
                    + $"up to {FarthestDay}."
            );
    }

    /// <summary>
    /// The day that a flag names: a date that can be read in one way only, or a number if the table has those.
    /// </summary>
    public static int ParseDay(string typed, bool hasDates, string flag)
    {
        if (!hasDates)
        {
            return int.TryParse(typed, CultureInfo.InvariantCulture, out int day)
                ? day
                : throw new BadInputException(
                    $"{flag}: the table counts days, so give a whole number, not {NameMatching.Quote(typed)}."
                );
        }

        var text = DateText.Parse(typed.Trim());
        DateOnly?[] readings = [text?.In(DateOrder.DayFirst), text?.In(DateOrder.MonthFirst)];
        return readings.OfType<DateOnly>().Distinct().ToList() is [var date]
            ? date.DayNumber
            : throw new BadInputException(
                $"{flag}: {NameMatching.Quote(typed)} is not one certain date. Write it as 2020-03-18."
            );
    }

    private static int? Month(Table table) =>
        Titled(table, "month mes monat mois mese", cell => DateText.MonthNamed(cell) > 0);

    private static int? Titled(Table table, string titles, Func<string, bool>? isName = null) =>
        table.ColumnLike(titles, column =>
            NameMatching.IsOneOf(table.Header[column], titles)
            && table.IsMostly(column, cell => NumberText.IsNumber(cell) || isName?.Invoke(cell) == true)
        );
}
