using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Observations;

/// <summary>A column that tells the time in numbered periods or in decimal years.</summary>
/// <param name="Table">The table.</param>
/// <param name="Column">The column.</param>
internal sealed record PeriodColumn(Table Table, int Column)
{
    /// <summary>The column of years beside it, if there is one.</summary>
    public int? Years => YearsOf(Table) is { } years && years != Column ? years : null;

    private string Title => Table.Header[Column];

    private PeriodKind? TitledKind => PeriodLabel.KindTitled(Title);

    private bool MayTellTime =>
        Column == 0 || TitledKind is not null || NameMatching.HasWord(Title, $"{DateColumn.Titles} time t period");

    private bool HoldsDecimalYears =>
        MayTellTime
        && TitledKind is null or PeriodKind.Year
        && Table.IsMostly(Column, cell => DecimalYear(cell) is not null)
        && Table.Rows.Any(row => DecimalYear(Table[row, Column]) % 1 > 0);

    // 2021/22 is two years, and not week 22.
    private bool HoldsSeasons =>
        Table.IsMostly(Column, cell =>
            PeriodLabel.Parse(cell) is { Year: { } year, Kind: null } label && label.Number == (year + 1) % 100
        );

    private bool HoldsLabels =>
        (TitledKind, MayTellTime) is var (titled, mayTellTime)
        && (titled is not null || !HoldsSeasons)
        && (titled is null || Table.Rows.Any(row => Parse(Table[row, Column]) is not null))
        && Table.IsMostly(Column, cell => Parse(cell) switch
            {
                // Rows such as "Unknown" and "Total" do not count against a column that is titled as one of periods.
                null => titled is not null && !cell.Any(char.IsAsciiDigit),
                { IsYear: true } => titled is not null,
                { Kind: not null } => true,
                { Year: null } => titled is not (null or PeriodKind.Year),
                { Number: var number } => number <= 53 && (mayTellTime || !NumberText.IsNumber(cell)),
            });

    /// <summary>Every column of periods, the shortest kind first.</summary>
    public static PeriodColumn[] All(Table table) =>
        [
            .. table
                .Columns.Select(column => new PeriodColumn(table, column))
                .Where(column => table.Width > 1 && (column.HoldsDecimalYears || column.HoldsLabels))
                .OrderBy(column => column.HoldsDecimalYears ? PeriodKind.Month : column.TitledKind ?? PeriodKind.Month),
        ];

    public static int? YearsOf(Table table) =>
        table
            .Columns.Where(column =>
                PeriodLabel.KindTitled(table.Header[column]) == PeriodKind.Year
                && table.IsMostly(column, cell =>
                    PeriodLabel.Parse(cell) is { IsYear: true } || CaseTotals.IsNamed(cell)
                )
            )
            .OrderByDescending(column =>
                "epi iso mmwr".Split(' ').Any(NameMatching.Fold(table.Header[column]).Contains)
            )
            .Cast<int?>()
            .FirstOrDefault();

    /// <summary>
    /// Whether a row is a total, a year's subtotal among its months, or a remainder such as "Unknown".
    /// </summary>
    public Func<int, bool> LacksPeriod()
    {
        bool isYears = HoldsDecimalYears || Table.IsMostly(Column, cell => PeriodLabel.Parse(cell) is { IsYear: true });
        return row =>
            Parse(Table[row, Column]) is { } label
                ? (label.IsYear && !isYears) || (Years is { } years && CaseTotals.IsNamed(Table[row, years]))
                : !Table[row, Column].ContainsAnyInRange('0', '9') || CaseTotals.IsNamed(Table[row, Column]);
    }

