using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic;

/// <summary>How fast a scenario's infection spreads, found without building agents wherever that can be done.</summary>
/// <param name="R0">The basic reproduction number.</param>
/// <param name="LayerShares">Each layer's share of the average person's infectious contacts.</param>
/// <param name="IsStandIn">Whether the layers are beyond a mean field, so that everyone is taken to mix.</param>
/// <param name="RatesPerWeight">As in <see cref="ContactRates"/>. Null where everyone mixes alike.</param>
internal sealed record SpreadRates(double R0, double[] LayerShares, bool IsStandIn, double[]? RatesPerWeight)
{
    public static SpreadRates Of(Scenario scenario, Population? population = null)
    {
        var (people, disease) = (scenario.People, scenario.Disease);
        bool isStandIn = false,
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
            : isOneGroup ? disease.R0 ?? disease.BetaPerDay * disease.MeanInfectiousDays * MeanInfectiousness(scenario)
            : null;
        if (r0 is not null && !hasRate)
        {
            return new(r0.Value, shares, isStandIn, RatesPerWeight: null);
        }

        var transmission = ContactRates.Of(scenario, population?.Demography ?? new(people), population);
        return new(
            transmission.R0,
            transmission.LayerShares,
            isStandIn,
            isStandIn ? null : transmission.RatesPerWeight
        );
    }

    /// <summary>The infectiousness of the average person's case, relative to a symptomatic one.</summary>
    public static double MeanInfectiousness(Scenario scenario) =>
        1 - (AsymptomaticShare(scenario) * (1 - scenario.Severity.AsymptomaticInfectiousness));

    public static double AsymptomaticShare(Scenario scenario)
    {
        double share = 0;
        for (int age = 0; age < scenario.People.Ages.Count; age++)
        {
            share += scenario.People.Ages[age].Share * scenario.Severity.Asymptomatic[age];
        }

        return Math.Min(1, share);
    }

    /// <summary>The factor on all contacts from the changes that act on everyone, by their layers' shares.</summary>
    public double ContactFactor(ContactChange[] changes, double day)
    {
        double sum = 0,
            shares = 0;
        for (int layer = 0; layer < LayerShares.Length; layer++)
        {
            double product = LayerShares[layer];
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
        foreach (var intervention in scenario.Interventions)
        {
            if (intervention is ContactChange { Scope.IsEveryone: true } change)
            {
                changes.Add(change);
            }
        }

        return [.. changes];
    }
}
