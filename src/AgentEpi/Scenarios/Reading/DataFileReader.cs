using AgentEpi.Scenarios.Documents;
using AgentEpi.Tables;

namespace AgentEpi.Scenarios.Reading;

/// <summary>
/// The one way in which a scenario names a data file. Options stand beside a key called <c>file</c>, and any other key
/// takes a path or a table <c>{ file = "...", sheet = "..." }</c>.
/// </summary>
internal static class DataFileReader
{
    /// <summary>
    /// What <paramref name="read"/> makes of the file; null where there is none, or it has a problem.
    /// </summary>
    /// <param name="section">The table that has the key.</param>
    /// <param name="key">The key that names the file.</param>
    /// <param name="read">The reader.</param>
    /// <param name="options">Which of column, columns, where, layout and totals the reader heeds.</param>
    /// <param name="variant">Whatever else the reader's result depends on.</param>
    public static T? DataFile<T>(
        this Section section,
        string key,
        Func<TableSource, T> read,
        string[] options,
        string variant = ""
    )
        where T : class
    {
        var own =
            key == "file" ? section
            : section[key] is TableNode ? section.Table(key)
            : null;
        own?.Require("file", "Give the path of the file.");
        var file = own is null ? section.Text(key) : own.Text("file");
        Section? Giving(string option) => options.Contains(option) && own?.Has(option) == true ? own : null;

        // A sheet or a decimal mark beside several files holds for all that do not give their own.
        Section Nearest(string option) => (section.Has(option), own?.Has(option)) is (_, true) ? own! : section;
        var source = new TableSource("")
        {
            Key = key,
            Sheet = Nearest("sheet").ColumnName("sheet"),
            DecimalMark = Nearest("decimal").Choice("decimal", "point", "comma") is int mark ? ".,"[mark] : null,
            Column = Giving("column") is { } one ? one.ColumnName("column") : null,
            Columns = Giving("columns") is { } several ? Columns(several) : null,
            Where = Giving("where") is { } filter ? Conditions(filter) : [],
            IsMatrix = Giving("layout")?.Choice("layout", "pairs", "matrix") is int layout ? layout == 1 : null,
            HasTotals = Giving("totals")?.Choice("totals", "keep", "drop") is int totals ? totals == 1 : null,
        };
        if (source is { Column: not null, Columns: not null })
        {
            own!.AllowOneOf("column", "columns");
        }

        string reading = string.Join(
            '\0',
            [
                key,
                variant,
                source.Sheet,
                source.DecimalMark,
                source.Column,
                source.IsMatrix,
                source.HasTotals,
                .. source.Columns ?? [],
                .. source.Where.Cast<object>(),
            ]
        );
        return file is null ? null : section.Findings.ReadFile(file, source, read, reading);
    }

    /// <summary>A column or a sheet, by name or by its position from 1.</summary>
    public static string? ColumnName(this Section section, string key) =>
        section[key] is NumberNode number ? Name(number) : section.Text(key)?.Value;

    private static string Name(Node node) => (node as TextNode)?.Value ?? TomlWriter.Inline(node);

    private static string[]? Columns(Section section)
    {
        if (section["columns"] is ListNode { Items.Length: > 1 } list)
        {
            return [.. list.Items.Select(Name)];
        }

        section.Problem("columns", $"must list two columns or more, by name or number from 1.");
        return null;
    }

    private static (string Column, string Value)[] Conditions(Section section)
    {
        if (section["where"] is TableNode where)
        {
            return
            [
                .. where.Entries.SelectMany(entry =>
                    (entry.Value is ListNode list ? list.Items : [entry.Value]).Select(value =>
                        (entry.Key, Name(value))
                    )
                ),
            ];
        }

        section.Problem("where", $"must give columns and their values, as {{ year = 2020 }}.");
        return [];
    }
}
