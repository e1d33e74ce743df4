using System.Runtime.CompilerServices;
using AgentEpi.Numerics;
using AgentEpi.Scenarios;

namespace AgentEpi.Populations;

/// <summary>
/// Sums over people of their weights in each layer, by age: all that the next-generation matrix needs. A person's
/// weight is in proportion to the contacts both made and received, so whoever is infected in one layer carries the
/// weighted mean weight into the next. That covers activity, network degree and living alone with one formula.
/// </summary>
internal sealed class ContactMoments(int layers, int ages)
{
    private readonly double[] sums = new double[ages * layers];
    private readonly double[] products = new double[ages * layers * layers];
    private readonly double[][]?[] ageChoices = new double[layers][][];

    /// <summary>For community layers alone, which need no agents.</summary>
    public static ContactMoments OfGroups(Scenario scenario, Demography demography)
    {
        var moments = new ContactMoments(scenario.Layers.Count, demography.Ages);
        CommunityMixing[] mixings =
        [
            .. scenario.Layers.Select((layer, index) => moments.Mix(index, (CommunityLayer)layer, demography)),
        ];
        double[] weights = new double[mixings.Length];
        for (int group = 0; group < demography.GroupSizes.Length; group++)
        {
            var traits = demography.TraitsOf(group);
            for (int layer = 0; layer < weights.Length; layer++)
            {
                weights[layer] = mixings[layer].AgeWeights[traits.Age] * demography.Levels[traits.Activity];
            }

            moments.Add(traits.Age, weights, weights, demography.GroupSizes[group]);
        }

        return moments;
    }

    public CommunityMixing Mix(int layer, CommunityLayer community, Demography demography)
    {
        var mixing = new CommunityMixing(community, demography);
        SetAgeChoice(layer, [.. Enumerable.Range(0, ages).Select(mixing.AgeChoiceOverall)]);
        return mixing;
    }

    /// <summary>For a layer that mixes by age. Any other meets each band in proportion to its weight.</summary>
    public void SetAgeChoice(int layer, double[][] sharesByAge) => ageChoices[layer] = sharesByAge;

    /// <param name="age">The band of these people.</param>
    /// <param name="received">By layer, their weight as the targets of contacts.</param>
    /// <param name="weights">By layer, their weight as sources, which differs along directed edges.</param>
    /// <param name="people">How many they are.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int age, ReadOnlySpan<double> received, ReadOnlySpan<double> weights, int people)
    {
        for (int layer = 0; layer < weights.Length; layer++)
        {
            double weight = received[layer] * people;
            sums[(age * layers) + layer] += weight;
            var row = products.AsSpan(((age * layers) + layer) * layers, weights.Length);
            for (int other = 0; other < row.Length; other++)
            {
                row[other] += weight * weights[other];
            }
        }
    }

    public double TotalWeight(int layer) => Enumerable.Range(0, ages).Sum(age => sums[(age * layers) + layer]);

    /// <summary>
    /// The largest eigenvalue of the next-generation matrix, whose types are the layer of infection and the age band.
    /// </summary>
    /// <param name="ratesPerWeight">Infectious contacts a day for each unit of weight, by layer.</param>
    /// <param name="infectiousDays">By age and layer, a case's days at an infectiousness of 1.</param>
    /// <param name="susceptibility">By age, the chance that a contact infects. Null is 1.</param>
    public double Reproduction(double[] ratesPerWeight, double[][] infectiousDays, double[]? susceptibility)
    {
        double[][][] choices = [.. ageChoices.Select((choice, layer) => choice ?? Proportional(layer))];
        double[] NextGeneration(double[] cases)
        {
            double[] next = new double[cases.Length];
            for (int type = 0; type < cases.Length; type++)
            {
                for (int layer = 0, age = type / layers; layer < layers && sums[type] > 0; layer++)
                {
                    double offspring =
                        cases[type]
                        * (products[(type * layers) + layer] / sums[type])
                        * ratesPerWeight[layer]
                        * infectiousDays[age][layer];
                    for (int target = 0; target < ages; target++)
                    {
                        next[(target * layers) + layer] +=
                            offspring * choices[layer][age][target] * (susceptibility?[target] ?? 1);
                    }
                }
            }

            return next;
        }

        return PowerIteration.Of(sums.Length, NextGeneration, tolerance: 1e-14).Value;
    }

    private double[][] Proportional(int layer) =>
        [
            .. Enumerable.Repeat(
                CommunityMixing.Normalised([.. Enumerable.Range(0, ages).Select(age => sums[(age * layers) + layer])]),
                ages
            ),
        ];
}
