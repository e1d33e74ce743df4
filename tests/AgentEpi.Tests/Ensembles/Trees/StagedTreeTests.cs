using AgentEpi.Engine;
using AgentEpi.Ensembles.Trees;
using AgentEpi.Scenarios;

namespace AgentEpi.Tests.Ensembles.Trees;

public sealed class StagedTreeTests
{
    /// <summary>
    /// A third of the transmission is in days 1 to 3, onset is on day 3, and the rest is in days 5 to 6.
    /// </summary>
    private const string WithAPause = """
        days = 14
        replicates = 40
        population.size = 1_000_000
        initial.exposed = 200
        disease.r0 = 2
        stage = [
          { name = "latent", duration = { mean = 1, distribution = "fixed" }, next = "early" },
          { name = "early", duration = { mean = 2, distribution = "fixed" }, infectiousness = 1, next = "pause" },
          { name = "pause", duration = { mean = 2, distribution = "fixed" }, symptoms = true, next = "late" },
          { name = "late", duration = { mean = 1, distribution = "fixed" }, infectiousness = 4, next = "recovered" },
        ]
        """;

    [Fact]
    public void A_course_with_a_pause_shows_its_R0_and_the_intervals_of_its_profile()
    {
        var scenario = Scenario.Parse(WithAPause);
        var trees = new TreeStatistics(scenario);
        new Simulation(scenario, new() { Device = "cpu", RecordsTree = true }).Run(0, scenario.Replicates, trees.Add);

        var cases = trees.Followed;
        double root = Math.Sqrt(cases.Offspring);
        Assert.InRange(trees.RealisedR0Error, 0, 0.01);
        Assert.Equal(2, trees.RealisedR0, tolerance: 4 * trees.RealisedR0Error);
        Assert.Equal((2 / 3.0) + (5.5 * 2 / 3), cases.MeanIntervalDays, 4 * cases.IntervalDeviationDays / root);
        Assert.Equal(cases.MeanIntervalDays, cases.SerialIntervalDays.Mean, precision: 6);
        Assert.Equal(1 / 3.0, cases.ShareWithoutSymptoms, tolerance: 4 * 0.47 / root);

        // On day 2 only the weak stage transmits, and on day 6 mostly the strong one. Rt is R0 on both.
        Assert.All([2, 6], day =>
            Assert.Equal(
                2,
                trees.Daily.InstantaneousRt()[day],
                4 * 2 / Math.Sqrt(trees.Daily.InfectionsByLayer[0][day])
            )
        );
    }

    [Theory]
    [InlineData("duration = 4, next = 'b'", "duration = 4, infectiousness = 1", 26.553)] // Gamma, shape 2 and scale 4.
    [InlineData("duration = 5, infectiousness = 1, next = 'b'", "duration = 900", 23.026)] // 5 ln 100
    // One case in 200 is a carrier, but they cause 5 / 6 of the infections: 1 + 1,000 ln(500 / 6).
    [InlineData(
        "duration = 1, infectiousness = 1, next = { b = 0.005, recovered = 0.995 }",
        "duration = 1000, infectiousness = 1",
        4424
    )]
    public void Cases_are_followed_until_they_and_their_transmission_are_nearly_over(string a, string b, double days)
    {
        var scenario = Scenario
            .Parse(WithAPause)
            .With("stage", $"[{{ name = 'a', {a} }}, {{ name = 'b', {b}, next = 'recovered' }}]");

        Assert.Equal(days, FollowUp.Days(scenario.Disease), tolerance: 0.02 * days);
    }
}
