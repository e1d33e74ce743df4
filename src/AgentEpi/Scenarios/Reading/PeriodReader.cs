using AgentEpi.Numerics;
using AgentEpi.Scenarios.Documents;

namespace AgentEpi.Scenarios.Reading;

/// <summary>Reads a period: a bare mean in days, or a table with a distribution.</summary>
internal static class PeriodReader
{
    private static readonly NumberBounds GammaShape = new(0.05, 10_000);
    private static readonly NumberBounds LognormalSigma = new(0.01, 2);

    private static readonly NumberBounds WeibullShape = new(0.3, 100);

    private enum DistributionKind
    {
        Exponential,
        Gamma,
        Lognormal,
        Fixed,
        Weibull,
    }

    public static Period? Period(this Section parent, string key, bool mayBeZero = true)
    {
        var means = new NumberBounds(mayBeZero ? 0 : Limits.ShortestPeriodDays, Limits.Days);
        if (parent[key] is not TableNode)
        {
            return parent.Number(key, means) is double bare ? Of(bare, new UnitMeanDistribution.UnitGamma(1)) : null;
        }

        var table = parent.Table(key);
        table.Require("mean", "Give it in days.");
        table.AllowOneOf("shape", "sd");
        double? mean = table.Number("mean", means);
        bool hasSpread = table.Has("shape") || table.Has("sd");
        var kind = (DistributionKind?)
            table.Choice("distribution", "exponential", "gamma", "lognormal", "fixed", "weibull")
            ?? (hasSpread ? DistributionKind.Gamma : DistributionKind.Exponential);
        if (kind is DistributionKind.Gamma or DistributionKind.Lognormal or DistributionKind.Weibull && !hasSpread)
        {
            table.Require("shape", "Give the shape, or the standard deviation in days as sd.");
        }
        else if (kind is DistributionKind.Exponential or DistributionKind.Fixed && hasSpread)
        {
            table.Problem(
                table.Has("sd") ? "sd" : "shape",
                $"applies only to a gamma, lognormal or Weibull distribution."
            );
        }

        var shape = kind switch
        {
            DistributionKind.Gamma => new UnitMeanDistribution.UnitGamma(
                Spread(table, mean, GammaShape, variance => 1 / variance)
            ),
            DistributionKind.Lognormal => new UnitMeanDistribution.UnitLognormal(
                Spread(table, mean, LognormalSigma, variance => Math.Sqrt(PortableMath.Log(1 + variance)))
            ),
            DistributionKind.Weibull => new UnitMeanDistribution.UnitWeibull(
                Spread(table, mean, WeibullShape, variance =>
                    Roots.Between(0.1, 200, shape => UnitMeanDistribution.UnitWeibull.VarianceAt(shape) - variance)
                )
            ),
            DistributionKind.Fixed => (UnitMeanDistribution)new UnitMeanDistribution.Constant(),
            _ => new UnitMeanDistribution.UnitGamma(1),
        };
        return mean is null ? null : Of(mean.Value, shape);
    }

    private static Period Of(double meanDays, UnitMeanDistribution shape) =>
        meanDays == 0 ? Scenarios.Period.None : new(meanDays, shape);

    private static double Spread(
        Section table,
        double? mean,
        NumberBounds shapes,
        Func<double, double> fromRelativeVariance
    )
    {
        if (table.Number("sd", NumberBounds.Days) / mean is not double relative)
        {
            return table.Number("shape", shapes) ?? 1;
        }

        double shape = fromRelativeVariance(relative * relative);
        if (shapes.Holds(shape))
        {
            return shape;
        }

        table.Problem("sd", $"gives a shape of {shape:G3}, which must be {shapes}. For no spread, use \"fixed\".");
        return 1;
    }
}
