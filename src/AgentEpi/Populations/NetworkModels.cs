using System.Runtime.CompilerServices;
using AgentEpi.Numerics;
using AgentEpi.Scenarios;

namespace AgentEpi.Populations;

/// <summary>
/// Generates edges in linear time. In a sparse network the rare loop or repeated pair is dropped later and not drawn
/// again. <see cref="DenseNetworks"/> builds those in which they would not be rare.
/// </summary>
internal static class NetworkModels
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static EdgeListLayer Generate(GeneratedNetworkLayer layer, int agents, SplitMix dice)
    {
        if (layer.IsDense(agents))
        {
            return DenseNetworks.Generate(layer, agents, dice);
        }

        int edges = (int)(layer.MeanDegree * agents / 2),
            perAgent = Math.Max(1, (int)layer.MeanDegree / 2);
        int[] from = HugePages.NewArray(edges),
            to = HugePages.NewArray(edges);
        int[] stubs = layer.Model == NetworkModel.Regular ? ShuffledStubs(agents, (int)layer.MeanDegree, ref dice) : [];
        for (int edge = 0; edge < edges; edge++)
        {
            int agent = edge / perAgent;
            (from[edge], to[edge]) = layer.Model switch
            {
                NetworkModel.Random => (dice.Below(agents), dice.Below(agents)),
                NetworkModel.Regular => (stubs[2 * edge], stubs[(2 * edge) + 1]),
                NetworkModel.SmallWorld when dice.Uniform() < layer.Rewiring => (agent, dice.Below(agents)),
                NetworkModel.SmallWorld => (agent, (agent + 1 + (edge % perAgent)) % agents),

                // The first few agents all know each other. A later one picks the end of an earlier edge, and so
                // picks an agent in proportion to its degree.
                _ when agent <= perAgent => (agent, (agent + 1 + (edge % perAgent)) % (perAgent + 1)),
                _ => (agent, (dice.Below(2) == 0 ? from : to)[dice.Below(agent * perAgent)]),
            };
        }

        return new(from, to, Weights: null, RepeatedPairs.Once);
    }

    private static int[] ShuffledStubs(int agents, int degree, ref SplitMix dice)
    {
        int[] stubs = new int[agents * degree];
        for (int agent = 0; agent < agents; agent++)
        {
            stubs.AsSpan(agent * degree, degree).Fill(agent);
        }

        dice.Shuffle<int>(stubs);
        return stubs;
    }
}
