using AgentEpi.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace AgentEpi.Tests.Numerics;

public sealed class PortableMathTests
{
    [Fact]
    public void The_elementary_functions_agree_with_the_platform_to_the_last_few_bits()
    {
        var dice = new SplitMix(1);
        for (int draw = 0; draw < 20_000; draw++)
        {
            double x = (dice.Uniform() - 0.5) * 1_400,
                positive = Math.Exp(x),
                small = 0.001 + Math.Abs(x / 7);
            Assert.Equal(1, PortableMath.Exp(x) / positive, 1e-15);
            Assert.Equal(Math.Log(positive), PortableMath.Log(positive), 1e-15 * (1 + Math.Abs(x)));
            Assert.Equal(double.CosPi(2 * x), PortableMath.CosTurns(x), 1e-14);
            Assert.Equal(SpecialFunctions.GammaLn(small), PortableMath.LogGamma(small), 1e-12 * (1 + small));
        }
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(0.01)]
    [InlineData(0.5)]
    public void Quantiles_leave_their_probability_in_either_tail(double probability)
    {
        (UnitMeanDistribution Own, Func<double, double> Below)[] cases =
        [
            (new UnitMeanDistribution.UnitGamma(0.5), x => Gamma.CDF(0.5, 0.5, x)),
            (new UnitMeanDistribution.UnitGamma(400), x => Gamma.CDF(400, 400, x)),
            (new UnitMeanDistribution.UnitLognormal(1.5), x => LogNormal.CDF(-1.125, 1.5, x)),
            (new UnitMeanDistribution.UnitBeta(0.5, 3.5), x => Beta.CDF(0.5, 3.5, x / 8)),
        ];
        foreach (var (own, below) in cases)
        {
            Assert.Equal(1, (1 - below(own.Quantile(probability, isUpperTail: true))) / probability, 1e-5);
            Assert.Equal(probability, below(own.Quantile(probability, isUpperTail: false)), 1e-9);
        }
    }

    [Fact]
    public void Apportioning_is_exact_and_within_one_of_each_share()
    {
        double[] weights = [0.1, 0, 3, 2.2, 0.004, 7];

        int[] parts = Apportion.Among(1_001, weights);

        Assert.Equal(1_001, parts.Sum());
        Assert.All(parts.Zip(weights), part => Assert.Equal(1_001 * part.Second / weights.Sum(), part.First, 0.999));
    }
}
