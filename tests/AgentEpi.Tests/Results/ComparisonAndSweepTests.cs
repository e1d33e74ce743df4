using AgentEpi.Engine;
using AgentEpi.Ensembles;
using AgentEpi.Results;
using AgentEpi.Scenarios;
using MathNet.Numerics.Statistics;

namespace AgentEpi.Tests.Results;

public class ComparisonAndSweepTests : StudyBench
{
    private const string Distancing = "[{ type = \"contacts\", day = 7, factor = 0.5 }]";

    [Fact]
    public void The_interval_is_the_paired_t_interval_of_the_outcomes_table()
    {
        var baseline = School with { Name = "a" };
        var changed = baseline.With("intervention", Distancing) with { Seed = 9, Replicates = 3 };
        Run(Study.Comparing([baseline, changed]), "out");
        var sizes = Scratch.Rows("out/outcomes.csv").ToLookup(row => row["scenario"], row => row.Number("final_size"));
        double[] averted = [.. sizes["a"].Zip(sizes["a (2)"], (first, second) => first - second)];
        var row = Scratch.Rows("out/comparison.csv").Single(row => row["outcome"] == "infections");

        // The 97.5% point of Student's t with 10 degrees of freedom.
        double margin = 2.228139 * averted.StandardDeviation() / Math.Sqrt(11);
        Assert.True(margin > 1);
        Assert.Equal(averted.Mean() - margin, row.Number("low"), 1e-4);
        Assert.Equal(averted.Mean() + margin, row.Number("high"), 1e-4);
        Assert.Equal(averted.Mean() / sizes["a"].Mean(), row.Number("share_averted"), 1e-9);
    }

    [Fact]
    public void The_variance_reduction_is_what_independent_seeds_would_cost()
    {
        var baseline = School with { Replicates = 4_000 };
        var changed = baseline.With("intervention", Distancing);
        var paired = Run(
            Study.Comparing([baseline, changed]),
            "out",
            options: new() { Tables = 0 }
        ).Comparison!.Differences[0];
        double[] SizesOf(Scenario scenario) =>
            [.. new Simulation(scenario, new()).Run(scenario.Replicates).Select(each => (double)each.FinalSize)];
        double VarianceAgainst(Scenario other) =>
            SizesOf(baseline).Zip(SizesOf(other), (first, second) => first - second).Variance();
        double measured = VarianceAgainst(changed with { Seed = 2 }) / VarianceAgainst(changed);
        Assert.True(measured > 10);
        Assert.Equal(1, paired.VarianceReduction / measured, 0.1);
    }

    [Fact]
    public void Each_point_of_a_sweep_is_the_run_of_its_own_scenario()
    {
        // The population is shared between the values of r0, and must not be between those of the sizes.
        var sizes = SweepGrid.Axis("layer.0.sizes", "[0.5, 0.5], [0, 0, 0, 1]");
        var sweep = Run(Study.Sweeping(Town, [sizes, SweepGrid.Axis("disease.r0", "2,4")]), "out").Sweep!;
        var alone = Ensemble.Run(Town.With("layer.0.sizes", "[0, 0, 0, 1]").With("disease.r0", 4));
        Assert.Equal([1, 1], sweep.Points[3].Positions);
        Assert.Equal(
            alone.Summary.Mean[Series.Infectious].ToArray(),
            sweep.Points[3].Ensemble!.Summary.Mean[Series.Infectious].ToArray()
        );
        Assert.Equal(alone.Twin!.FinalSize, sweep.Points[3].Twin[Outcome.FinalSize]);
        Assert.Equal(4, sweep.Points.Select(point => point.Outcomes[Outcome.Infections].Mean).Distinct().Count());
    }

    [Theory]
    [InlineData("0.1:0.3:0.1", "0.1,0.2,0.3")]
    [InlineData("0, 1_000:2_100:500", "0,1000,1500,2000")]
    [InlineData("gamma,\"a,b\",O'Neil,x", "\"gamma\",\"a,b\",\"O'Neil\",\"x\"")]
    [InlineData("{ mean = 5, shape = 2 },[1,2],2020-03-01", "{ mean = 5, shape = 2 },[1, 2],2020-03-01")]
    public void Values_are_split_at_outer_commas_and_read_back_the_same(string typed, string expected)
    {
        Assert.Equal(expected, SweepGrid.TextOf(SweepGrid.Axis("key", typed)));
        Assert.Equal(expected, SweepGrid.TextOf(SweepGrid.Axis("key", expected)));
    }

    [Theory]
    [InlineData("disease.r0", "1,,2", "empty value")]
    [InlineData("disease.r0", "2,2.0", "twice")]
    [InlineData("disease.r0", "3:1:1", "FROM:TO:STEP")]
    [InlineData("disease.r0", "0:1:1e-9", "at most 100,000")]
    [InlineData("disease.r0", "2,-1", "(At disease.r0 = -1.)")]
    [InlineData("disease.ro", "1,2", "Did you mean")]
    public void A_bad_grid_is_refused_before_any_point_runs(string key, string values, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<BadInputException>(() => Study.Sweeping(School, [SweepGrid.Axis(key, values)])).Message
        );
}
