using AgentEpi.Deterministic;
using AgentEpi.Deterministic.Ode;
using AgentEpi.Deterministic.Renewal;
using AgentEpi.Scenarios;
using static AgentEpi.Tests.Deterministic.KnownCourses;
using static AgentEpi.Tests.Deterministic.Solving;

namespace AgentEpi.Tests.Deterministic;

public sealed class StageTwinTests
{
    // Some recover before they are infectious, two ways lead to one stage, and a relapse follows a quiet stage.
    private const string Tangled = """
        initial = { exposed = 300, infectious = 200, recovered = 50_000 }
        disease.r0 = 3
        reporting = { fraction = 0.4, delay = 2 }
        stage = [
          { name = "latent", duration = 2, next = { unwell = 0.5, mild = 0.3, recovered = 0.2 } },
          { name = "unwell", duration = 1, symptoms = true, next = { ill = 0.9, dead = 0.1 } },
          { name = "mild", duration = 3, infectiousness = 0.5, next = { ill = 0.2, susceptible = 0.3, quiet = 0.5 } },
          { name = "ill", duration = { mean = 4, shape = 2 }, infectiousness = 1, symptoms = true, next = "quiet" },
          { name = "quiet", duration = 5, next = { relapse = 0.3, hospital = 0.3, recovered = 0.4 } },
          { name = "relapse", duration = 2, infectiousness = 2, next = "hospital" },
          { name = "hospital", duration = 6, next = { dead = 0.3, recovered = 0.7 } },
        ]
        """;

    [Fact]
    public void Ebola_has_the_published_parts_of_R0_and_their_growth_and_extinction()
    {
        var theory = ClosedForms.Of(AmongAMillion(100, $"initial.infectious = 1\n{Ebola}"));

        Assert.Equal(2.694, theory.R0, 5e-4);
        Assert.Equal(
            [("ill", 0.499), ("hospital", 0.424), ("funeral", 1.771)],
            theory.R0ByStage.Select(part => (part.Name, Math.Round(part.R0, 3)))
        );
        Assert.Equal(0.06828, theory.GrowthRatePerDay!.Value, 5e-6);
        Assert.Equal(0.2942, theory.Extinction, 5e-5);
        Assert.Null(theory.Endemic);
    }

    [Fact]
    public void Ebola_grows_and_ends_as_theory_says_and_kills_81_per_cent()
    {
        var scenario = AmongAMillion(900, $"initial.infectious = 1\n{Ebola}");
        var twin = DeterministicTwin.Solve(scenario);

        Near(0.06828, Math.Log(twin.Curves["new_funeral"][61] / twin.Curves["new_funeral"][60]), 1e-3);
        Near(1e6 * ClosedForms.Of(scenario).FinalShare, twin.FinalSize, 1e-6);
        Near(0.81 * twin.FinalSize, twin.Curves[Series.Dead][^1], 1e-6);
        Near(0.8 * 4.676 * twin.FinalSize, twin.Curves[Series.Hospital].ToArray().Sum(), 1e-5);
    }

    [Theory]
    [InlineData("")]
    [InlineData("disease.immunity = 30\nvariant = { day = 30, immune_escape = 0.5 }")]
    [InlineData(
        "intervention = [{ type = 'isolation', probability = 0.5, delay = 2 }, { type = 'tracing', probability = 0.5 }]"
    )]
    public void SEIR_as_stages_has_the_bits_of_the_shorthand(string more)
    {
        string common = $"initial = {{ exposed = 50, infectious = 20 }}\ndisease.r0 = 2.5\n{more}\n";
        var shorthand = DeterministicTwin.Solve(
            AmongAMillion(100, $"{common}disease.latent = 3\ndisease.infectious = 5")
        );
        var stages = DeterministicTwin.Solve(
            AmongAMillion(
                100,
                common
                    + """
                    stage = [
                      { name = "latent", duration = 3, next = "ill" },
                      { name = "ill", duration = 5, infectiousness = 1, symptoms = true, next = "recovered" },
                    ]
                    """
            )
        );

        Assert.All(shorthand.Curves.Columns, series => Assert.Equal(shorthand.Curves[series], stages.Curves[series]));
        Assert.Equal(shorthand.Curves[Series.Infectious], stages.Curves["ill"]);
        Assert.Equal(shorthand.Rt, stages.Rt);
    }

    [Theory]
    [InlineData("")]
    [InlineData("disease.immunity = 0")]
    [InlineData("population.lifespan = 60")]
    [InlineData("population.lifespan = 60\ndisease.immunity = { mean = 20, shape = 3 }")]
    public void The_two_solvers_agree_on_a_tangled_course_and_keep_everyone(string more)
    {
        var scenario = AmongAMillion(150, $"{more}\n{Tangled}");
        var spread = SpreadRates.Of(scenario);

        var (ode, renewal) = (OdeSolver.Solve(scenario, spread), RenewalSolver.Solve(scenario, spread));

        SameCurves(ode.Curves, renewal.Curves, 1e-3);
        Near(ode.FinalSize, renewal.FinalSize, 3e-4);
        PeopleAreConserved(ode.Curves, 1e6);
        PeopleAreConserved(renewal.Curves, 1e6);
    }

