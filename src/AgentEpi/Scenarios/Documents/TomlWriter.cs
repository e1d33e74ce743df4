using System.Globalization;
using System.Text;

namespace AgentEpi.Scenarios.Documents;

/// <summary>Writes a scenario's nodes as TOML, laid out as a person would. Its keys are all bare.</summary>
internal static class TomlWriter
{
    public static string Write(TableNode root)
    {
        var text = new StringBuilder();
        WriteTable(text, root, prefix: "");
        return text.ToString();
    }

    public static string Inline(Node node) =>
        node switch
        {
            NumberNode { Whole: long whole } => whole.ToString(CultureInfo.InvariantCulture),
            NumberNode { Value: double.NaN } => "nan",
            NumberNode number when double.IsInfinity(number.Value) => number.Value > 0 ? "inf" : "-inf",
            NumberNode number => number.Value.ToString("R", CultureInfo.InvariantCulture),
            TextNode text => $"\"{string.Concat(text.Value.Select(Escaped))}\"",
            BooleanNode boolean => boolean.Value ? "true" : "false",
            DateNode date => date.Value.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            ListNode list => $"[{string.Join(", ", list.Items.Select(Inline))}]",
            _ => $"{{ {string.Join(", ", ((TableNode)node).Entries.Select(Line))} }}",
        };

    private static void WriteTable(StringBuilder text, TableNode table, string prefix)
    {
        bool HasHeader(TableNode.Entry entry) =>
            entry.Value switch
            {
                TableNode => prefix == "",
                ListNode list => list.Items.Length > 0 && list.Items.All(item => item is TableNode),
                _ => false,
            };

        foreach (var entry in table.Entries.Where(entry => !HasHeader(entry)))
        {
            text.Append(Line(entry)).Append('\n');
        }

        foreach (var (key, value) in table.Entries.Where(HasHeader))
        {
            foreach (var item in value is ListNode list ? list.Items : [value])
            {
                text.Append(value is ListNode ? $"\n[[{prefix}{key}]]\n" : $"\n[{prefix}{key}]\n");
                WriteTable(text, (TableNode)item, $"{prefix}{key}.");
            }
        }
    }

    private static string Line(TableNode.Entry entry) => $"{entry.Key} = {Inline(entry.Value)}";

    private static string Escaped(char letter) =>
        letter switch
        {
            '"' or '\\' => $"\\{letter}",
            '\n' => "\\n",
            _ when char.IsControl(letter) => $"\\u{(int)letter:X4}",
            _ => letter.ToString(),
        };
}
