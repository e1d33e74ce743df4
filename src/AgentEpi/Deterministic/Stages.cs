using AgentEpi.Numerics;
using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic;

/// <summary>A gamma period with a whole shape is exactly that many exponential stages, one after another.</summary>
internal static class Stages
{
    private const int Most = 20;

    /// <summary>0 for no time at all, and null for a period that is not a short row of stages.</summary>
    public static int? Of(Period period) => period.IsNone ? 0
        : period.Shape is UnitDistribution.Gamma { Shape: <= Most and var shape } && double.IsInteger(shape) ? (int)shape
        : null;
}
