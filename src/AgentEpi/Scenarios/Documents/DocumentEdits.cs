using System.Globalization;

namespace AgentEpi.Scenarios.Documents;

/// <summary>Changes to a scenario's nodes: one key set, or one file laid over the file that it extends.</summary>
internal static class DocumentEdits
{
    /// <summary>
    /// Ways to say one thing. Setting one displaces the others, unless the same source gave those too.
    /// </summary>
    private static readonly string[][][] Alternatives =
    [
        [
            ["r0"],
            ["beta"],
            ["realised_r0"],
            ["realized_r0"],
            ["doubling_time"],
            ["contacts_per_day", "transmission_probability"],
        ],
        [
            ["shape"],
            ["sd"],
        ],
        [
            ["activity"],
            ["activity_cv"],
        ],
    ];

    private static readonly string[] Lists =
    [
        "intervention",
        "stage",
        "layer",
        "region",
        "observed",
        "activity",
        "phases",
        "uncertain",
    ];

    /// <summary>Sets a dotted key. An entry of a list is named by its position from 0 or by its name.</summary>
    public static TableNode Set(TableNode root, string key, Node value)
    {
        string[] parts = PartsOf(key);
        return parts.Length is > 0 and < 10 && !parts.Contains("")
            ? (TableNode)Set(root, parts, value, key)
            : throw new BadInputException(value.Place, $"\"{key}\" is not a key. Write one such as disease.r0.");
    }

    /// <summary>The value of a dotted key, or null where the scenario does not give it.</summary>
    public static Node? Get(Node root, string key)
    {
        Node? node = root;
        foreach (string part in PartsOf(key))
        {
            node = node switch
            {
                ListNode list when IndexIn(list, part) is >= 0 and int index => list.Items[index],
                ListNode { Items: [TableNode only] } => only[part],
                TableNode table => table[part],
                NumberNode when part == "mean" => node,
                _ => null,
            };
        }

        return (node as TableNode)?["mean"] ?? node;
    }

    public static TableNode Extend(TableNode parent, TableNode child) =>
        child.Entries.Aggregate(parent, (table, entry) => Replace(
                table,
                entry.Key,
                (table[entry.Key], entry.Value) switch
                {
                    (TableNode below, TableNode above) when above["distribution"] is null && entry.Key != "next" =>
                        Extend(below, above),
                    (ListNode below, ListNode above)
                        when entry.Key is "intervention" or "stage" && above.Items.Length > 0 => above.Items.Aggregate(
                        below,
                        AddOrAmend
                    ),
                    _ => entry.Value,
                }
            ));

    private static string[] PartsOf(string key) => key.Trim().Replace('[', '.').Replace("]", "").Split('.');

    private static ListNode AddOrAmend(ListNode list, Node item) =>
        item is TableNode table && NameOf(table) is { } name && IndexNamed(list, name) is >= 0 and int index
            ? list with
            {
                Items = list.Items.SetItem(index, Extend((TableNode)list.Items[index], table)),
            }
            : list with
            {
                Items = list.Items.Add(item),
            };

    private static Node Set(Node? node, string[] parts, Node value, string key)
    {
        if (parts.Length == 0)
        {
            // A bare number for a period changes its mean and keeps its distribution.
            return node is TableNode period && period["mean"] is not null && value is NumberNode
                ? period.With("mean", value)
                : value;
        }

        if (node is ListNode list)
        {
            return SetInList(list, parts, value, key);
        }

        var table = node as TableNode ?? TableNode.Empty(value.Place);

        // An option of a data file, such as its sheet, keeps the file.
        table = node is TextNode ? table.With("file", node) : table;
        if (node is NumberNode && parts[0] is "mean" or "distribution" or "shape" or "sd")
        {
            table = table.With("mean", node);
        }

        bool startsList = parts.Length > 1 && Lists.Contains(parts[0]);
        var inner = table[parts[0]] ?? (startsList ? new ListNode(value.Place, []) : null);
        return Replace(table, parts[0], Set(inner, parts[1..], value, key));
    }

    private static ListNode SetInList(ListNode list, string[] parts, Node value, string key)
    {
        int index = IndexIn(list, parts[0]);
        if (index >= 0)
        {
            return list with { Items = list.Items.SetItem(index, Set(list.Items[index], parts[1..], value, key)) };
        }

        if (parts[0] == list.Items.Length.ToString(CultureInfo.InvariantCulture))
        {
            return list with { Items = list.Items.Add(Set(null, parts[1..], value, key)) };
        }

        if (list.Items is [TableNode only] && parts.Length == 1 && !char.IsDigit(parts[0][0]))
        {
            return list with { Items = [Set(only, parts, value, key)] };
        }

        var known = list.Items.Select(
            (item, position) => NameOf(item) ?? position.ToString(CultureInfo.InvariantCulture)
        );
        throw new BadInputException(
            value.Place,
            $"\"{key}\": that list has no entry \"{parts[0]}\". {SpellingSuggestions.Hint(parts[0], known)}"
        );
    }

    private static TableNode Replace(TableNode table, string key, Node value)
    {
        var rivals = Alternatives
            .Where(ways => ways.Any(way => way.Contains(key)))
            .SelectMany(ways => ways.Where(way => !way.Contains(key)).SelectMany(way => way));
        foreach (string rival in rivals)
        {
            if (table[rival] is { } displaced && displaced.Place.Source != value.Place.Source)
            {
                table = table.Without(rival);
            }
        }

        return table.With(key, value);
    }

    private static int IndexIn(ListNode list, string part) =>
        int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out int position)
            ? (position < list.Items.Length ? position : -1)
            : IndexNamed(list, part);

    private static int IndexNamed(ListNode list, string name) => list.Items.Select(NameOf).ToList().IndexOf(name);

    private static string? NameOf(Node item) => ((item as TableNode)?["name"] as TextNode)?.Value;
}
