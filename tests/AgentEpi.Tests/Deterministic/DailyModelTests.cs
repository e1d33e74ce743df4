using AgentEpi.Deterministic;
using AgentEpi.Scenarios;
using AgentEpi.Validation;
using static AgentEpi.Tests.Deterministic.Solving;

namespace AgentEpi.Tests.Deterministic;

public sealed class DailyModelTests
{
    [Fact]
    public void There_is_a_daily_model_only_where_one_is_asked_for() =>
        Assert.Null(DailyModels.Solve(ValidationRuns.Reference("")));

    [Fact]
    public void A_step_uses_the_state_and_contacts_of_the_day_before()
    {
        var scenario = ValidationRuns.Reference(
            """
            initial = { exposed = 300, infectious = 1_000 }
            disease = { beta = 0.5, death_rate = 0.01 }
            intervention = [{ type = 'contacts', day = 1, factor = 0 }]
            """
        );

        var curves = DailyModels.Solve(scenario, new DailyModel(RemovesAfterDelay: false, History: []));

        Near(0.5 * 1_000 * 0.9987, curves[Series.NewInfections][1], 1e-12);
        Near(1_000 + 100 - 200 - 10, curves[Series.Infectious][1], 1e-12);
        Near(10, curves[Series.Dead][1], 1e-12);
        Assert.Equal(0, curves[Series.NewInfections][2]);
    }

    [Fact]
    public void A_delay_between_two_days_is_shared_between_them()
    {
        var curves = DailyModels.Solve(
            ValidationRuns.Reference(
                "days = 4\ndisease = { r0 = 0, latent = 0, infectious = 2.25 }\ndaily.removal = 'delay'"
            )
        )!;

        Assert.Equal([100, 100, 25, 0, 0], curves[Series.Infectious].ToArray());
    }

    [Theory]
    [InlineData("rate")]
    [InlineData("delay")]
    public void Rates_above_one_a_day_and_later_deaths_lose_nobody(string removal)
    {
        var curves = DailyModels.Solve(
            ValidationRuns.Reference(
                $$"""
                disease = { r0 = 30, latent = 0.2, infectious = 0.5 }
                severity = { death = 0.1, to_death = 4 }
                daily.removal = '{{removal}}'
                """
            )
        )!;

        PeopleAreConserved(curves, 1e6);
        Near(0.1 * (1e6 - curves[Series.Susceptible][^1]), curves[Series.Dead][^1], 1e-9);
    }

    [Fact]
    public void What_a_daily_model_leaves_out_is_named()
    {
        var scenario = ValidationRuns.Reference(
            """
            disease.immunity = 100
            intervention = [{ type = 'contacts', day = 9, factor = 0.5 }, { type = 'vaccination', coverage = 0.1 }]
            """
        );

        Assert.Equal(["waning immunity", "\"vaccination\""], DailyModels.LeftOut(scenario));
    }
}
