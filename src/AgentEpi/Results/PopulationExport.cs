using System.Globalization;
using AgentEpi.Populations;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.DataFiles;
using AgentEpi.Scenarios.Documents;
using AgentEpi.Tables;
using AgentEpi.Tables.Writing;
using static System.FormattableString;

namespace AgentEpi.Results;

/// <summary>
/// Writes a built population as a file of people, the edge lists of its generated networks, and a scenario that reads
/// them back.
/// </summary>
internal sealed class PopulationExport
{
    public const string ScenarioFile = "scenario.toml";

    private static readonly string[] GeneratorKeys =
    [
        "sizes",
        "size",
        "ages",
        "coverage",
        "model",
        "degree",
        "rewiring",
    ];

    private readonly Scenario scenario;
    private readonly People people;
    private readonly Population population;
    private readonly bool isParquet,
        hasAges;

    /// <summary>By layer, the name of its column or of its file; null for a layer that stays as it is.</summary>
    private readonly string?[] names;

    public PopulationExport(Scenario scenario, Population population, bool isParquet)
    {
        (this.scenario, people, this.population, this.isParquet) = (scenario, scenario.People, population, isParquet);
        hasAges = people.ExactAges is not null || Keys["ages"] is not null;
        names = new string?[scenario.Layers.Count];
        foreach (var (index, layer) in scenario.Layers.Index())
        {
            string name = NameMatching.Words(layer.Name).Replace(' ', '_');
            bool IsTaken(string? other) => other is not null && NameMatching.Fold(other) == NameMatching.Fold(name);
            if (
                name is not [>= 'a' and <= 'z', ..] or { Length: > 40 }
                || NameMatching.HasWord(name, "layer people")
                || names.Any(IsTaken)
                || PeopleLayout.Traits.Any(trait => NameMatching.IsOneOf(name, trait.Titles))
            )
            {
                name = Invariant($"layer_{index + 1}");
            }

            names[index] =
                layer is HouseholdLayer or VenueLayer || (layer is GeneratedNetworkLayer && EdgesOf(index).Any())
                    ? name
                    : null;
        }
    }

    public IEnumerable<string> Files =>
        [FileOf("people"), .. LayersOf<GeneratedNetworkLayer>().Select(layer => FileOf(names[layer]!)), ScenarioFile];

    /// <summary>What reading the files back will not restore.</summary>
    public string? Warning =>
        people is { Ids: not null, Roster: null } && scenario.Layers.Any(layer => layer is LatticeLayer)
            ? "read back, people stand on the lattice in the order of their ids, not in that of the network's rows."
            : null;

    private TableNode Keys => scenario.Document["population"] as TableNode ?? TableNode.Empty(default);

    public void WriteTo(OutputFolder folder)
    {
        WritePeople(folder);
        foreach (int layer in LayersOf<GeneratedNetworkLayer>())
        {
            Write(folder, names[layer]!, [IdColumn("from"), IdColumn("to")], table =>
            {
                foreach (var (from, to) in EdgesOf(layer))
                {
                    WriteId(WriteId(table, from), to).EndRow();
                }
            });
        }

        folder.WriteText(ScenarioFile, (scenario with { Source = ReadingBack() }).ToToml());
    }

    private IEnumerable<int> LayersOf<T>() =>
        Enumerable.Range(0, names.Length).Where(layer => scenario.Layers[layer] is T && names[layer] is not null);

    private string FileOf(string table) => $"{table}.{(isParquet ? "parquet" : "csv")}";

    private Column IdColumn(string name) => new(name, people.Ids is null ? ColumnType.Whole : ColumnType.Text);

    /// <summary>The tree calls those beyond a network's ids "#12", which at the start of a line is a comment.</summary>
    private TableWriter WriteId(TableWriter table, int agent) =>
        people.Ids is null ? table.Whole(agent)
        : agent < people.Ids.Count ? table.Text(people.Ids[agent])
        : table.Text(string.Create(CultureInfo.InvariantCulture, $"unnamed#{agent}"));

    private IEnumerable<(int From, int To)> EdgesOf(int layer)
    {
        var (records, layout) = (population.Records, population.Layouts[layer]);
        for (int agent = 0; agent < people.Size; agent++)
        {
            int first = layout.FirstLink + records[agent, layout.Field + AgentRecords.EdgesAfterDegree];
            for (int edge = first; edge < first + records[agent, layout.Field]; edge++)
            {
                if (agent < population.Links[edge])
                {
                    yield return (agent, population.Links[edge]);
                }
            }
        }
    }

