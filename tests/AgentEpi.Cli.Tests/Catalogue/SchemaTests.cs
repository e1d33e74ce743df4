using System.Globalization;
using System.Text.Json.Nodes;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Documents;
using AgentEpi.Scenarios.Reading;
using AgentEpi.Scenarios.Schema;
using Json.Schema;

namespace AgentEpi.Cli.Tests.Catalogue;

public class SchemaTests
{
    private static readonly SourceLocation Here = new("probe");
    private static readonly JsonObject Built = ScenarioSchema.Build();
    private static readonly JsonSchema Schema = JsonSchema.FromText(Built.ToJsonString());

    [Fact]
    public void The_tool_prints_a_schema_of_draft_7()
    {
        using var scratch = new Scratch();

        var printed = JsonNode.Parse(scratch.Succeed("scenarios", "--schema"));

        Assert.True(JsonNode.DeepEquals(Built, printed));
        Assert.True(MetaSchemas.Draft7.Evaluate(printed).IsValid);
    }

    /// <summary>
    /// Readers ask for some keys only where another is given, so each key is given alone, in each of its forms. A key
    /// that a reader gains is asked for in one of those readings.
    /// </summary>
    [Fact]
    public void The_schema_has_just_the_keys_that_the_readers_ask_for()
    {
        HashSet<string> listed = [],
            asked = [];
        foreach (var (path, type, document) in Probes(Built, "", ""))
        {
            string Typed(string key) => key.Split('.') is ["layer" or "intervention", _, ..] ? $"{key} ({type})" : key;
            listed.Add(Typed(path));
            var (keys, problems) = Read((TableNode)document);
            asked.UnionWith(keys.Select(Typed));

            // A choice that the reader does not know. Free text, which names a layer or the like, is "x".
            Assert.DoesNotMatch("cannot be \"[^x][^\"]*\", which is unknown", problems);
        }

        listed.Remove("");
        Assert.Equal(("", ""), (string.Join(", ", asked.Except(listed)), string.Join(", ", listed.Except(asked))));
    }

    [Theory]
    [InlineData("layer")]
    [InlineData("intervention")]
    public void The_schema_has_every_type_that_the_reader_offers(string list)
    {
        var types = Built["properties"]![list]!["items"]!["anyOf"]!.AsArray().Select(shape => TypeOf(shape!));

        Assert.Contains($"Choose from: {string.Join(", ", types)}.", Read(Toml($"[[{list}]]")).Problems);
    }

    [Fact]
    public void The_built_in_scenarios_and_those_of_release_1_are_valid()
    {
        string folder = Path.Combine(Needs.RepositoryRoot, "tests", "AgentEpi.Cli.Tests", "Release1");
        string[] recorded = Directory.GetFiles(folder, "*.toml", SearchOption.AllDirectories);

        Assert.NotEmpty(recorded);
        Assert.All(recorded, path => Assert.True(IsValid(File.ReadAllText(path))));
        Assert.All(BuiltInScenarios.Names, name => Assert.True(IsValid(BuiltInScenarios.TextOf(name)!)));
    }

    [Theory]
    [InlineData("disease.infectious = 5", "disease.infectous = 5")]
    [InlineData("days = 100", "days = '100'")]
    [InlineData("replicates = 2", "replicates = 2.5")]
    [InlineData("reporting.fraction = 0.4", "reporting.fraction = 40")]
    [InlineData("start_date = 2020-03-18", "start_date = '18/03/2020'")]
    [InlineData("disease.latent = { mean = 3, sd = 1 }", "disease.latent = { mean = 3, std = 1 }")]
    [InlineData("[[layer]]\ntype = 'school'", "[layer]\ntype = 'school'")]
    [InlineData("[[intervention]]\ntype = 'contacts'", "[[intervention]]\ntype = 'lockdown'")]
    [InlineData("[[intervention]]\nname = 'a'\nramp = 3", "[[intervention]]\ntype = 'tracing'\nramp = 3")]
    [InlineData("[[stage]]\nnext = { a = 0.2, b = 'rest' }", "[[stage]]\nnext = { a = 0.2, b = 'others' }")]
    public void A_typical_mistake_is_invalid(string right, string wrong) =>
        Assert.Equal((true, false), (IsValid(right), IsValid(wrong)));

    private static TableNode Toml(string text) => TomlReader.Read(text, "probe", folder: "");

    private static bool IsValid(string toml) =>
        Schema.Evaluate(JsonNode.Parse(AsJson(Toml(toml)).ToJsonString())).IsValid;

    private static JsonNode AsJson(Node node) =>
        node switch
        {
            TableNode table => new JsonObject(
                table.Entries.Select(entry => KeyValuePair.Create(entry.Key, (JsonNode?)AsJson(entry.Value)))
            ),
            ListNode list => new JsonArray([.. list.Items.Select(AsJson)]),
            NumberNode number => JsonValue.Create(number.Value),
            BooleanNode flag => JsonValue.Create(flag.Value),
            DateNode date => JsonValue.Create(date.Value.ToString("O", CultureInfo.InvariantCulture)),
            _ => JsonValue.Create(((TextNode)node).Value),
        };

    private static string? TypeOf(JsonNode table) => (string?)table["properties"]?["type"]?["enum"]?[0];

    /// <summary>A value for each form of a shape, and of each key within it, with that key's path.</summary>
    private static IEnumerable<(string Path, string Type, Node Value)> Probes(JsonNode shape, string path, string type)
    {
        if (shape["anyOf"] is JsonArray forms)
        {
            return forms.SelectMany(form => Probes(form!, path, type));
        }

        if (shape["items"] is { } item)
        {
            return Probes(item, path, type).Select(probe => probe with { Value = new ListNode(Here, [probe.Value]) });
        }

        if (shape["properties"] is JsonObject keys)
        {
            var table = TypeOf(shape) is { } own ? Toml($"type = '{type = own}'") : TableNode.Empty(Here);
            return keys.SelectMany(key =>
                    Probes(key.Value!, $"{path}.{key.Key}".TrimStart('.'), type)
                        .Select(probe => probe with { Value = table.With(key.Key, probe.Value) })
                )
                .Append((path, type, table));
        }

        IEnumerable<Node> values = shape["enum"] is JsonArray choices
            ? choices.Select(choice => new TextNode(Here, (string)choice!))
            :
            [
                shape["type"]!.ToString() switch
                {
                    "number" or "integer" => new NumberNode(Here, 1, 1),
                    "boolean" => new BooleanNode(Here, true),
                    "object" => TableNode.Empty(Here),
                    _ => new TextNode(Here, "x"),
                },
            ];
        return values.Select(value => (path, type, value));
    }

    private static (IEnumerable<string> Keys, string Problems) Read(TableNode document)
    {
        var files = new FileCache();
        var findings = new ReadingProblems(files);
        var refusal = Assert.Throws<BadInputException>(() =>
        {
            new Section(document, "", findings)
                .Tables("uncertain", most: 1)
                .ForEach(entry => UncertainReader.ReadKey(entry));
            ScenarioReader.Read(document, findings, files);
        });
        return (findings.Sections.SelectMany(section => section.KnownKeys), refusal.Message);
    }
}
