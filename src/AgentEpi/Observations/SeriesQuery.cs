namespace AgentEpi.Observations;

/// <summary>What the user said about a table of cases. Whatever is left out is found from the file.</summary>
public sealed record SeriesQuery
{
    /// <summary>What flags and keys call each <see cref="PeriodKind"/>, in its order.</summary>
    internal static readonly string[] PeriodNames = ["day", "week", "fortnight", "month", "year", "uneven"];

    /// <summary>Rows to keep. Values for one column are alternatives; different columns must all match.</summary>
    public IReadOnlyList<(string Column, string Value)> Where { get; init; } = [];

    /// <summary>The sheet of a workbook.</summary>
    public string? Sheet { get; init; }

    /// <summary>The column of dates, weeks, months or days.</summary>
    public string? DateColumn { get; init; }

    /// <summary><c>dmy</c>, <c>mdy</c>, <c>ymd</c>, or a pattern such as <c>dd/MM/yyyy</c>.</summary>
    public string? DateFormat { get; init; }

    /// <summary>The first date to use, as <c>2020-03-18</c>, or the first day where the table counts days.</summary>
    public string? From { get; init; }

    /// <summary>The last date or day to use.</summary>
    public string? To { get; init; }

    /// <summary>Whether the values are running totals, or else new counts.</summary>
    public bool? IsCumulative { get; init; }

    /// <summary>Whether rows that share a date are added up.</summary>
    public bool Sum { get; init; }

    /// <summary>Whether each row is one case.</summary>
    public bool CountRows { get; init; }

    /// <summary>A point or a comma, which settles a number such as 1.546.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>What one count covers.</summary>
    public PeriodKind? Period { get; init; }

    /// <summary>Which day of its period a date names.</summary>
    public PeriodMark? Mark { get; init; }

    /// <summary>How the weeks are numbered.</summary>
    public WeekSystem? Weeks { get; init; }

    /// <summary>The year of the first of numbered weeks or months that have none.</summary>
    public int? Year { get; init; }

    /// <summary>Whether a blank or an absent date means that nothing was new.</summary>
    public bool MissingIsZero { get; init; }

    /// <summary>
    /// A column that holds something else, such as imported cases, and is not to be taken for the series.
    /// </summary>
    internal string? OtherColumn { get; init; }

    /// <summary>Whether these settings are a scenario's keys, and not a command's flags.</summary>
    internal bool IsInScenario { get; init; }

    /// <summary>A setting as its user would write it, for advice.</summary>
    internal string Option(string name, object? value = null) =>
        (IsInScenario, value) switch
        {
            (false, _) => $"--{name} {value}".TrimEnd(),
            (true, null) => $"the key \"{name}\"",
            (true, string) => $"{name} = \"{value}\"",
            _ => $"{name} = {value}",
        };
}
