using AgentEpi.Scenarios;

namespace AgentEpi.Tests.Scenarios;

public sealed class BadStageTests : IDisposable
{
    private const string Sound = """
        days = 50
        population.size = 1000
        initial.exposed = 10
        disease.r0 = 2.5
        [[stage]]
        name = "early"
        duration = 3
        next = "ill"
        [[stage]]
        name = "ill"
        duration = 5
        infectiousness = 1
        next = { late = 0.8, dead = 0.2 }
        [[stage]]
        name = "late"
        duration = 2
        next = "recovered"

        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("next = \"recovered\"", "next = \"ill\"", "17: \"stage.next\" makes a cycle: ill -> late -> ill.")]
    [InlineData(
        "next = \"ill\"",
        "next = \"il\"",
        "8: \"stage.next\" cannot be \"il\", which is unknown. Did you mean"
    )]
    [InlineData("late = 0.8", "recovered = 0.8", "15: \"stage.name\" \"late\" is unreachable")]
    [InlineData("late = 0.8", "late = 0.7", "13: \"stage.next\" has shares that add up to 0.9, not 1.")]
    [InlineData("late = 0.8", "late = [0.8, 0.8]", "13: \"stage.next.late\" has 2 values for 1 age bands.")]
    [InlineData("infectiousness = 1", "", "5: \"stage\" has no infectious stage.")]
    [InlineData(
        "infectiousness = 1",
        "infectiousness.home = 1",
        "12: \"stage.infectiousness\" cannot be \"home\", which"
    )]
    [InlineData("early", "reported", "6: \"stage.name\" \"reported\" clashes with the tables' column \"reported\".")]
    [InlineData("early", "deaths", "6: \"stage.name\" \"deaths\" clashes with the tables' column \"new_deaths\".")]
    [InlineData("early", "Ill", "10: \"stage.name\" \"ill\" clashes with the columns of the stage \"Ill\".")]
    [InlineData("early", "dead", "6: \"stage.name\" cannot be \"dead\", which is how a course ends.")]
    [InlineData("early", "=1+1", "6: \"stage.name\" names columns, so")]
    [InlineData("days = 50", "days = 50\ndisease.latent = 3", "2: \"disease.latent\" cannot be mixed with [[stage]]")]
    [InlineData("days = 50", "days = 50\nseverity.death = 0.1", "2: \"severity.death\" cannot be mixed with [[stage]]")]
    [InlineData("days = 50", "days = 50\nreporting.fraction = 1", "2: \"reporting\" counts from onset, and no stage")]
    [InlineData("days = 50", "days = 50\ndisease.dispersion = 3", "2: \"disease.dispersion\" cannot be above 1:")]
    [InlineData(
        "days = 50",
        "days = 50\npopulation.lifespan = 9000\npopulation.ages = [[0, 1], [20, 1]]",
        "2: \"population.lifespan\" cannot go with ages: nobody grows older"
    )]
    [InlineData(
        "days = 50",
        "days = 50\nintervention = [{ type = 'vaccination', coverage = 1, against.dead = 0.5 }]",
        "2: \"intervention.against\" could never act"
    )]
    public void A_fault_is_named_with_its_line_and_cause(string sound, string faulty, string expected)
    {
        string path = scratch.Write("s.toml", Sound.Replace(sound, faulty));

        var failure = Assert.Throws<BadInputException>(() => Scenario.Load(path));

        Assert.Contains($"s.toml:{expected}", Assert.Single(failure.Problems));
    }

    [Theory]
    [InlineData("{ type = 'isolation', probability = 1 }", "nobody has symptoms")]
    [InlineData("{ type = 'contacts', day = 1, factor = 0.5, layer = 'work' }", "nothing is transmitted in its layers")]
    [InlineData(
        "{ type = 'trigger', watch = 'hospital', on = 500, factor = 0.5 }",
        "\"hospital\" cannot reach its level"
    )]
    public void An_intervention_that_can_never_act_is_named(string intervention, string expected)
    {
        const string Rest = """
            severity.hospital_share = 0.1
            layer = [{ type = 'community', share = 1 }, { type = 'workplace', name = 'work', share = 0 }]
            """;

        var scenario = Scenario.Parse($"intervention = [{intervention}]\n{Rest}\n{Sound}");

        Assert.Contains($"can never act: {expected}", Assert.Single(scenario.Warnings));
    }

    [Fact]
    public void A_stage_is_changed_by_its_name_and_the_rest_of_a_branching_follows()
    {
        var scenario = Scenario
            .Parse(Sound)
            .With("stage.ill.next.late", "'rest'")
            .With("stage.ill.next.dead", 0.35)
            .With("stage.late.duration", 4);

        Assert.Equal(0.65 * 4, scenario.Disease.Course.MeanDaysIn(Series.Recovered, age: 0), 1e-12);
        Assert.Equal(scenario.ToToml(), Scenario.Parse(scenario.ToToml()).ToToml());
    }
}
