using AgentEpi.Deterministic;
using AgentEpi.Numerics;
using AgentEpi.Validation;
using static AgentEpi.Tests.Deterministic.Solving;

namespace AgentEpi.Tests.Deterministic;

public sealed class ClosedFormTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(-1e-12, -1.000000000001e-12)]
    [InlineData(-0.2, -0.2591711018190737)]
    [InlineData(-0.36, -0.8060843159708174)]
    public void Lambert_W_agrees_with_SciPy(double x, double w) => Near(w, Roots.LambertW(x), 1e-12);

    [Theory]
    [InlineData("initial = { exposed = 50_000, recovered = 200_000 }")]
    [InlineData("initial.exposed = 50_000\ndisease.r0 = 0.7")]
    [InlineData("disease = { r0 = 40, death_rate = 0.1 }")]
    public void The_final_size_and_the_peak_hold_from_any_start(string changes)
    {
        var scenario = ValidationRuns.Reference($"days = 900\n{changes}").With("disease.latent", 0);
        var (theory, twin) = (ClosedForms.Of(scenario), DeterministicTwin.Solve(scenario));

        Near(twin.FinalSize, theory.FinalShare * 1e6, 1e-7);
        Near(twin.PeakInfectious, theory.PeakInfectious!.Value, 1e-7);
    }

    [Theory]
    [InlineData(2.5)]
    [InlineData(0.6)]
    public void The_growth_of_SEIR_is_the_root_of_its_quadratic(double r0)
    {
        const double Onset = 1.0 / 3,
            Recovery = 1.0 / 5;
        double expected =
            (Math.Sqrt(Math.Pow(Onset - Recovery, 2) + (4 * r0 * Onset * Recovery)) - Onset - Recovery) / 2;

        var theory = ClosedForms.Of(ValidationRuns.Reference("").With("disease.r0", r0));

        Near(expected, theory.GrowthRatePerDay!.Value, 1e-9);
        Assert.Equal(r0 > 1, theory.DoublingDays is not null);
        Assert.Null(theory.PeakInfectious);
    }

    [Fact]
    public void Cases_that_do_not_transmit_add_to_extinction()
    {
        // Half infect nobody, and the rest a geometric number with mean 5: q = 1/2 + 1/2 × 1 / (6 − 5q).
        var theory = ClosedForms.Of(
            ValidationRuns.Reference(
                "initial.exposed = 2\nseverity = { asymptomatic = 0.5, asymptomatic_infectiousness = 0 }"
            )
        );

        Assert.Equal(0.7, theory.ExtinctionFromOneCase, 1e-6);
        Assert.Equal(0.49, theory.Extinction, 1e-6);
    }
}
