using AgentEpi.Tables;

namespace AgentEpi.Scenarios.DataFiles;

/// <summary>What a scenario says about its file of people.</summary>
/// <param name="Chosen">By trait, the column that the user named, or null for none at all.</param>
/// <param name="GroupColumns">The columns that layers name.</param>
/// <param name="HouseholdColumn">The one of them that holds households.</param>
/// <param name="BandStarts">The first ages of the bands, where the scenario has any.</param>
/// <param name="RegionNames">The scenario's own regions. Without any, those of the file are taken.</param>
internal sealed record PeopleLayout(
    IReadOnlyDictionary<string, string?> Chosen,
    string[] GroupColumns,
    string? HouseholdColumn,
    int[]? BandStarts,
    string[] RegionNames
)
{
    /// <summary>Each trait, with the titles by which its column is known.</summary>
    public static readonly (string Trait, string Titles)[] Traits =
    [
        ("id", "id personid pid person agentid agent individualid individual spid"),
        ("age", "age ageyears idade edad alter"),
        ("region", "region regiao"),
        ("susceptibility", "susceptibility"),
        ("infectiousness", "infectiousness infectivity"),
        ("activity", "activity"),
    ];

    /// <summary>Equal for layouts that read a file alike.</summary>
    public string Fingerprint =>
        string.Join(
            '\n',
            string.Join('\0', Chosen),
            string.Join('\0', GroupColumns),
            HouseholdColumn,
            string.Join('\0', BandStarts ?? []),
            string.Join('\0', RegionNames)
        );

    /// <summary>The column of each trait that the table has. It warns of the columns that nothing uses.</summary>
    public Dictionary<string, int> FindTraits(Table table)
    {
        var found = new Dictionary<string, int>();
        int[] groups = [.. GroupColumns.Select(name => Named(table, name))];
        foreach (var (trait, titles) in Traits)
        {
            int[] candidates = Chosen.TryGetValue(trait, out string? name)
                ? name is null
                    ? []
                    : [Named(table, name)]
                : Titled(table, trait) is [_, ..] exact
                    ? exact
                    : Titled(table, titles);
            if (candidates.Length > 1 || (candidates is [] && IsNeeded(trait)))
            {
                throw HeaderRefusal(
                    table,
                    (
                        candidates is []
                            ? $"there is no column \"{trait}\"{WhyNeeded(trait)}."
                            : $"the {trait} can be in {table.List(candidates)}."
                    ) + $" To name one, write {table.Source.Setting(trait, "NAME")}."
                );
            }

            if (candidates is [int column])
            {
                found[trait] = column;
            }
        }

        if (
            table.Columns.Except(found.Values).Except(groups).Where(c => !table.IsRowNumbers(c)).ToList()
            is [_, ..] unused
        )
        {
            table.Warn($"these columns are not used: {table.List(unused)}.");
        }

        return found;
    }

    private static int[] Titled(Table table, string titles) =>
        [.. table.Columns.Where(column => NameMatching.IsOneOf(table.Header[column], titles))];

    private static BadInputException HeaderRefusal(Table table, string cause) => table.Refusal(row: -1, cause);

    private static int Named(Table table, string name) =>
        NameMatching.Find(name, table.Header) is [] && !name.All(char.IsAsciiDigit)
            ? throw HeaderRefusal(
                table,
                $"there is no column {NameMatching.Quote(name)}. {NameMatching.Hint(name, table.Header)}"
            )
            : table.ColumnNamed(name);

    private static string WhyNeeded(string trait) =>
        trait switch
        {
            "age" => ", which the scenario's age bands or contact matrix need",
            "region" => ", which the scenario's regions need",
            _ => "",
        };

    private bool IsNeeded(string trait) =>
        trait == "id" || (trait == "age" && BandStarts is not null) || (trait == "region" && RegionNames.Length > 0);
}
