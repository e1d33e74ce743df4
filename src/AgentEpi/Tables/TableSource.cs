using AgentEpi.Tables.Formats;

namespace AgentEpi.Tables;

/// <summary>A user's file, what they said about how to read it, and where its reader reports.</summary>
internal sealed record TableSource(string Path)
{
    /// <summary>The scenario's key that names the file; null on the command line.</summary>
    public string? Key { get; init; }

    /// <summary>How the flags about this file start.</summary>
    public string FlagPrefix { get; init; } = "--";

    public string? Sheet { get; init; }

    /// <summary>Settles a column such as 1.546, 2.310 that can be read in two ways.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>The column of values.</summary>
    public string? Column { get; init; }

    /// <summary>Every column to read, in the order that the reader defines.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    public IReadOnlyList<(string Column, string Value)> Where { get; init; } = [];

    /// <summary>Whether the table is a square matrix, and not a list of pairs.</summary>
    public bool? IsMatrix { get; init; }

    /// <summary>Whether a row that equals the sum of others is their total.</summary>
    public bool? HasTotals { get; init; }

    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>Takes a short reason whenever the result differs from what release 1 read.</summary>
    public Action<string> NoteCorrection { get; init; } = _ => { };

    /// <summary>
    /// Whether the file is read for a folder of release 1, which must get the people that it ran with.
    /// </summary>
    public bool IsForRelease1 { get; init; }

    public Table Open(bool mayBeOneColumn = false) =>
        Table.Parse(InputFile.Read(Path, Table.MaximumBytes), this, mayBeOneColumn);

    /// <summary>What the user would type to set an option of this file to a text.</summary>
    public string Setting(string option, string value) =>
        Key is null ? $"{FlagPrefix}{option} {value}" : TomlSetting(option, $"\"{value}\"");

    /// <summary>What the user would type to keep the rows with a value in a column.</summary>
    public string WhereSetting(string column, string value) =>
        Key is null
            ? Setting("where", NameMatching.Quote($"{column}={value}"))
            : TomlSetting("where", $"{{ {NameMatching.Quote(column)} = {NameMatching.Quote(value)} }}");

    public string ColumnsSetting(params IEnumerable<string> names) =>
        TomlSetting("columns", $"[{string.Join(", ", names.Select(name => NameMatching.Quote(name)))}]");

    private string TomlSetting(string option, string value) =>
        Key is null or "file" ? $"{option} = {value}" : $"{Key} = {{ file = \"...\", {option} = {value} }}";
}
