using static AgentEpi.Numerics.PortableMath;

namespace AgentEpi.Numerics;

/// <summary>
/// A positive distribution with mean 1. Each is described along a line on which its tails fall smoothly (the log or
/// logit of the value), so that one root finder gives quantiles far into both.
/// </summary>
internal abstract record UnitMeanDistribution
{
    private const double LineEnd = 60;

    /// <summary>The value that leaves <paramref name="probability"/> in the upper or the lower tail.</summary>
    public double Quantile(double probability, bool isUpperTail)
    {
        double position = 0;
        return Quantile(probability, isUpperTail, ref position);
    }

    /// <summary>The same, searching from the position of a nearby quantile, and leaving this one's there.</summary>
    public virtual double Quantile(double probability, bool isUpperTail, ref double position)
    {
        double Excess(double at)
        {
            var tails = TailsAt(at);
            double logRatio = Log(Math.Max(isUpperTail ? tails.Above : tails.Below, 1e-300) / probability);
            return isUpperTail ? -logRatio : logRatio;
        }

        double far = position,
            farExcess = Excess(far),
            near = far,
            nearExcess = farExcess;
        for (double step = farExcess > 0 ? -0.05 : 0.05; nearExcess * farExcess > 0; step *= 3)
        {
            if (near * Math.Sign(step) >= LineEnd)
            {
                return ValueAt(position = near);
            }

            (far, farExcess) = (near, nearExcess);
            near = Math.Clamp(near + step, -LineEnd, LineEnd);
            nearExcess = Excess(near);
        }

        // False position, with the Illinois rule against an end that never moves.
        for (int turn = 0; turn < 200 && Math.Abs(nearExcess) > 1e-10; turn++)
        {
            double next = near - (nearExcess * (near - far) / (nearExcess - farExcess)),
                nextExcess = Excess(next);
            (far, farExcess) = nextExcess * nearExcess < 0 ? (near, nearExcess) : (far, farExcess / 2);
            (near, nearExcess) = (next, nextExcess);
        }

        return ValueAt(position = near);
    }

    /// <summary>The probability of a value above <paramref name="value"/>.</summary>
    public virtual double Survival(double value) => value <= 0 ? 1 : TailsAt(Log(value)).Above;

    /// <summary>The part of the mean that comes from values above <paramref name="value"/>.</summary>
    public abstract double MeanAbove(double value);

    /// <summary>The mean of the value when it is capped at <paramref name="cap"/>.</summary>
    public double CappedMean(double cap) => 1 - MeanAbove(cap) + (cap * Survival(cap));

    protected abstract TailProbabilities TailsAt(double position);

    protected virtual double ValueAt(double position) => Exp(position);

    internal sealed record Constant : UnitMeanDistribution
    {
        public override double Quantile(double probability, bool isUpperTail, ref double position) => 1;

        public override double MeanAbove(double value) => Survival(value);

        protected override TailProbabilities TailsAt(double position) => position < 0 ? new(0, 1) : new(1, 0);
    }

    internal sealed record UnitGamma(double Shape) : UnitMeanDistribution
    {
        public override double Quantile(double probability, bool isUpperTail, ref double position) =>
            Shape == 1
                ? -Log(isUpperTail ? probability : 1 - probability)
                : base.Quantile(probability, isUpperTail, ref position);

        public override double MeanAbove(double value) => TailProbabilities.OfGamma(Shape + 1, Shape * value).Above;

        protected override TailProbabilities TailsAt(double position) =>
            TailProbabilities.OfGamma(Shape, Shape * Exp(position));
    }

    internal sealed record UnitLognormal(double Sigma) : UnitMeanDistribution
    {
        public override double MeanAbove(double value) =>
            value <= 0 ? 1 : TailProbabilities.OfNormal((Log(value) / Sigma) - (Sigma / 2)).Above;

        protected override TailProbabilities TailsAt(double position) =>
            TailProbabilities.OfNormal((position / Sigma) + (Sigma / 2));
    }

    internal sealed record UnitWeibull(double Shape) : UnitMeanDistribution
    {
        private readonly double logScale = -LogGamma(1 + (1 / Shape));

        public static double VarianceAt(double shape) =>
            Exp(LogGamma(1 + (2 / shape)) - (2 * LogGamma(1 + (1 / shape)))) - 1;

        public override double MeanAbove(double value) =>
            value <= 0 ? 1 : TailProbabilities.OfGamma(1 + (1 / Shape), HazardAt(Log(value))).Above;

        protected override TailProbabilities TailsAt(double position) =>
            TailProbabilities.OfGamma(1, HazardAt(position));

        private double HazardAt(double position) => Exp(Math.Clamp(Shape * (position - logScale), -600, 10));
    }

    /// <summary>What is left of a period at a random instant of an endless run of them, stretched to mean 1.</summary>
    /// <param name="Whole">The period's own distribution.</param>
    /// <param name="Mean">The mean of what is left, (1 + variance) / 2, before the stretching.</param>
    internal sealed record Remainder(UnitMeanDistribution Whole, double Mean) : UnitMeanDistribution
    {
        public override double MeanAbove(double value) => throw new NotSupportedException("It is only ever sampled.");

        protected override TailProbabilities TailsAt(double position)
        {
            double value = Mean * Exp(position),
                capped = value * Whole.Survival(value);
            return new(1 - Whole.MeanAbove(value) + capped, Math.Max(0, Whole.MeanAbove(value) - capped));
        }
    }

    /// <summary>Beta(A, B), stretched to mean 1.</summary>
    internal sealed record UnitBeta(double A, double B) : UnitMeanDistribution
    {
        private double Largest => (A + B) / A;

        public override double Survival(double value) => AboveWithShape(A, value);

        public override double MeanAbove(double value) => AboveWithShape(A + 1, value);

        protected override TailProbabilities TailsAt(double position) =>
            TailProbabilities.OfBeta(A, B, 1 / (1 + Exp(-position)), 1 / (1 + Exp(position)));

        protected override double ValueAt(double position) => Largest / (1 + Exp(-position));

        private double AboveWithShape(double a, double value) =>
            value <= 0 ? 1
            : value >= Largest ? 0
            : TailProbabilities.OfBeta(a, B, value / Largest, 1 - (value / Largest)).Above;
    }
}
