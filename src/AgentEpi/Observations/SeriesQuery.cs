namespace AgentEpi.Observations;

/// <summary>What the user said about a table of cases. Whatever is left out is found from the file.</summary>
internal sealed record SeriesQuery
{
    /// <summary>What flags and keys call each <see cref="PeriodKind"/>, in its order.</summary>
    public static readonly string[] PeriodNames = ["day", "week", "fortnight", "month", "year", "uneven"];

    /// <summary>Rows to keep. Values for one column are alternatives; different columns must all match.</summary>
    public IReadOnlyList<(string Column, string Value)> Where { get; init; } = [];

    public string? DateColumn { get; init; }

    public string? DateFormat { get; init; }

    /// <summary>The first date to use, or the first day where the table counts days.</summary>
    public string? From { get; init; }

    public string? To { get; init; }

    public bool? IsCumulative { get; init; }

    /// <summary>Whether rows that share a date are added up.</summary>
    public bool Sum { get; init; }

    /// <summary>Whether each row is one case.</summary>
    public bool CountRows { get; init; }

    public char? DecimalMark { get; init; }

    /// <summary>What one count covers.</summary>
    public PeriodKind? Period { get; init; }

    /// <summary>Which day of its period a date names.</summary>
    public PeriodMark? Mark { get; init; }

    public WeekSystem? Weeks { get; init; }

    /// <summary>The year of the first of numbered weeks or months that have none.</summary>
    public int? Year { get; init; }

    /// <summary>Whether a blank or an absent date means that nothing was new.</summary>
    public bool MissingIsZero { get; init; }

    /// <summary>
    /// A column that holds something else, such as imported cases, and is not to be taken for the series.
    /// </summary>
    public string? OtherColumn { get; init; }

    /// <summary>Whether these settings are a scenario's keys, and not a command's flags.</summary>
    public bool IsInScenario { get; init; }

    /// <summary>A setting as its user would write it, for advice.</summary>
    public string Option(string name, object? value = null) =>
        (IsInScenario, value) switch
        {
            (false, _) => $"--{name} {value}".TrimEnd(),
            (true, null) => $"the key \"{name}\"",
            (true, string) => $"{name} = \"{value}\"",
            _ => $"{name} = {value}",
        };
}
