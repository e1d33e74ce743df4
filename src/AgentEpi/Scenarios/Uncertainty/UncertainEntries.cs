using AgentEpi.Scenarios.Documents;

namespace AgentEpi.Scenarios.Uncertainty;

/// <summary>Keeps <c>[[uncertain]]</c> entries true to later changes: the last word on a key holds.</summary>
internal static class UncertainEntries
{
    public const string Name = "uncertain";

    /// <summary>Drops each entry whose key the edit gives a value, under any of its spellings.</summary>
    public static TableNode WithoutThoseSetBy(Func<TableNode, TableNode> edit, TableNode document) =>
        document[Name] is ListNode list
            ? Holding(document, list.Items.Where(entry => Outlasts(entry, edit, document.Without(Name))))
            : document;

    /// <summary>Lays a file over the one that it extends. Its entries join those that it leaves standing.</summary>
    public static TableNode Extend(TableNode parent, TableNode child)
    {
        var rest = child.Without(Name);
        var merged = DocumentEdits.Extend(WithoutThoseSetBy(below => DocumentEdits.Extend(below, rest), parent), rest);
        return child[Name] switch
        {
            null => merged,
            ListNode { Items.Length: > 0 } own => Adding(merged, own.Items),
            var other => merged.With(Name, other),
        };
    }

    /// <summary>New entries replace those of the same keys, and a table of draws replaces the old one whole.</summary>
    public static TableNode Adding(TableNode document, IReadOnlyList<Node> entries)
    {
        static bool IsDraws(Node entry) => (entry as TableNode)?["values"] is not null;
        var older = WithoutThoseSetBy(below => entries.Aggregate(below, Marked), document)[Name] as ListNode;
        var standing = (older?.Items ?? []).Where(entry => !IsDraws(entry) || !entries.Any(IsDraws));
        return Holding(document, standing.Concat(entries));
    }

    public static bool Contains(Node node, Node wanted) =>
        node switch
        {
            TableNode table => table.Entries.Any(entry => Contains(entry.Value, wanted)),
            ListNode list => list.Items.Any(item => Contains(item, wanted)),
            _ => ReferenceEquals(node, wanted),
        };

    private static TableNode Holding(TableNode document, IEnumerable<Node> entries) =>
        entries.ToList() is [var first, ..] all
            ? document.With(Name, new ListNode(first.Place, [.. all]))
            : document.Without(Name);

    private static TableNode Marked(TableNode document, Node entry) =>
        (entry as TableNode)?["key"] is TextNode key
            ? DocumentEdits.Set(document, key.Value, new NumberNode(new(key.Place.ToString()), 0))
            : document;

    private static bool Outlasts(Node entry, Func<TableNode, TableNode> edit, TableNode document)
    {
        if ((entry as TableNode)?["key"] is not TextNode key)
        {
            return true;
        }

        try
        {
            var mark = new NumberNode(new(Name), 0);
            return Contains(edit(DocumentEdits.Set(document, key.Value, mark)), mark);
        }
        catch (BadInputException)
        {
            // The key may name an entry that the edit adds. If it does not, the reader says so.
            return true;
        }
    }
}
