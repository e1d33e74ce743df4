using AgentEpi.Deterministic;
using AgentEpi.Deterministic.Renewal;
using AgentEpi.Scenarios;
using static AgentEpi.Tests.Deterministic.KnownCourses;
using static AgentEpi.Tests.Deterministic.Solving;

namespace AgentEpi.Tests.Deterministic;

/// <summary>The models are Keeling and Rohani's, and the values are from another ODE solver.</summary>
public sealed class BirthTwinTests
{
    [Fact]
    public void SIR_with_births_swings_towards_its_equilibrium()
    {
        var scenario = AmongAMillion(
            21_900,
            """
            population.lifespan = 25_550
            initial = { infectious = 100, recovered = 899_900 }
            disease = { beta = 1.4246575342465753, infectious = 7 }
            """
        );

        Assert.All([DeterministicTwin.Solve(scenario), RenewalSolver.Solve(scenario, SpreadRates.Of(scenario))], twin =>
        {
            Near(469.36, twin.PeakInfectious, 1e-4);
            Assert.Equal(471, twin.PeakDay, 0.5);
            Near(248.81, twin.Curves[Series.Infectious][^1], 1e-4);
            Near(100 + twin.Curves[Series.NewInfections].ToArray().Sum(), twin.FinalSize, 1e-4);
        });
    }

    [Fact]
    public void SIS_settles_at_its_equilibrium_having_infected_everyone()
    {
        var scenario = AmongAMillion(
            100,
            "initial.infectious = 1\ndisease = { beta = 1.4247, infectious = 7, immunity = 0 }"
        );
        var twin = DeterministicTwin.Solve(scenario);

        Assert.Equal(899_730, twin.Curves[Series.Infectious][^1], 5.0);
        Assert.Equal(899_730, ClosedForms.Of(scenario).Endemic!.Infectious, 5.0);
        Near(1e6, twin.FinalSize, 1e-6);
    }

    [Fact]
    public void Seasonal_measles_comes_every_second_year()
    {
        var cases = DeterministicTwin
            .Solve(
                Scenario.Parse(
                    """
                    days = 21_900
                    population = { size = 17_000_000, lifespan = 18_250 }
                    initial = { exposed = 1700, infectious = 1700, recovered = 15_996_600 }
                    disease = { beta = 3.4, latent = 8, infectious = 5 }
                    intervention = [{ type = "seasonal", amplitude = 0.1, peak_day = 0, period = 365 }]
                    """
                )
            )
            .Curves[Series.Infectious]
            .ToArray();

        Near(3.9751e-4, cases[^731..^366].Max() / 17e6, 1e-3);
        Near(8.9760e-4, cases[^366..].Max() / 17e6, 1e-3);
    }

    [Fact]
    public void Carriers_have_the_known_R0_and_equilibrium()
    {
        var scenario = AmongAMillion(36_500, $"initial = {{ infectious = 500, recovered = 880_000 }}\n{Carriers}");
        var (theory, twin) = (ClosedForms.Of(scenario), DeterministicTwin.Solve(scenario));

        Assert.Equal(9.5792, theory.R0, 5e-5);
        Assert.Equal(104_393, theory.Endemic!.Susceptible, 0.5);
        Assert.Equal(490.47, theory.Endemic.Stages[0].People, 0.005);
        Assert.Equal(18_600, theory.Endemic.Stages[1].People, 0.5);
        Near(18_600, twin.Curves["carrier"][^1], 1e-3);
    }

    [Fact]
    public void The_places_of_the_dead_are_filled_and_new_deaths_are_the_diseases_alone()
    {
        var curves = DeterministicTwin
            .Solve(
                AmongAMillion(
                    100,
                    """
                    population.lifespan = 50
                    initial.infectious = 1000
                    disease.r0 = 0
                    [[stage]]
                    name = "ill"
                    duration = { mean = 10, distribution = "fixed" }
                    infectiousness = 1
                    next = "dead"
                    """
                )
            )
            .Curves;

        Near(1000 * Math.Exp(-10.0 / 50), curves[Series.NewDeaths].ToArray().Sum(), 1e-5);
        Near(1000 * Math.Exp(-100.0 / 50), curves[Series.Dead][^1], 1e-5);
        PeopleAreConserved(curves, 1e6);
    }
}