    private void WritePeople(OutputFolder folder)
    {
        var records = population.Records;
        List<(Column Column, Action<TableWriter, int> Write)> columns =
        [
            (IdColumn("id"), (table, agent) => WriteId(table, agent)),
        ];
        void Add(bool isThere, string name, Func<int, double> valueOf)
        {
            if (isThere)
            {
                columns.Add((new(name, ColumnType.Number), (table, agent) => table.Number(valueOf(agent))));
            }
        }

        Add(hasAges, "age", agent =>
            people.ExactAges?[agent]
            ?? Math.Min(Limits.OldestAge, Venues.YearOf(agent, people.Ages[records.TraitsOf(agent).Age]))
        );
        if (
            people.Regions is not [{ Name: "all" }]
            || scenario.Document["region"] is not null
            || Keys["regions"] is not null
        )
        {
            columns.Add(
                (new("region", ColumnType.Text), (table, agent) =>
                    table.Text(people.Regions[records.TraitsOf(agent).Region].Name)
                )
            );
        }

        Add(people.Roster?.Susceptibility is not null, "susceptibility", agent =>
            people.Roster!.Susceptibility![agent]
        );
        Add(people.Roster?.Infectiousness is not null, "infectiousness", agent =>
            people.Roster!.Infectiousness![agent]
        );
        Add(people.Activity.Count > 1, "activity", agent => people.Activity[records.TraitsOf(agent).Activity].Level);
        foreach (int layer in LayersOf<HouseholdLayer>().Union(LayersOf<VenueLayer>()).Order())
        {
            int[] groups = GroupNumbers(layer);
            columns.Add(
                (new(names[layer]!, ColumnType.Whole), (table, agent) =>
                    _ = groups[agent] == 0 ? table.Missing() : table.Whole(groups[agent])
                )
            );
        }

        Write(folder, "people", [.. columns.Select(column => column.Column)], table =>
        {
            for (int agent = 0; agent < people.Size; agent++)
            {
                foreach (var (_, write) in columns)
                {
                    write(table, agent);
                }

                table.EndRow();
            }
        });
    }

    /// <summary>By agent, its group in a layer, counted from 1 as they first appear; 0 for none.</summary>
    private int[] GroupNumbers(int layer)
    {
        var (records, field) = (population.Records, population.Layouts[layer].Field);
        int[] numbers = new int[people.Size],
            byFirstPlace = new int[people.Size];
        for (int agent = 0, groups = 0; agent < people.Size; agent++)
        {
            if (new GroupSeat(records[agent, field]) is { Size: > 0 } seat)
            {
                int place =
                    scenario.Layers[layer] is HouseholdLayer
                        ? agent
                        : records[agent, field + AgentRecords.PlaceAfterSeat];
                ref int number = ref byFirstPlace[place - seat.Index];
                numbers[agent] = number > 0 ? number : number = ++groups;
            }
        }

        return numbers;
    }

    private void Write(OutputFolder folder, string name, Column[] header, Action<TableWriter> writeRows) =>
        folder.Write(FileOf(name), stream =>
        {
            var table = isParquet
                ? ParquetTableWriter.Open(stream, header)
                : new CsvWriter(stream, header.Select(column => column.Name));
            writeRows(table);
            table.Finish();
        });

    /// <summary>The scenario with the written files in place of the rules that built their contents.</summary>
    private TableNode ReadingBack()
    {
        static TableNode Without(TableNode table, string[] keys) =>
            keys.Aggregate(table, (left, key) => left.Without(key));
        var keys = Without(Keys, ["size", "ages", "activity", "activity_cv", "redraw"])
            .With("people", new TextNode(default, FileOf("people")));
        if (hasAges)
        {
            keys = keys.With(
                "age_bands",
                new ListNode(default, [.. people.Ages.Select(band => new NumberNode(default, band.From, band.From))])
            );
        }

        Node Listed(TableNode layer, int index) =>
            names[index] is not { } name ? layer
            : scenario.Layers[index].IsNetwork
                ? Without(layer, GeneratorKeys).With("file", new TextNode(default, FileOf(name)))
            : Without(layer, GeneratorKeys).With("column", new TextNode(default, name));
        var document = scenario.Document.With("population", keys);
        return document["layer"] is ListNode layers
            ? document.With("layer", layers with { Items = [.. layers.Items.Cast<TableNode>().Select(Listed)] })
            : document;
    }
}
