using System.Runtime.CompilerServices;

namespace AgentEpi.Viewer.Layouts;

/// <summary>
/// Seats a network on a grid so that neighbours stand near each other, in time that grows with the edges alone. Nodes
/// join small clusters of neighbours, clusters join in the same way, and each cluster gets a compact patch.
/// </summary>
internal static class NeighbourOrder
{
    private const int LargestCluster = 8,
        Passes = 2;

    /// <summary>Where clusters keep a smaller share of the edges, as at random, larger ones gain nothing.</summary>
    private const double LeastKept = 0.2;

    /// <summary>Each node's cell. The cells that are left over are the last ones.</summary>
    public static int[] Seat(Adjacency graph, int width, int height)
    {
        int[] order = Order(graph),
            cells = new int[order.Length];
        int seated = 0;
        void Fill(int left, int top, int across, int down)
        {
            if (across * down == 1 && (top * width) + left < order.Length)
            {
                cells[order[seated++]] = (top * width) + left;
            }
            else if (across > down)
            {
                Fill(left, top, across / 2, down);
                Fill(left + (across / 2), top, across - (across / 2), down);
            }
            else if (down > 1)
            {
                Fill(left, top, across, down / 2);
                Fill(left, top + (down / 2), across, down - (down / 2));
            }
        }

        Fill(0, 0, width, height);
        return cells;
    }

    private static int[] Order(Adjacency graph)
    {
        var (clusterOf, clusters) = Cluster(graph);
        var members = Grouped(clusterOf, clusters);
        if (clusters < 2 || clusters > 0.9 * graph.Nodes || ShareKept(graph, clusterOf) < LeastKept)
        {
            return members.Neighbours.Array!;
        }

        var order = new List<int>(graph.Nodes);
        foreach (int cluster in Order(Contracted(graph, clusterOf, members)))
        {
            order.AddRange(members.Neighbours.AsSpan(members.Starts[cluster]..members.Starts[cluster + 1]));
        }

        return [.. order];
    }

    /// <summary>Each node in turn moves to the cluster with room that it has most ties to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] ClusterOf, int Clusters) Cluster(Adjacency graph)
    {
        int[] clusterOf = [.. Enumerable.Range(0, graph.Nodes)];
        var clusters = new (float Ties, int Joined)[graph.Nodes];
        ReadOnlySpan<int> neighbours = graph.Neighbours;
        for (int turn = 0; turn < Passes * graph.Nodes; turn++)
        {
            int node = turn % graph.Nodes,
                own = clusterOf[node],
                best = own;
            for (int edge = graph.Starts[node]; edge < graph.Starts[node + 1]; edge++)
            {
                clusters[clusterOf[neighbours[edge]]].Ties += graph.Weights?[edge] ?? 1;
            }

            float most = clusters[own].Ties;
            foreach (int neighbour in neighbours[graph.Starts[node]..graph.Starts[node + 1]])
            {
                int cluster = clusterOf[neighbour];
                ref var other = ref clusters[cluster];
                (best, most) =
                    other.Ties > most && other.Joined < LargestCluster - 1 ? (cluster, other.Ties) : (best, most);
                other.Ties = 0;
            }

            clusters[own].Joined--;
            clusters[clusterOf[node] = best].Joined++;
        }

        int count = 0;
        foreach (ref var cluster in clusters.AsSpan())
        {
            cluster.Joined = cluster.Joined < 0 ? -1 : count++;
        }

        return (Array.ConvertAll(clusterOf, cluster => clusters[cluster].Joined), count);
    }

    /// <summary>Each cluster's members, as its neighbours.</summary>
    private static Adjacency Grouped(int[] clusterOf, int clusters)
    {
        int[] starts = new int[clusters + 1],
            members = new int[clusterOf.Length];
        Array.ForEach(clusterOf, cluster => starts[cluster]++);
        for (int cluster = 1; cluster <= clusters; cluster++)
        {
            starts[cluster] += starts[cluster - 1];
        }

        for (int node = members.Length - 1; node >= 0; node--)
        {
            members[--starts[clusterOf[node]]] = node;
        }

        return new(starts, members);
    }

    private static double ShareKept(Adjacency graph, int[] clusterOf)
    {
        const int Sampled = 5_000;
        double kept = 0,
            all = 0;
        for (int node = 0; node < graph.Nodes; node += 1 + (graph.Nodes / Sampled))
        {
            for (int edge = graph.Starts[node]; edge < graph.Starts[node + 1]; edge++)
            {
                all += graph.Weights?[edge] ?? 1;
                kept += clusterOf[graph.Neighbours[edge]] == clusterOf[node] ? graph.Weights?[edge] ?? 1 : 0;
            }
        }

        // A small graph costs nothing to go on with.
        return graph.Nodes < Sampled ? 1 : kept / all;
    }

    /// <summary>The graph of the clusters, in which an edge weighs as much as all that it stands for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Adjacency Contracted(Adjacency graph, int[] clusterOf, Adjacency members)
    {
        var (starts, ties) = (new int[members.Nodes + 1], new float[members.Nodes]);
        var (neighbours, weights) = (new List<int>(), new List<float>());
        for (int cluster = 0; cluster < members.Nodes; starts[++cluster] = neighbours.Count)
        {
            foreach (int node in members.Neighbours.AsSpan(members.Starts[cluster]..members.Starts[cluster + 1]))
            {
                for (int edge = graph.Starts[node]; edge < graph.Starts[node + 1]; edge++)
                {
                    int other = clusterOf[graph.Neighbours[edge]];
                    if (other != cluster && ties[other] == 0)
                    {
                        neighbours.Add(other);
                    }

                    ties[other] += other == cluster ? 0 : graph.Weights?[edge] ?? 1;
                }
            }

            while (weights.Count < neighbours.Count)
            {
                int other = neighbours[weights.Count];
                weights.Add(ties[other]);
                ties[other] = 0;
            }
        }

        return new(starts, neighbours.ToArray(), [.. weights]);
    }
}
