using AgentEpi.Numerics;

namespace AgentEpi.Scenarios;

/// <summary>Tells from the scenario alone whether a generated network can afford to drop loops and repeats.</summary>
internal static class NetworkDensity
{
    /// <summary>Results follow from this bound and the formulas below, so they are fixed for good.</summary>
    private const double LargestLoss = 0.01;

    public static bool IsDense(this GeneratedNetworkLayer layer, int agents) =>
        layer.MeanDegree > 0 && LossTimesAgents(layer, agents) > LargestLoss * agents;

    /// <summary>The share of edges that would be loops or repeats, to first order in 1 / agents.</summary>
    private static double LossTimesAgents(GeneratedNetworkLayer layer, int agents)
    {
        double degree = layer.MeanDegree,
            half = degree / 2,
            growth = PortableMath.Log(agents / half);
        return layer.Model switch
        {
            NetworkModel.Random => 1 + half,
            NetworkModel.Regular => half - (1 / (2 * degree)),
            NetworkModel.SmallWorld => layer.Rewiring * (1 + degree - (layer.Rewiring * half)),

            // The first agents are joined twice, and a later one may pick a hub twice.
            _ => ((half + 1) / 2) + ((half - 1) * growth * (growth + 8) / 16),
        };
    }
}
