using System.Runtime.CompilerServices;
using AgentEpi.Numerics;
using AgentEpi.Scenarios;

namespace AgentEpi.Populations;

/// <summary>
/// Generates networks without loops or repeated pairs, up to the complete graph. A network is dense only if it has an
/// edge for every few hundred pairs, so a bit for each pair takes linear time and memory.
/// </summary>
internal sealed class DenseNetworks
{
    private readonly int agents;
    private readonly ulong[] joined;
    private SplitMix random;
    private int[] from = [],
        to = [];
    private int edges;

    private DenseNetworks(int agents, SplitMix random)
    {
        (this.agents, this.random) = (agents, random);
        joined = new ulong[(Pairs / 64) + 1];
    }

    private long Pairs => (long)agents * (agents - 1) / 2;

    public static EdgeListLayer Generate(GeneratedNetworkLayer layer, int agents, SplitMix random)
    {
        var network = new DenseNetworks(agents, random);

        // Beyond half of all pairs it is the gaps that are drawn, so that a draw finds room at least half the time.
        bool drawsGaps =
            layer.Model is NetworkModel.Random or NetworkModel.Regular && 2 * layer.MeanDegree > agents - 1;
        int edges = (int)(layer.MeanDegree * agents / 2),
            degree = (int)layer.MeanDegree;
        network.MakeRoom(edges);
        switch (layer.Model)
        {
            case NetworkModel.Random:
                network.JoinAtRandom(drawsGaps ? network.Pairs - edges : edges);
                break;
            case NetworkModel.Regular:
                network.JoinRing(agents, drawsGaps ? agents - 1 - degree : degree);
                network.SwapEnds();
                break;
            case NetworkModel.SmallWorld:
                network.JoinRing(agents, degree);
                network.Rewire(layer.Rewiring);
                break;
            default:
                network.JoinRing(degree + 1, degree);
                network.AttachByDegree(degree + 1, degree / 2);
                break;
        }

        if (drawsGaps)
        {
            network.TakeGaps();
        }

        return new(network.from, network.to, Weights: null, RepeatedPairs.Once);
    }

    private static long IndexOf(int one, int other) =>
        ((long)Math.Max(one, other) * (Math.Max(one, other) - 1) / 2) + Math.Min(one, other);

    private void MakeRoom(int count) => (from, to, edges) = (new int[count], new int[count], 0);

    private bool IsFree(int one, int other) =>
        one != other && IndexOf(one, other) is var pair && ((joined[pair >> 6] >> (int)(pair & 63)) & 1) == 0;

    private void Toggle(int edge)
    {
        long pair = IndexOf(from[edge], to[edge]);
        joined[pair >> 6] ^= 1UL << (int)(pair & 63);
    }

    private void JoinIfFree(int one, int other)
    {
        if (IsFree(one, other))
        {
            (from[edges], to[edges]) = (one, other);
            Toggle(edges++);
        }
    }

    private void Move(int edge, int one, int other)
    {
        Toggle(edge);
        (from[edge], to[edge]) = (one, other);
        Toggle(edge);
    }

    private void JoinAtRandom(long count)
    {
        while (edges < count)
        {
            JoinIfFree(random.Below(agents), random.Below(agents));
        }
    }

    /// <summary>Joins each of the first agents to its nearest, and for an odd degree to the one opposite.</summary>
    private void JoinRing(int size, int degree)
    {
        for (int agent = 0; agent < size; agent++)
        {
            for (int step = 1; step <= degree / 2; step++)
            {
                JoinIfFree(agent, (agent + step) % size);
            }

            if (degree % 2 == 1 && agent < size / 2)
            {
                JoinIfFree(agent, agent + (size / 2));
            }
        }
    }

    /// <summary>
    /// Two edges that trade ends keep every degree. Ten tries for each edge leave no trace of a ring.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SwapEnds()
    {
        for (long tries = 10L * edges; tries > 0; tries--)
        {
            int first = random.Below(edges),
                second = random.Below(edges);
            var (a, b) = (from[first], to[first]);
            var (c, d) = random.Below(2) == 0 ? (from[second], to[second]) : (to[second], from[second]);
            if (IsFree(a, c) && IsFree(b, d))
            {
                Move(first, a, c);
                Move(second, b, d);
            }
        }
    }

    /// <summary>An edge stays where its agent knows nearly everyone, so that the search for a stranger ends.</summary>
    private void Rewire(double share)
    {
        const int MostTries = 32;
        for (int edge = 0; edge < edges; edge++)
        {
            for (int tries = random.Uniform() < share ? MostTries : 0; tries > 0; tries--)
            {
                int stranger = random.Below(agents);
                if (IsFree(from[edge], stranger))
                {
                    Move(edge, from[edge], stranger);
                    break;
                }
            }
        }
    }

    private void AttachByDegree(int firstAgent, int perAgent)
    {
        for (int agent = firstAgent; agent < agents; agent++)
        {
            for (int earlier = edges; edges < earlier + perAgent;)
            {
                JoinIfFree(agent, (random.Below(2) == 0 ? from : to)[random.Below(earlier)]);
            }
        }
    }

    private void TakeGaps()
    {
        MakeRoom((int)(Pairs - edges));
        for (int agent = 0; agent < agents; agent++)
        {
            for (int other = 0; other < agent; other++)
            {
                JoinIfFree(agent, other);
            }
        }
    }
}
