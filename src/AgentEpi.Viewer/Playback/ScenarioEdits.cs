using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Documents;
using static System.FormattableString;

namespace AgentEpi.Viewer.Playback;

/// <summary>The settings that are more than one key. Each throws on what the scenario cannot take.</summary>
internal static class ScenarioEdits
{
    private const string PriorName = "vaccinated beforehand";
    private const int MostRegionsInMatrix = 100;

    /// <summary>Infinite days are immunity for life.</summary>
    public static Scenario WithImmunity(this Scenario scenario, double days) =>
        double.IsFinite(days)
            ? scenario.With("disease.immunity", days)
            : scenario.With([("disease", ((TableNode)scenario.Document["disease"]!).Without("immunity"))]);

    public static bool CanBeResized(this Scenario scenario) =>
        scenario.People is { Regions.Count: 1, Ids: null }
        && !scenario.Layers.Any(layer => layer is LatticeLayer or EdgeListLayer);

    /// <summary>
    /// The immune and the beds keep their shares. The first cases keep their number, unless births make them the state
    /// of a disease that is there already.
    /// </summary>
    public static Scenario WithSize(this Scenario scenario, double size)
    {
        string[] scaled =
        [
            "initial.recovered",
            "severity.hospital_beds",
            "severity.icu_beds",
            .. scenario.People.Lifespan is null ? [] : (string[])["initial.exposed", "initial.infectious"],
        ];
        var document = scenario.Document;
        return scenario.With(
            scaled
                .Select(key => (Key: key, Count: (DocumentEdits.Get(document, key) as NumberNode)?.Value))
                .Where(given => given.Count is not null)
                .Select(given =>
                    Entry(given.Key, Invariant($"{Math.Round(given.Count!.Value * size / scenario.People.Size)}"))
                )
                .Append(Entry("population.size", Invariant($"{size}")))
        );
    }

    public static bool CanScaleTravel(this Scenario scenario) =>
        scenario.TravelShare() > 0
        && (scenario.HasOneTravelShare() || scenario.People.Regions.Count <= MostRegionsInMatrix);

    /// <summary>The share of the average person's contacts that are in another region.</summary>
    public static double TravelShare(this Scenario scenario) =>
        Math.Round(
            scenario
                .People.Regions.Select((region, index) => region.Size * (1 - scenario.People.Travel[index][index]))
                .Sum() / scenario.People.Size,
            12
        );

    /// <summary>A matrix keeps its pattern. No travel at all would lose that, so a trace of it stays.</summary>
    public static Scenario WithTravel(this Scenario scenario, double share)
    {
        share = Math.Max(share, 1e-9);
        if (scenario.HasOneTravelShare())
        {
            return scenario.With("travel.share", share);
        }

        double factor = share / scenario.TravelShare();
        var rows = scenario.People.Travel.Select(
            (row, home) =>
                string.Join(
                    ", ",
                    row.Select(
                        (part, other) => Invariant($"{(other == home ? 1 - (factor * (1 - part)) : factor * part):R}")
                    )
                )
        );
        return scenario.With("travel", $"{{ matrix = [[{string.Join("], [", rows)}]] }}");
    }

    public static List<(string Key, string Label)> VaccinePriorities(this Scenario scenario) =>
        [
            .. new (string Key, string Label, bool IsPossible)[]
            {
                ("random", "At random", true),
                ("oldest", "The oldest", scenario.People.Ages.Count > 1),
                ("activity", "The most active", scenario.People.Activity.Count > 1),
                ("degree", "The hubs", scenario.Layers.Any(layer => layer.IsNetwork)),
            }
                .Where(choice => choice.IsPossible)
                .Select(choice => (choice.Key, choice.Label)),
        ];

    public static (double Coverage, string Priority) PriorVaccination(this Scenario scenario) =>
        DocumentEdits.Get(scenario.Document, $"intervention.{PriorName}") is TableNode given
            ? ((given["coverage"] as NumberNode)?.Value ?? 0, (given["priority"] as TextNode)?.Value ?? "random")
            : (0, "random");

    public static Scenario WithPriorVaccination(this Scenario scenario, double coverage, string priority)
    {
        var added = Entry(
            PriorName,
            Invariant(
                $"{{ type = 'vaccination', name = '{PriorName}', coverage = {coverage}, priority = '{priority}' }}"
            )
        ).Value;
        var all = scenario.Document["intervention"] as ListNode ?? new(added.Place, []);
        var others = all.Items.RemoveAll(item => DocumentEdits.Get(item, "name") is TextNode { Value: PriorName });
        return scenario.With([("intervention", all with { Items = coverage == 0 ? others : others.Add(added) })]);
    }

    /// <summary>Imported cases and the seasons are nobody's measures, so they stay.</summary>
    public static Scenario WithoutMeasures(this Scenario scenario) =>
        scenario.Document["intervention"] is ListNode all
            ? scenario.With([
                (
                    "intervention",
                    all with
                    {
                        Items = all.Items.RemoveAll(item =>
                            ((TableNode)item)["type"] is not TextNode { Value: "import" or "seasonal" }
                        ),
                    }
                ),
            ])
            : scenario;

    private static bool HasOneTravelShare(this Scenario scenario) =>
        DocumentEdits.Get(scenario.Document, "travel.share") is not null;

    private static (string Key, Node Value) Entry(string key, string toml) => (key, TomlReader.ReadValue(toml, key));
}