    /// <summary>The day of each row.</summary>
    public (int[] Days, TimeScale Scale) Read(int[] rows, SeriesQuery query, Action<string> warn)
    {
        if (HoldsDecimalYears)
        {
            warn(Table.Place.Says($"the column {Table.Quote(Column)} is read as years with decimals."));
            return FromDecimalYears(rows);
        }

        int? years = Years;
        PeriodLabel[] labels = [.. rows.Select(row => LabelAt(row, years))];

        // Beside 2022.09, 2022.1 is week 10, whose zero a spreadsheet has dropped.
        if (rows.Any(row => Table[row, Column] is [_, _, _, _, '.' or ',', '0', _]))
        {
            labels =
            [
                .. rows.Zip(labels, (row, label) =>
                    Table[row, Column] is [_, _, _, _, '.' or ',', _]
                        ? label with
                        {
                            Number = label.Number * 10,
                        }
                        : label
                ),
            ];
        }

        var calendar = new PeriodCalendar(Table, labels, Title, Table[rows[0], Column].ToString(), query, warn);
        return (
            [
                .. rows.Zip(labels, (row, label) =>
                    calendar.DayOf(label) ?? throw Table.Refusal(row, calendar.Lacks(label))
                ),
            ],
            calendar.Scale
        );
    }

    private static double? DecimalYear(ReadOnlySpan<char> cell) =>
        NumberText.Parse(cell.ToString().Replace(',', '.'), '.') is { } year && PeriodLabel.CanBeYear(year)
            ? year
            : null;

    /// <summary>A spreadsheet saves months as Jan-22, which only the column's title tells from a day.</summary>
    private PeriodLabel? Parse(ReadOnlySpan<char> cell) =>
        PeriodLabel.Parse(cell)
        ?? (
            cell is [_, _, _, .., '-' or '/' or ' ', _, _]
            && TitledKind == PeriodKind.Month
            && DateText.Parse($"1 {cell}")?.In(DateOrder.DayFirst) is { } date
                ? new(date.Year, date.Month, PeriodKind.Month)
                : null
        );

    private PeriodLabel LabelAt(int row, int? years) =>
        (Parse(Table[row, Column]), years) switch
        {
            (null, _) => throw Table.Refusal(
                row,
                $"{NameMatching.Quote(Table[row, Column])} is not a week or a month, such as 2022-W09 or 2022-03."
            ),
            ({ Year: null } label, { } column) => PeriodLabel.Parse(Table[row, column]) is { IsYear: true } year
                ? label with
                {
                    Year = year.Year,
                }
                : throw Table.Refusal(row, $"the column {Table.Quote(column)} has no year in this row."),
            ({ } label, _) => label,
        };

    private (int[] Days, TimeScale Scale) FromDecimalYears(int[] rows)
    {
        double[] years =
        [
            .. rows.Select(row =>
                DecimalYear(Table[row, Column])
                ?? throw Table.Refusal(row, $"{NameMatching.Quote(Table[row, Column])} is not a year, such as 1950.25.")
            ),
        ];

        // Twelfths of a year are months, though months differ in length. Two decimals miss a twelfth by 0.06 of it.
        const double Rounding = 0.07;
        bool AreTwelfths(double offset) => years.All(year => ((year * 12) + offset + Rounding) % 1 < 2 * Rounding);
        int[] months = [.. years.Select(year => (int)((year * 12) + Rounding))];
        if ((AreTwelfths(0) || AreTwelfths(0.5)) && months.Intersect(months.Select(month => month + 1)).Any())
        {
            return (
                [.. months.Select(month => new DateOnly(month / 12, (month % 12) + 1, 1).DayNumber)],
                new(HasDates: true, PeriodKind.Month, PeriodMark.Start)
            );
        }

        // Writers put a day at its midnight or its noon, and rounding may leave it a little short of either.
        static int DayOf(double year)
        {
            var whole = ReportingPeriod.YearOf(new DateOnly((int)year, 1, 1).DayNumber);
            return whole.First + (int)((year % 1 * whole.Length) + 0.25);
        }

        return ([.. years.Select(DayOf)], new(HasDates: true, Mark: PeriodMark.Start));
    }
}
