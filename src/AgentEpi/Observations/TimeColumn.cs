namespace AgentEpi.Observations;

/// <summary>Finds the columns of a table that tell the time.</summary>
internal static class TimeColumn
{
    /// <summary>The columns of dates. Plain numbers count as dates only under a header that says so.</summary>
    public static int[] Dated(Table table) => [.. Enumerable.Range(0, table.Width).Where(column =>
    {
        bool isTitled = Names.HasWord(table.Header[column], DateColumn.Titles);
        bool mayBeCompact = isTitled || column == 0 || Names.IsOneOf(table.Header[column], DateColumn.DayTitles);
        return table.IsMostly(column, cell => DateText.IsDate(cell)
            ? mayBeCompact || !NumberText.IsNumber(cell)
            : Names.IsOneOf(table.Header[column], DateColumn.Titles) && DateColumn.FromSerial(cell) is not null);
    })];

    /// <summary>The column of days counted from day 0, unless it is the day of the month.</summary>
    public static int? Counted(Table table) => Month(table) is not null ? null : Titled(table, DateColumn.DayTitles);

    /// <summary>The year, month and day, where a table has them in three columns.</summary>
    public static (int Year, int Month, int Day)? InParts(Table table) =>
        (Titled(table, "year ano jahr annee anno"), Month(table), Titled(table, DateColumn.DayTitles))
            is ({ } year, { } month, { } day) ? (year, month, day) : null;

    private static int? Month(Table table) => Titled(table, "month mes monat mois mese");

    private static int? Titled(Table table, string titles) =>
        table.ColumnLike(titles, column => Names.IsOneOf(table.Header[column], titles) && table.IsNumeric(column));
}
