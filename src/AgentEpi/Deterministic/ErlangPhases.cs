using AgentEpi.Numerics;
using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic;

/// <summary>A gamma period with a whole shape is exactly that many exponential stages, one after another.</summary>
internal static class ErlangPhases
{
    private const int Most = 20;

    /// <summary>0 for no time at all, and null for a period that is not a short row of stages.</summary>
    public static int? Of(Period period) =>
        period switch
        {
            { IsNone: true } => 0,
            { Shape: UnitMeanDistribution.UnitGamma { Shape: <= Most and var shape } } when double.IsInteger(shape) =>
                (int)shape,
            _ => null,
        };
}
