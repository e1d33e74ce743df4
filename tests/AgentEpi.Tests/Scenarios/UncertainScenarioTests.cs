using AgentEpi.Scenarios;
using MathNet.Numerics.Statistics;

namespace AgentEpi.Tests.Scenarios;

public sealed class UncertainScenarioTests : IDisposable
{
    private const string R0 = "{ key = 'disease.r0', low = 1, high = 3 }",
        Period = "{ key = 'disease.infectious', low = 2, high = 4 }";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_power_of_two_of_replicates_has_one_in_each_equal_part_of_a_prior()
    {
        foreach (int count in new[] { 8, 256 })
        {
            var parts = Values(With(R0, Period), 0, count).Select(r0 => (int)((r0 - 1) / 2 * count));
            Assert.Equal(Enumerable.Range(0, count), parts.Order());
        }
    }

    [Fact]
    public void Keys_are_drawn_independently_and_by_the_seed_and_their_own_name_alone()
    {
        var both = With(Period, R0);
        Assert.Equal(Values(With(R0), 0, 50), Values(both with { Replicates = 7 }, 1, 50));
        Assert.NotEqual(Values(both, 1, 50), Values(both with { Seed = 2 }, 1, 50));
        Assert.InRange(Correlation.Pearson(Values(both, 0, 10_000), Values(both, 1, 10_000)), -0.04, 0.04);
    }

    /// <summary>From R 4.2.2's qnorm, qlnorm, qgamma and qbeta, with a ten-thousandth left out at each end.</summary>
    [Theory]
    [InlineData("distribution = 'normal', mean = 2, sd = 0.2", 1.743780829, 2.256219171)]
    [InlineData("distribution = 'lognormal', mean = 2, sd = 0.5", 1.415386419, 2.659843159)]
    [InlineData("distribution = 'gamma', mean = 2, sd = 0.5", 1.392090747, 2.661271045)]
    [InlineData("distribution = 'beta', mean = 0.3, sd = 0.1", 0.175167181, 0.433995801)]
    [InlineData("distribution = 'normal', mean = 2, sd = 0.2, low = 1.9", 1.937680799, 2.296300670)]
    public void A_prior_has_the_deciles_that_R_gives(string prior, double first, double ninth)
    {
        var key = With($"{{ key = 'disease.r0', {prior} }}").Uncertain!.Keys[0];
        Assert.Equal(first, key.At(0.1).Value, 1e-8);
        Assert.Equal(ninth, key.At(0.9).Value, 1e-8);
    }

    [Fact]
    public void A_whole_number_takes_each_value_of_its_range_equally_often()
    {
        var scenario = With("{ key = 'initial.infectious', low = 1, high = 4 }");
        var counts = Enumerable.Range(0, 64).CountBy(replicate => scenario.ForReplicate(replicate).Initial.Cases);
        Assert.Equal([(1, 16), (2, 16), (3, 16), (4, 16)], counts.Select(each => ((int)each.Key, each.Value)).Order());
    }

    [Fact]
    public void A_replicate_is_the_scenario_that_setting_its_printed_value_gives()
    {
        var drawn = With(R0).ForReplicate(5);
        double printed = double.Parse($"{drawn.Disease.R0:G12}", System.Globalization.CultureInfo.CurrentCulture);
        Assert.False(drawn.IsUncertain);
        Assert.Equal(With().With("disease.r0", printed).ToToml(), drawn.ToToml());
    }

    [Fact]
    public void The_last_word_on_a_key_holds_under_any_spelling()
    {
        static string[] Left(Scenario scenario) => [.. scenario.Uncertain?.Keys.Select(key => key.Key) ?? []];
        var both = With(R0, Period);
        Assert.Equal(["disease.infectious"], Left(both.With("disease.beta", 1)));
        Assert.Equal(["disease.r0"], Left(both.With("disease.infectious.mean", 1)));
        Assert.Equal(
            ["disease.infectious", "disease.beta"],
            Left(
                both.With(
                    new ParameterDraws(
                        ["disease.beta"],
                        [
                            [1],
                        ]
                    )
                )
            )
        );

        scratch.Write("parent.toml", both.ToToml());
        string child =
            "extends = 'parent.toml'\ndisease.r0 = 2\nuncertain = [{ key = 'disease.latent', low = 1, high = 2 }]";
        Assert.Equal(["disease.infectious", "disease.latent"], Left(Scenario.Load(scratch.Write("child.toml", child))));
    }

    [Fact]
    public void A_fits_table_is_taken_row_by_row_and_survives_being_saved()
    {
        string path = scratch.Write("draws.csv", "draw,disease.beta,initial.infectious\n0,1.234,0.3\n1,1.500,2.6\n");
        var saved = Scenario.Parse(With().With(ParameterDraws.Load(path)).ToToml());
        Assert.Equal(
            [(1.234, 1), (1.5, 3), (1.234, 1)],
            Enumerable
                .Range(0, 3)
                .Select(saved.ForReplicate)
                .Select(each => (each.Disease.BetaPerDay!.Value, each.Initial.Cases))
        );
    }

    [Theory]
    [InlineData("{ key = 'disease.r0', low = -1, high = 3 }", "scenario:2: \"disease.r0\" must be a number from 0")]
    [InlineData("{ key = 'disease.r0', distribution = 'normal', mean = 1, sd = 1 }", "cut it off with low and high")]
    [InlineData("{ key = 'disease.r0', low = 3, high = 2 }", "must be at least low")]
    [InlineData("{ key = 'disease.r0', mean = 3, sd = 2 }", "needs distribution")]
    [InlineData("{ key = 'disease.r0', distribution = 'beta', mean = 0.5, sd = 0.6 }", "must be at most")]
    [InlineData("{ key = 'disease.infectous', low = 1, high = 2 }", "Did you mean \"infectious\"")]
    [InlineData("{ key = 'days', low = 1, high = 2 }", "cannot be uncertain")]
    [InlineData("{ key = 'initial.infectious', low = 1.2, high = 1.8 }", "its range holds none")]
    [InlineData(R0 + ", { key = 'disease.r0', low = 1, high = 2 }", "uncertain twice")]
    public void A_bad_prior_is_refused_at_its_line(string entry, string cause)
    {
        string message = Assert.Throws<BadInputException>(() => With(entry)).Message;
        Assert.StartsWith("scenario:2: ", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("disease.r0\n2\n3\n-1\n", "draws.csv:4: \"disease.r0\" must be")]
    [InlineData("disease.r0\n2\n-30\n1\n", "draws.csv:3: \"disease.r0\" must be")]
    [InlineData("disease.r0,disease.infectous\n2,1\n", "unknown key \"disease.infectous\"")]
    [InlineData("disease.r0,disease.latent\n2,1\n2,\n2,1\n", "draws.csv:3: \"disease.latent\" has no value")]
    [InlineData("region,draw,disease.r0\nA,0,2\nB,0,3\n", "several regions")]
    public void A_bad_table_is_refused_at_its_row(string table, string cause)
    {
        string path = scratch.Write("draws.csv", table);
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => With().With(ParameterDraws.Load(path))).Message);
    }

    private static Scenario With(params string[] entries) =>
        Scenario.Parse($"extends = 'boarding-school'\nuncertain = [{string.Join(", ", entries)}]");

    private static double[] Values(Scenario scenario, int key, int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(replicate => scenario.Uncertain!.Keys[key].In(replicate, scenario.Seed).Value),
        ];
}
