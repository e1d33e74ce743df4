using AgentEpi.Fitting;
using AgentEpi.Fitting.Problems;
using AgentEpi.Scenarios;
using MathNet.Numerics.Distributions;

namespace AgentEpi.Tests.Fitting.Problems;

public class LossTests
{
    private static readonly FitTarget Data = new(Series.Infectious, "", [1, 2, 4], [0, 10, 30], Weight: 2);
    private static readonly double[] Near = [1, 12, 26],
        Far = [3, 5, 50];

    [Fact]
    public void Squares_and_relative_errors_are_weighted_sums()
    {
        Assert.Equal(2 * (1 + 4 + 16), new Loss(LossKind.Squares, [Data]).Of(Near));
        Assert.Equal(2 * (1 + 2 + 4) / 40.0, new Loss(LossKind.RelativeL1, [Data]).Of(Near), 1e-12);
    }

    [Fact]
    public void Deviances_differ_as_twice_the_log_likelihoods_do()
    {
        static double Gap(Func<double, int, double> logLikelihood) =>
            2
            * Data.Weight
            * Data.Values.Select(
                    (count, day) => logLikelihood(Near[day], (int)count) - logLikelihood(Far[day], (int)count)
                )
                .Sum();
        var (poisson, binomial) = (
            new Loss(LossKind.Poisson, [Data]),
            new Loss(LossKind.NegativeBinomial, [Data], [3])
        );

        Assert.Equal(Gap(Poisson.PMFLn), poisson.Of(Far) - poisson.Of(Near), 1e-2);
        Assert.Equal(
            Gap((mean, count) => NegativeBinomial.PMFLn(3, 3 / (3 + mean), count)),
            binomial.Of(Far) - binomial.Of(Near),
            1e-2
        );
    }

    [Fact]
    public void Likelihoods_take_a_running_totals_rises_and_a_correction_cancels_the_latest()
    {
        var total = new FitTarget(Series.Reported, "", [0, 1, 2, 3, 6], [2, 5, 9, 4, 10]);

        Assert.Equal([2, 2, 0, 0, 6], new Loss(LossKind.Poisson, [total]).Observed);
        Assert.Equal(total.Values, new Loss(LossKind.Squares, [total]).Observed);
    }
}
