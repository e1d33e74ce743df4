using AgentEpi.Scenarios;

namespace AgentEpi.Populations.Branching;

/// <summary>
/// A scenario's population, or a smaller one that is built by the same rules where that says as much. Its size follows
/// from the scenario alone, so every command finds the same numbers.
/// </summary>
internal sealed class PopulationSample
{
    private const int MostPeople = 200_000,
        MostEdgeEnds = 4_000_000;

    private readonly Scenario scaled;
    private readonly Population? population;
    private readonly TieCensus census;
    private readonly InfectiousCourse course;

    public PopulationSample(Scenario scenario)
    {
        scaled = scenario with { People = FirstOf(scenario.People, SizeFor(scenario)) };
        population = ContactRates.IsByGroups(scenario) ? null : Population.Build(scaled);
        (census, course) = (new(scenario, population), new(scenario));
    }

    /// <summary>Whether a layer may have the short loops that <see cref="BranchingProcess"/> leaves out.</summary>
    public static bool HasLoops(Scenario scenario) =>
        scenario.Layers.Any(layer => IsLooped(layer, scenario.People.Size));

    public ContactRates RatesOf(Disease disease) =>
        ContactRates.Of(scaled with { Disease = disease }, population?.Demography ?? new(scaled.People), population);

    public BranchingProcess ProcessAt(ContactRates rates, int casesPerLayer) =>
        new(census, course, rates.RatesPerWeight, casesPerLayer);

    private static bool IsLooped(Layer layer, int agents) =>
        layer.Share + (layer.RatePerDay ?? 0) > 0
        && layer switch
        {
            GeneratedNetworkLayer { Model: NetworkModel.Random or NetworkModel.Regular } plain => plain.IsDense(agents),
            LatticeLayer lattice => lattice.JumpProbability < 1,
            VenueLayer { Listed: not null } => true,
            _ => layer.IsNetwork,
        };

    public static int SizeFor(Scenario scenario)
    {
        if (ContactRates.IsByGroups(scenario) || scenario.People.Ids is not null)
        {
            return scenario.People.Size;
        }

        // The hubs of a scale-free network grow with it, so it is cut down later.
        var networks = scenario.Layers.OfType<GeneratedNetworkLayer>().ToList();
        double degree = networks.Sum(network => network.MeanDegree),
            size = networks.Exists(network => network is { Model: NetworkModel.ScaleFree, MeanDegree: > 0 })
                ? 5 * MostEdgeEnds / degree
                : Math.Min(MostPeople, MostEdgeEnds / degree);
        return (int)Math.Min(scenario.People.Size, Math.Max(size, degree + 1));
    }

    /// <summary>Whole regions keep their sizes, which limit those of their classes and workplaces.</summary>
    private static People FirstOf(People people, int size)
    {
        var regions = new List<Region>();
        for (int left = size; left > 0; left -= regions[^1].Size)
        {
            var next = people.Regions[regions.Count];
            regions.Add(next with { Size = Math.Min(left, next.Size) });
        }

        return size == people.Size ? people : people with { Size = size, Regions = regions };
    }
}
