using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace AgentEpi.Scenarios.Documents;

/// <summary>Turns TOML text into nodes that know their lines.</summary>
internal sealed class TomlReader(string source, string folder, bool hasLines)
{
    private const int MostKeysInTable = 1_000;
    private const int MostPartsInKey = 16;
    private const int MostSyntaxErrors = 10;

    public static TableNode Read(string text, string source, string folder) =>
        new TomlReader(source, folder, hasLines: true).ReadDocument(text);

    /// <summary>
    /// A value from the command line. What is not valid TOML is taken as text, which spares the quotes.
    /// </summary>
    public static Node ReadValue(string text, string source)
    {
        string folder = Environment.CurrentDirectory;
        try
        {
            var table = new TomlReader(source, folder, hasLines: false).ReadDocument($"value = {text}");
            return table.Entries is [var only] ? only.Value : new TextNode(new(source), text, folder);
        }
        catch (BadInputException)
        {
            return new TextNode(new(source), text, folder);
        }
    }

    private TableNode ReadDocument(string text)
    {
        var document = Parse(text);
        var root = AddAll(TableNode.Empty(new(source, hasLines ? 1 : 0)), document.KeyValues);
        foreach (var header in document.Tables)
        {
            var place = PlaceOf(header.Name!);
            root = Put(root, PartsOf(header.Name!), place, existing =>
                header is TableArraySyntax
                    ? Append(existing as ListNode ?? new(place, []), AddAll(TableNode.Empty(place), header.Items))
                    : AddAll(existing as TableNode ?? TableNode.Empty(place), header.Items)
            );
        }

        return root;
    }

    private DocumentSyntax Parse(string text)
    {
        DocumentSyntax document;
        try
        {
            document = SyntaxParser.Parse(text, source);
        }
        catch (Exception failure) when (failure is TomlException or ArgumentException or InvalidOperationException)
        {
            throw new BadInputException(new SourceLocation(source), $"this is not valid TOML: {failure.Message}");
        }

        var errors = document
            .Diagnostics.Where(message => message.Kind == DiagnosticMessageKind.Error)
            .DistinctBy(message => message.Span.Start.Line)
            .Take(MostSyntaxErrors)
            .Select(message =>
                new SourceLocation(source, message.Span.Start.Line + 1).Says($"not valid TOML: {message.Message}")
            )
            .ToList();
        return errors.Count == 0 ? document : throw new BadInputException(errors);
    }

    private TableNode AddAll(TableNode table, IEnumerable<KeyValueSyntax> pairs) =>
        pairs.Aggregate(table, (soFar, pair) =>
            Put(soFar, PartsOf(pair.Key!), PlaceOf(pair.Key!), _ => Read(pair.Value!, PlaceOf(pair.Key!)))
        );

    private static ListNode Append(ListNode list, Node item) =>
        list.Items.Length < Limits.Regions * 2
            ? list with
            {
                Items = list.Items.Add(item),
            }
            : throw new BadInputException(item.Place, "there are too many tables of this name.");

    /// <summary>Sets a dotted key. Where it passes through a list of tables, TOML means the latest of them.</summary>
    private static TableNode Put(TableNode table, string[] parts, SourceLocation place, Func<Node?, Node> update)
    {
        if (table.Entries.Length > MostKeysInTable || parts.Length > MostPartsInKey)
        {
            throw new BadInputException(place, "there are far more keys here than any scenario has.");
        }

        var existing = table[parts[0]];
        return table.With(
            parts[0],
            existing switch
            {
                _ when parts.Length == 1 => update(existing),
                null => Put(TableNode.Empty(place), parts[1..], place, update),
                TableNode inner => Put(inner, parts[1..], place, update),
                ListNode { Items: [.., TableNode last] } list => list with
                {
                    Items = list.Items.SetItem(list.Items.Length - 1, Put(last, parts[1..], place, update)),
                },
                _ => throw new BadInputException(place, $"\"{parts[0]}\" already has a value, so it cannot hold keys."),
            }
        );
    }

    private Node Read(ValueSyntax value, SourceLocation place) =>
        value switch
        {
            IntegerValueSyntax integer => new NumberNode(place, integer.Value, integer.Value),
            FloatValueSyntax number => new NumberNode(place, number.Value),
            StringValueSyntax text => new TextNode(place, text.Value ?? "", folder),
            BooleanValueSyntax boolean => new BooleanNode(place, boolean.Value),
            DateTimeValueSyntax { Value.Kind: TomlDateTimeKind.LocalDate } date => new DateNode(
                place,
                DateOnly.FromDateTime(date.Value.DateTime.DateTime)
            ),
            ArraySyntax array => new ListNode(
                place,
                [.. array.Items.Select(item => Read(item.Value!, PlaceOf(item.Value!)))]
            ),
            InlineTableSyntax table => AddAll(TableNode.Empty(place), table.Items.Select(item => item.KeyValue!)),
            _ => throw new BadInputException(
                place,
                "a time of day cannot be used here. Write a date, such as 2020-03-18."
            ),
        };

    private static string[] PartsOf(KeySyntax key) =>
        [NameOf(key.Key), .. key.DotKeys.Select(dotted => NameOf(dotted.Key))];

    private static string NameOf(BareKeyOrStringValueSyntax? part) =>
        (part is BareKeySyntax bare ? bare.Key?.Text : (part as StringValueSyntax)?.Value) ?? "";

    private SourceLocation PlaceOf(SyntaxNode node) => new(source, hasLines ? node.Span.Start.Line + 1 : 0);
}
