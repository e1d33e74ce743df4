using System.Globalization;
using AgentEpi.Numerics;

namespace AgentEpi.Scenarios.Uncertainty;

/// <summary>What is believed about one number.</summary>
internal abstract record Prior
{
    /// <summary>The value that has this share of the prior below it.</summary>
    /// <param name="share">From 0 to 1.</param>
    /// <param name="isWhole">Whether the key takes only whole numbers.</param>
    public abstract double Quantile(double share, bool isWhole);

    /// <summary>Keeps the digits that a table shows, so that <c>--set</c> with those replays the replicate.</summary>
    protected static double AsWritten(double value) =>
        double.Parse(value.ToString("G12", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    internal sealed record Uniform(double Low, double High) : Prior
    {
        // Rounding would give each end half the weight of the numbers between them.
        public override double Quantile(double share, bool isWhole) =>
            isWhole
                ? Math.Min(Math.Floor(High), Math.Ceiling(Low) + Math.Floor(share * WholeNumbers))
                : Math.Clamp(AsWritten(Low + (share * (High - Low))), Low, High);

        public double WholeNumbers => Math.Floor(High) - Math.Ceiling(Low) + 1;

        public override string ToString() => FormattableString.Invariant($"uniform from {Low} to {High}");
    }

    /// <summary>A normal, lognormal, gamma or beta distribution, cut off at <paramref name="Low"/> and above.</summary>
    internal sealed record Shaped(string Family, double Mean, double Sd, double Low, double High) : Prior
    {
        /// <summary>
        /// The share left out at each end. It gives the prior a range, which either fits the key or does not, so a
        /// scenario is never refused at one seed and taken at another.
        /// </summary>
        public const double Tail = 1e-4;

        // A normal's quantile is the logarithm of a lognormal's.
        private readonly UnitMeanDistribution shape = Family switch
        {
            "normal" => new UnitMeanDistribution.UnitLognormal(1),
            "lognormal" => new UnitMeanDistribution.UnitLognormal(
                Math.Sqrt(PortableMath.Log(1 + (Sd * Sd / (Mean * Mean))))
            ),
            "gamma" => new UnitMeanDistribution.UnitGamma(Mean * Mean / (Sd * Sd)),
            _ => new UnitMeanDistribution.UnitBeta(Mean * BetaWeight(Mean, Sd), (1 - Mean) * BetaWeight(Mean, Sd)),
        };

        /// <summary>The share of the whole distribution that the cuts keep.</summary>
        public double ShareKept => Last - First;

        private double First => Math.Max(Tail, double.IsFinite(Low) ? ShareBelow(Low) : 0);

        private double Last => Math.Min(1 - Tail, double.IsFinite(High) ? ShareBelow(High) : 1);

        public override double Quantile(double share, bool isWhole)
        {
            double below = First + (share * ShareKept),
                unit = shape.Quantile(Math.Min(below, 1 - below), isUpperTail: below > 0.5),
                value = Family == "normal" ? Mean + (Sd * (PortableMath.Log(unit) + 0.5)) : Mean * unit;
            return isWhole
                ? Math.Min(Math.Max(Math.Round(value), Math.Ceiling(Low)), Math.Floor(High))
                : Math.Clamp(AsWritten(value), Low, High);
        }

        public override string ToString() =>
            FormattableString.Invariant($"{Family} with mean {Mean} and sd {Sd}")
            + (double.IsFinite(Low) ? FormattableString.Invariant($", from {Low}") : "")
            + (double.IsFinite(High) ? FormattableString.Invariant($", up to {High}") : "");

        private static double BetaWeight(double mean, double sd) => (mean * (1 - mean) / (sd * sd)) - 1;

        private double ShareBelow(double value) =>
            Family == "normal"
                ? TailProbabilities.OfNormal(Math.Clamp((value - Mean) / Sd, -30, 30)).Below
                : 1 - shape.Survival(value / Mean);
    }
}
