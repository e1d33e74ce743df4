using System.Runtime.CompilerServices;
using AgentEpi.Scenarios;

namespace AgentEpi.Populations;

/// <summary>Adds a built population's agents to its <see cref="ContactMoments"/>.</summary>
internal static class AgentMoments
{
    /// <param name="scenario">The scenario.</param>
    /// <param name="population">Its agents.</param>
    /// <param name="weightsIn">For each directed layer, the weight of the edges that lead to each agent.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Measure(Scenario scenario, Population population, double[]?[] weightsIn)
    {
        var (records, layouts, demography, moments) = (
            population.Records,
            population.Layouts,
            population.Demography,
            population.Moments
        );
        var (susceptibility, infectiousness) = (
            scenario.People.Roster?.Susceptibility,
            scenario.People.Roster?.Infectiousness
        );
        bool[] isNetwork = [.. scenario.Layers.Select(layer => layer.IsNetwork)],
            isGroup = [.. scenario.Layers.Select(layer => layer is HouseholdLayer or VenueLayer)];
        double[]?[] ageWeights =
        [
            .. scenario.Layers.Select(
                (layer, index) =>
                    layer is CommunityLayer community ? moments.Mix(index, community, demography).AgeWeights : null
            ),
        ];
        double[] made = new double[layouts.Length],
            received = new double[layouts.Length];
        for (int agent = 0; agent < demography.Size; agent++)
        {
            var traits = records.TraitsOf(agent);

            // A contact received leads to contacts made only if it infects, and then to so many times as many.
            double passedOn = (susceptibility?[agent] ?? 1) * (infectiousness?[agent] ?? 1);
            for (int layer = 0; layer < layouts.Length; layer++)
            {
                int field = layouts[layer].Field;
                double weight =
                    isNetwork[layer]
                        ? records[agent, field + AgentRecords.WeightAfterDegree]
                            * (layouts[layer].LargestWeight / AgentRecords.FullWeight)
                    : isGroup[layer] ? Convert.ToInt32(new GroupSeat(records[agent, field]).Size > 1)
                    : ageWeights[layer] is { } byAge ? byAge[traits.Age] * demography.Levels[traits.Activity]
                    : 1;
                (received[layer], made[layer]) = (weightsIn[layer]?[agent] ?? weight, weight * passedOn);
            }

            moments.Add(traits.Age, received, made, people: 1);
        }
    }
}
