using AgentEpi.Deterministic;
using AgentEpi.Engine;
using AgentEpi.Scenarios;
using AgentEpi.Validation;

namespace AgentEpi.Tests.Deterministic;

public sealed class AgentsFollowTwinTests
{
    public static TheoryData<int> ManySeeds => [.. Enumerable.Range(3, 37)];

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void On_a_random_graph_of_stages_every_column_follows_the_twin(int seed)
    {
        var drawn = new RandomCourses(seed);
        var scenario = drawn.Draw();
        var twin = DeterministicTwin.Solve(scenario);

        Solving.PeopleAreConserved(twin.Curves, scenario.PopulationSize);
        string[] gaps = [.. Gaps(scenario, twin)];
        Assert.True(gaps.Length == 0, $"{string.Join('\n', gaps)}\n{drawn.Toml}");
    }

    [Theory, Long]
    [MemberData(nameof(ManySeeds))]
    public void So_it_does_on_many_more(int seed) => On_a_random_graph_of_stages_every_column_follows_the_twin(seed);

    [Fact]
    public void An_R0_that_is_3_per_cent_off_is_noticed()
    {
        var scenario = new RandomCourses(0).Draw();

        Assert.NotEmpty(
            Gaps(scenario, DeterministicTwin.Solve(scenario.With("disease.r0", 1.03 * scenario.Disease.R0!.Value)))
        );
    }

    /// <summary>
    /// Each column is summed over the first fifth of the days and over all. Chance may take it as far as the standard
    /// error allows, and the twin's own error 0.3% more, or 1% with tracing.
    /// </summary>
    private static IEnumerable<string> Gaps(Scenario scenario, TwinSolution twin)
    {
        var replicates = new ValidationRuns(new SimulationOptions()).Run(scenario, replicates: 16, replicate =>
            replicate
        );
        double allowed = scenario.Interventions.OfType<Tracing>().Any() ? 0.01 : 0.003;
        IEnumerable<string> Gap(string what, double expected, Func<Replicate, double> read)
        {
            var sample = IndependentDraws.Of(replicates.Select(read));
            return Math.Abs(sample.Mean - expected) > sample.Margin + (allowed * expected) + 1
                ? [$"{what}: {sample.Mean:F0} ± {sample.Margin:F0} for the twin's {expected:F0}"]
                : [];
        }

        return (
            from series in twin.Curves.Columns
            from days in new[] { scenario.Days / 5, scenario.Days }
            let sum = (Func<Curves, double>)(curves => curves[series][..(days + 1)].ToArray().Sum())
            from gap in Gap($"{series.ColumnName()} to day {days}", sum(twin.Curves), replicate =>
                sum(replicate.Curves)
            )
            select gap
        ).Concat(Gap("final size", twin.FinalSize, replicate => replicate.FinalSize));
    }
}
