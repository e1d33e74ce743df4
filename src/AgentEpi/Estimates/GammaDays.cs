using MathNet.Numerics;

namespace AgentEpi.Estimates;

/// <summary>A gamma-distributed length of time, from which probabilities of whole days are taken.</summary>
internal readonly struct GammaDays(double mean, double deviation)
{
    private readonly double shape = Math.Pow(mean / deviation, 2);

    private double Scale => mean / shape;

    /// <summary>The probability that it is longer than so many days.</summary>
    public double Tail(double days) => Tail(shape, days);

    /// <summary>The mean of what is left of it after so many days, counting 0 where it is over.</summary>
    public double MeanExcess(double days) => (shape * Scale * Tail(shape + 1, days)) - (days * Tail(shape, days));

    private double Tail(double ofShape, double days) =>
        days <= 0 ? 1 : SpecialFunctions.GammaUpperRegularized(ofShape, days / Scale);
}
