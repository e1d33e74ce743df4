using AgentEpi.Populations;

namespace AgentEpi.Viewer.Layouts;

/// <summary>Each node's neighbours, side by side. Null weights are all 1.</summary>
internal sealed record Adjacency(int[] Starts, ArraySegment<int> Neighbours, float[]? Weights = null)
{
    public int Nodes => Starts.Length - 1;

    /// <summary>A network layer, without its weights and without copying its edges.</summary>
    public static Adjacency Of(Population population, int layer)
    {
        var (records, layout) = (population.Records, population.Layouts[layer]);
        int[] starts = new int[population.Demography.Size + 1];
        for (int agent = 0; agent < starts.Length - 1; agent++)
        {
            starts[agent + 1] = starts[agent] + records[agent, layout.Field];
        }

        return new(starts, new(population.Links, layout.FirstLink, starts[^1]));
    }

    /// <summary>A layer's edges with their weights, each way that infection can pass.</summary>
    public static IEnumerable<(int From, int To, double Weight)> EdgesOf(Population population, int layer)
    {
        var (graph, layout) = (Of(population, layer), population.Layouts[layer]);

        // The population holds each edge's running share of its agent's whole weight.
        double ShareUpTo(int edge) =>
            population.Links[layout.FirstLink + layout.WeightedEdges + edge] / (double)AgentRecords.FullWeight;
        for (int agent = 0; agent < graph.Nodes; agent++)
        {
            double whole =
                population.Records[agent, layout.Field + AgentRecords.WeightAfterDegree]
                * layout.LargestWeight
                / AgentRecords.FullWeight;
            for (int first = graph.Starts[agent], edge = first; edge < graph.Starts[agent + 1]; edge++)
            {
                double weight =
                    layout.WeightedEdges == 0
                        ? 1
                        : whole * (ShareUpTo(edge) - (edge > first ? ShareUpTo(edge - 1) : 0));
                yield return (agent, graph.Neighbours[edge], weight);
            }
        }
    }
}
