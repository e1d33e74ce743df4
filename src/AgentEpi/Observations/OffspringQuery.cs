using AgentEpi.Tables;

namespace AgentEpi.Observations;

/// <summary>What the user said about a table of offspring. Whatever is left out is found from the file.</summary>
public sealed record OffspringQuery
{
    /// <summary>The column that says how many people a case infected.</summary>
    public string? Column { get; init; }

    /// <summary>The column that says how many cases had each number of offspring.</summary>
    public string? Frequency { get; init; }

    /// <summary>In a table of who infected whom, the column of those who did.</summary>
    public string? Infector { get; init; }

    /// <summary>In such a table, the column of those who were infected.</summary>
    public string? Infectee { get; init; }

    /// <summary>The last day of a run's tree. Default: that of the run.json beside it.</summary>
    public double? LastDay { get; init; }

    /// <summary>Rows to keep. Values for one column are alternatives; different columns must all match.</summary>
    public IReadOnlyList<(string Column, string Value)> Where { get; init; } = [];

    /// <summary>The sheet of a workbook.</summary>
    public string? Sheet { get; init; }

    /// <summary>A point or a comma, which settles a number such as 1.546.</summary>
    public char? DecimalMark { get; init; }

    internal TableSource SourceAt(string path) =>
        new(path)
        {
            Sheet = Sheet,
            Where = Where,
            DecimalMark = DecimalMark,
        };
}
