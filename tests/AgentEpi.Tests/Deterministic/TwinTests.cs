using AgentEpi.Deterministic;
using AgentEpi.Scenarios;
using AgentEpi.Validation;
using static AgentEpi.Tests.Deterministic.Solving;

namespace AgentEpi.Tests.Deterministic;

public sealed class TwinTests
{
    private const string Homes = """
        layer = [
          { type = 'household', name = 'home', share = 0.4, sizes = [0, 0, 1] },
          { type = 'community', share = 0.6 },
        ]

        """;

    [Fact]
    public void Imports_on_day_0_are_initial_cases_and_are_reported_like_any_others()
    {
        var twin = Twin(
            """
            initial = { exposed = 0, infectious = 100_000, recovered = 400_000 }
            disease = { r0 = 0, latent = 0 }
            reporting.fraction = 0.5
            intervention = [{ type = 'import', cases = 1_000 }, { type = 'import', day = 3, cases = 1_000 }]
            """
        );

        var curves = twin.Curves;
        Assert.Equal(0, curves[Series.NewInfections][0]);
        Near(100_500, curves[Series.Infectious][0], 1e-9);
        Near(50_250, curves[Series.Reported][0], 1e-9);
        Near(499.5, curves[Series.NewInfections][3], 1e-9);
        Near(100_999.5, twin.FinalSize, 1e-9);
    }

    [Fact]
    public void A_dose_given_to_someone_immune_is_wasted_even_if_the_immunity_wanes()
    {
        var twin = Twin(
            """
            initial = { exposed = 0, recovered = 1_000_000 }
            disease.immunity = 20
            intervention = [{ type = 'vaccination', doses_per_day = 25_000, efficacy = 0.8 }]
            """
        );

        // A dose on day t finds someone susceptible with probability 1 − exp(−t / 20), and the doses take 40 days.
        Near(0.8 * 25_000 * (40 - (20 * (1 - Math.Exp(-2)))), twin.Curves[Series.Vaccinated][^1], 1e-4);
    }

    [Fact]
    public void The_final_size_counts_each_person_once()
    {
        var twin = Twin("days = 600\ndisease.immunity = 30");

        Assert.True(twin.Curves[Series.NewInfections].ToArray().Sum() > 5e6);
        Near(1e6, twin.FinalSize, 1e-6);
    }

    [Fact]
    public void Isolation_and_a_cap_lower_Rt_and_the_final_size_as_a_lower_R0_would()
    {
        var twin = Twin(
            """
            days = 600
            disease.r0 = 6
            intervention = [{ type = 'isolation', probability = 0.8, delay = 5 }, { type = 'cap', limit = 0.5 }]
            """
        );

        Near(6 * 0.5 * (1 - (0.8 / 2)), twin.Rt[0], 2e-4);
        Near(Twin("days = 600\ndisease.r0 = 1.8").FinalSize, twin.FinalSize, 1e-4);
    }

    [Fact]
    public void Rt_starts_at_R0_and_passes_1_at_the_herd_immunity_that_the_disease_induces()
    {
        var twin = Twin(PopulationChecks.ActivityClasses);

        int day = Array.FindIndex(twin.Rt, rt => rt < 1);
        var susceptible = twin.Curves[Series.Susceptible];
        double past = (1 - twin.Rt[day]) / (twin.Rt[day - 1] - twin.Rt[day]);
        Near(2.5, twin.Rt[0], 2e-4);
        Near(0.463, 1 - ((susceptible[day] + (past * (susceptible[day - 1] - susceptible[day]))) / 1e6), 2e-3);
        Near(2.5, Twin(PopulationChecks.AgeBands).Rt[0], 2e-4);
    }

    [Fact]
    public void The_contact_factor_counts_a_contact_if_either_party_is_in_scope()
    {
        var twin = Twin(
            """
            population.ages = [[0, 20], [20, 80]]
            intervention = [{ type = 'contacts', day = 5, factor = 0.5, ages = '0-19' }]
            """
        );

        Assert.Equal(1, twin.ContactFactor[4], 1e-12);
        Assert.Equal(1 - (0.5 * (1 - (0.8 * 0.8))), twin.ContactFactor[5], 1e-12);
    }

    [Fact]
    public void The_controller_holds_Rt_at_its_target_until_the_susceptible_run_out()
    {
        var twin = DeterministicTwin.Solve(Scenario.Load("boarding-school-cap"));

        Assert.All(twin.Rt[4..14], rt => Assert.Equal(1, rt, 1e-6));
        Assert.All(twin.Curves[Series.Infectious][4..14].ToArray(), cases => Assert.Equal(100, cases, 0.01));
        Assert.Equal(1, twin.ContactFactor[15]);
        Assert.Equal(3.99, twin.PeakDay, 0.01);
    }

    [Fact]
    public void A_stand_in_needs_no_agents_and_counts_a_layer_by_its_share()
    {
        var twin = Twin(
            Homes
                + """
                population.size = 2e9
                intervention = [{ type = 'contacts', day = 80, factor = 0.5, layer = 'home' }]
                """
        );
        var homogeneous = Twin("population.size = 2e9\nintervention = [{ type = 'contacts', day = 80, factor = 0.8 }]");

        Assert.True(twin.IsHomogeneousStandIn);
        Assert.False(homogeneous.IsHomogeneousStandIn);
        Assert.NotEqual(homogeneous.Label, twin.Label);
        SameCurves(homogeneous.Curves, twin.Curves, 1e-7);
    }

    [Fact]
    public void A_stand_in_ignores_who_meets_whom_and_gives_severity_at_the_average()
    {
        var twin = Twin(
            Homes + PopulationChecks.AgeBands + PopulationChecks.ActivityClasses + "severity.death = [0, 0, 0.1, 0.5]"
        );

        SameCurves(Twin("severity.death = 0.117").Curves, twin.Curves, 1e-3);
    }

    [Fact]
    public void A_layer_with_a_rate_gives_the_stand_in_its_R0()
    {
        var scenario = Scenario.Parse(
            """
            days = 300
            population.size = 1_000
            initial.infectious = 1
            disease.infectious = 5
            layer = [{ type = 'household', sizes = [0, 0, 0, 1], rate = 0.4 }]
            """
        );

        Assert.Equal(2, DeterministicTwin.Solve(scenario).R0, 1e-9);
    }

    [Fact]
    public void Regions_without_travel_are_outbreaks_of_their_own()
    {
        var twin = Twin(
            """
            initial.region = 'a'
            travel.share = 0
            region = [{ name = 'a', size = 300_000 }, { name = 'b', size = 700_000 }]
            """
        );

        SameCurves(Twin("population.size = 300_000").Curves, twin.ByRegion[0], 1e-3);
        Assert.Equal(700_000, twin.ByRegion[1][Series.Susceptible][^1]);
        Assert.Empty(twin.ByAge);
    }
}
