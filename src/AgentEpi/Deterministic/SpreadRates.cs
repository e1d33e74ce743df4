using AgentEpi.Deterministic.Networks;
using AgentEpi.Engine.Rates;
using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic;

/// <summary>How fast a scenario's infection spreads, found without building agents wherever that can be done.</summary>
/// <param name="R0">The basic reproduction number.</param>
/// <param name="ContactShares">Each layer's share of the average person's contacts at an infectiousness of 1.</param>
/// <param name="IsStandIn">Whether layers or people are beyond a mean field, so that everyone is taken to mix.</param>
/// <param name="RatesPerWeight">As in <see cref="ContactRates"/>. Null where everyone mixes alike.</param>
/// <param name="Network">The scenario's course.</param>
internal sealed record SpreadRates(
    double R0,
    double[] ContactShares,
    bool IsStandIn,
    double[]? RatesPerWeight,
    CourseNetwork Network
)
{
    /// <summary>Each layer's share of the average case's infectious contacts.</summary>
    public double[] LayerShares { get; private init; } = ContactShares;

    public static SpreadRates Of(Scenario scenario, Population? population = null)
    {
        scenario = RateSearch.ForTwin(scenario);
        var (people, disease) = (scenario.People, scenario.Disease);
        var network = new CourseNetwork(disease.Course, people.TurnoverPerDay);
        bool isStandIn = people.DifferInTransmission,
            hasRate = false;
        double[] shares = new double[scenario.Layers.Count];
        for (int layer = 0; layer < shares.Length; layer++)
        {
            shares[layer] = scenario.Layers[layer].Share;
            isStandIn |= scenario.Layers[layer] is not CommunityLayer;
            hasRate |= scenario.Layers[layer].RatePerDay is not null;
        }

        bool isOneGroup = people.Regions.Count * people.Ages.Count * people.Activity.Count == 1;
        double? r0 =
            isStandIn ? disease.R0
            : isOneGroup ? disease.R0 ?? OfOneGroup(scenario, network, shares)
            : null;
        if (r0 is not null && !hasRate)
        {
            return new SpreadRates(r0.Value, shares, isStandIn, RatesPerWeight: null, network).ByStage(people);
        }

        var rates = ContactRates.Of(scenario, population?.Demography ?? new(people), population);
        return new SpreadRates(
            rates.R0,
            rates.LayerShares,
            isStandIn,
            isStandIn ? null : rates.RatesPerWeight,
            network
        ).ByStage(people);
    }

    /// <summary>The factor on contacts from the changes that act on everyone, with a weight for each layer.</summary>
    public static double ContactFactor(ContactChange[] changes, double day, double[] layerWeights)
    {
        double sum = 0,
            shares = 0;
        for (int layer = 0; layer < layerWeights.Length; layer++)
        {
            double product = layerWeights[layer];
            shares += product;
            foreach (var change in changes)
            {
                if (change.Scope.HasLayer(layer))
                {
                    product *= change.Factor.At(day);
                }
            }

            sum += product;
        }

        return shares > 0 ? sum / shares : 1;
    }

    /// <summary>The contact changes that leave no region or age band out.</summary>
    public static ContactChange[] ChangesForEveryone(Scenario scenario)
    {
        var changes = new List<ContactChange>();
        foreach (var intervention in scenario.InterventionsAndSchedules)
        {
            if (intervention is ContactChange { Scope.IsEveryone: true } change)
            {
                changes.Add(change);
            }
        }

        return [.. changes];
    }

    /// <summary>The factor on all infectious contacts.</summary>
    public double ContactFactor(ContactChange[] changes, double day) => ContactFactor(changes, day, LayerShares);

    private static double? OfOneGroup(Scenario scenario, CourseNetwork network, double[] shares)
    {
        double? r0 = 0;
        foreach (var node in network.Nodes)
        {
            r0 += scenario.Disease.BetaPerDay * node.MeanDays * node.MeanLevel(age: 0, shares) * node.Throughput[0];
        }

        return r0 * (scenario.People.Susceptibility?[0] ?? 1);
    }

    private SpreadRates ByStage(People people)
    {
        if (!Network.Course.DiffersByLayer)
        {
            return this;
        }

        double Days(int layer) =>
            people
                .Ages.Select(
                    (band, age) =>
                        band.Share
                        * (people.Susceptibility?[age] ?? 1)
                        * Network.Course.InfectiousDays(age, layer, people.TurnoverPerDay)
                )
                .Sum();
        return this with
        {
            LayerShares = CommunityMixing.Normalised([.. ContactShares.Select((share, layer) => share * Days(layer))]),
        };
    }
}
