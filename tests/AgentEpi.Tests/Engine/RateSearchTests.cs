using AgentEpi.Deterministic;
using AgentEpi.Engine.Rates;
using AgentEpi.Ensembles.Trees;
using AgentEpi.Scenarios;

namespace AgentEpi.Tests.Engine;

public sealed class RateSearchTests
{
    private const string Seir = """
        disease.latent = { mean = 2, distribution = 'gamma', shape = 4 }
        disease.infectious = { mean = 3, distribution = 'gamma', shape = 4 }

        """;

    private const string Households = """
        layer = [{ type = 'household', sizes = [0.2, 0.3, 0.2, 0.3], share = 0.5 }, { type = 'community', share = 0.5 }]

        """;

    private const string Network = "layer = [{ type = 'network', model = 'random', degree = 5 }]\n";

    private const string Stages = """
        [[stage]]
        name = 'latent'
        duration = { mean = 2, distribution = 'fixed' }
        next = 'early'
        [[stage]]
        name = 'early'
        duration = 1
        infectiousness = 2
        next = { late = 0.6, recovered = 0.4 }
        [[stage]]
        name = 'late'
        duration = { mean = 3, distribution = 'weibull', shape = 3 }
        infectiousness = { household = 1, community = 0.2 }
        next = 'recovered'
        """;

    [Long]
    [Theory]
    [InlineData(Seir)]
    [InlineData(Seir + Network)]
    [InlineData(Households + Stages)]
    public void Runs_of_other_models_measure_it_too(string model) =>
        A_run_measures_the_realised_R0_that_it_was_given(50_000, model);

    [Theory]
    [InlineData(15_000, Seir + Households)]
    [InlineData(200, Seir + "layer = [{ type = 'network', model = 'small_world', degree = 12 }]")]
    public void A_run_measures_the_realised_R0_that_it_was_given(int size, string model)
    {
        var scenario = Parse($"population.size = {size}\ndisease.realised_r0 = 2.4\n{model}");
        var trees = new TreeStatistics(scenario);

        scenario.Run(10_000 / trees.MostEarlyCases, tree: true).ForEach(trees.Add);

        Assert.InRange(trees.RealisedR0Error, 0, 0.025);
        Assert.Equal(2.4, trees.RealisedR0, 4 * trees.RealisedR0Error);
    }

    [Theory]
    [InlineData(Seir)]
    [InlineData(Seir + Households)]
    [InlineData(Seir + Network)]
    [InlineData(Households + Stages)]
    public void The_agents_double_in_the_time_that_they_were_given(string model)
    {
        var scenario = Parse($"population.size = 500_000\ndisease.doubling_time = 5\n{model}").With("days", 35);

        var replicates = scenario.Run(200);

        // Some 10,000 cases in the first stretch give the time a standard error of about 0.03 days.
        double Cases(int day) =>
            replicates.Sum(r => r.Curves[Series.Susceptible][day - 5] - r.Curves[Series.Susceptible][day]);
        Assert.Equal(5, 15 / Math.Log2(Cases(35) / Cases(20)), 0.12);
    }

    [Fact]
    public void An_SEIR_model_gets_the_R0_of_Lotkas_equation()
    {
        var scenario = Parse("population.size = 1e6\ndisease = { doubling_time = 5, latent = 3, infectious = 4 }");

        double growth = Math.Log(2) / 5;
        Assert.Equal((1 + (3 * growth)) * (1 + (4 * growth)), DeterministicTwin.Solve(scenario).R0, 1e-6);
    }

    [Fact]
    public void A_regular_network_gets_the_rate_at_which_three_edges_pass_on_the_realised_R0()
    {
        var scenario = Parse(
            "population.size = 1e5\ndisease = { realized_r0 = 1.5, infectious = 5 }\n"
                + Network.Replace("'random', degree = 5", "'regular', degree = 4")
        );

        // Half the edges transmit when each has the rate of recovery. The grid of rates is straight between points.
        Assert.Equal(4 * 0.2, Beta(scenario), 0.006);
    }

    [Fact]
    public void The_homogeneous_stand_in_doubles_in_the_same_time()
    {
        var twin = DeterministicTwin.Solve(
            Parse("population.size = 2e9\ndisease.doubling_time = 5\n" + Seir + Households)
        );

        Assert.Equal(4, twin.Curves[Series.Infectious][40] / twin.Curves[Series.Infectious][30], 0.01);
        Assert.Equal("Homogeneous curve, same doubling time", twin.Label);
    }

    [Theory]
    [InlineData(50_000)]
    [InlineData(100)]
    public void The_rate_does_not_depend_on_measures_replicates_or_earlier_searches(int size)
    {
        string toml = $"population.size = {size}\ndisease.realised_r0 = 1.5\n{Seir}{Households}";
        var other = Parse("replicates = 7\nintervention = [{ type = 'contacts', day = 0, factor = 0.1 }]\n" + toml);

        Assert.True(Beta(other.With("disease.realised_r0", 1.7)) > Beta(other));
        Assert.Equal(Beta(Parse(toml)), Beta(other));
    }

    [Fact]
    public void Setting_one_way_to_give_the_rate_displaces_the_other()
    {
        var scenario = Outbreaks.Reference("disease.doubling_time=5");

        Assert.Null(scenario.Disease.R0);
        Assert.Equal(3, DeterministicTwin.Solve(scenario.With("disease.realized_r0", 3)).R0, 1e-9);
        Assert.Null(scenario.With("disease.r0", 2).Disease.Target);
    }

    [Theory]
    [InlineData("realised_r0 = 2.4", "{ type = 'network', model = 'regular', degree = 3 }", "a day realise 2")]
    [InlineData("doubling_time = 5", "{ type = 'household', sizes = [0, 1] }", "more slowly, if at all")]
    [InlineData(
        "realised_r0 = 2",
        "{ type = 'community' }, { type = 'community', name = 'b', rate = 1 }",
        "already realise 3"
    )]
    [InlineData(
        "doubling_time = 50",
        "{ type = 'community' }, { type = 'community', name = 'b', rate = 1 }",
        "double faster"
    )]
    [InlineData("r0 = 2\ndisease.doubling_time = 5", "{ type = 'community' }", "doubling_time")]
    [InlineData("doubling_time = 0", "{ type = 'community' }", "doubling_time")]
    public void A_value_that_cannot_be_reached_is_refused_with_the_cause(string key, string layers, string cause)
    {
        var problem = Assert.Throws<BadInputException>(() =>
            Beta(Parse($"population.size = 20_000\ndisease.{key}\n{Seir}layer = [{layers}]"))
        );

        Assert.Contains(cause, problem.Message);
    }

    private static double Beta(Scenario scenario) => RateSearch.WithRate(scenario).Disease.BetaPerDay!.Value;

    private static Scenario Parse(string toml) => Scenario.Parse("days = 40\ninitial.exposed = 5\n" + toml);
}
