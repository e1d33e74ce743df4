namespace AgentEpi.Observations;

/// <summary>What the user said about a table of cases. Whatever is left out is found from the file.</summary>
internal sealed record SeriesQuery
{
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
}