    [Fact]
    public void Closing_a_layer_takes_away_what_each_stage_transmits_there()
    {
        var scenario = AmongAMillion(
            400,
            """
            initial.exposed = 1
            disease.beta = 1
            layer = [
              { type = "community", name = "town", share = 0.5 },
              { type = "community", name = "ward", share = 0.5 },
            ]
            stage = [
              { name = "ill", duration = 4, infectiousness = { town = 1 }, next = "hospital" },
              { name = "hospital", duration = 6, infectiousness = { ward = 2 }, next = "recovered" },
            ]
            intervention = [{ type = "contacts", day = 0, factor = 0, layers = ["ward"] }]
            """
        );
        var spread = SpreadRates.Of(scenario);

        Assert.Equal(2 + 6, spread.R0, 1e-9);
        Assert.All([OdeSolver.Solve(scenario, spread), RenewalSolver.Solve(scenario, spread)], twin =>
        {
            Near(2, twin.Rt[0], 1e-5);
            Near(796_812, twin.FinalSize, 3e-4);
        });
    }

    [Fact]
    public void Nobody_loses_immunity_before_leaving_hospital()
    {
        var twin = DeterministicTwin
            .Solve(
                AmongAMillion(
                    120,
                    """
                    initial.infectious = 100_000
                    disease = { r0 = 3, infectious = 5, immunity = 10 }
                    severity = { hospital = 1, hospital_stay = { mean = 30, distribution = "fixed" } }
                    """
                )
            )
            .Curves;

        Near(twin[Series.Recovered][29], twin[Series.Hospital][29], 1e-9);
        Assert.All(Enumerable.Range(0, 121), day =>
            Assert.True(twin[Series.Hospital][day] <= twin[Series.Recovered][day] + 1e-6)
        );
        Assert.True(twin[Series.Susceptible][60] > twin[Series.Susceptible][30]);
    }

    [Fact]
    public void Susceptibility_thins_contacts_and_is_part_of_R0()
    {
        var twin = DeterministicTwin.Solve(
            AmongAMillion(
                400,
                """
                population.ages = [[0, 1], [20, 1]]
                population.susceptibility = [0.2, 1]
                initial.infectious = 1
                disease = { beta = 1, infectious = 5 }
                """
            )
        );

        // The force F solves F = 2.5 (2 − e^(−0.2 F) − e^(−F)).
        double force = 5;
        for (int turn = 0; turn < 100; turn++)
        {
            force = 2.5 * (2 - Math.Exp(-0.2 * force) - Math.Exp(-force));
        }

        Near(3, twin.R0, 1e-6);
        Near(3, twin.Rt[0], 1e-5);
        Near(500_000 * Math.Exp(-0.2 * force), twin.ByAge[0][Series.Susceptible][^1], 3e-4);
    }

    [Theory]
    [InlineData("watch = 'funeral'", "funeral", 1)]
    [InlineData("watch = 'E'", "E", 1)]
    [InlineData("watch = 'reported'", "reported", 1)]
    [InlineData("watch = 'new_reported', over = 7", "new_reported", 7)]
    public void A_trigger_acts_on_the_day_when_its_series_reaches_the_level(string watch, string column, int days)
    {
        var twin = DeterministicTwin.Solve(
            AmongAMillion(
                150,
                $$"""
                initial.infectious = 10
                reporting = { fraction = 0.5, delay = 3 }
                intervention = [{ type = "trigger", {{watch}}, on = 200, off = 1, factor = 0.9 }]
                {{Ebola}}
                """
            )
        );

        int reached = Enumerable
            .Range(days, 140)
            .First(day => twin.Curves[column][(day + 1 - days)..(day + 1)].ToArray().Sum() >= 200);
        Assert.Equal(reached, Array.FindIndex(twin.ContactFactor, factor => factor < 0.95));
    }

    [Fact]
    public void A_daily_model_follows_one_infectious_stage_and_refuses_more()
    {
        var euler = new DailyModel(RemovesAfterDelay: false, History: []);
        var curves = DailyModels.Solve(
            AmongAMillion(
                1,
                """
                initial.infectious = 1000
                disease.r0 = 2
                stage = [{ name = "ill", duration = 4, infectiousness = 3, next = { dead = 0.1, recovered = 0.9 } }]
                """
            ),
            euler
        );

        Assert.Equal(1000 + 499.5 - 250, curves["ill"][1], 1e-9);
        Assert.Equal(25, curves[Series.Dead][1], 1e-9);
        Assert.Equal(225, curves[Series.Recovered][1], 1e-9);
        Assert.Throws<BadInputException>(() =>
            DailyModels.Solve(AmongAMillion(9, $"initial.exposed = 1\n{Ebola}"), euler)
        );
    }
}
