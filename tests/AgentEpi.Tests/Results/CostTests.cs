using AgentEpi.Results;
using AgentEpi.Scenarios;

namespace AgentEpi.Tests.Results;

public sealed class CostTests : StudyBench
{
    private static readonly Scenario Uncontrolled = Scenario.Parse(
        """
        days = 60
        replicates = 11
        population.size = 1000
        initial.infectious = 10
        disease = { r0 = 2.5, latent = 1, infectious = 2 }
        layer = [{ type = "household", share = 0.3, sizes = [0, 0, 0, 1] }, { type = "community", share = 0.7 }]
        """
    );

    [Fact]
    public void A_baseline_that_asks_for_no_measures_still_has_its_own_doses_counted()
    {
        Run(Study.Comparing([Vaccinating(0.1), Vaccinating(0.4).With("output.measures", "true")]), "out");

        var doses = Scratch.Rows("out/comparison.csv").Single(row => row["outcome"] == "doses");
        Assert.Equal(("100", "400"), (doses["baseline_mean"], doses["mean"]));
        Assert.Equal("300", Cost("doses")["extra"]);
    }

    [Fact]
    public void The_cost_of_an_infection_averted_ends_where_a_t_test_starts_to_reject_it()
    {
        const double StudentAt10Degrees = 2.228139;
        var quarantining = Uncontrolled
            .With("intervention", "[{ type = 'isolation', probability = 0.6 }, { type = 'quarantine', days = 7 }]")
            .With("output.measures", "true");
        Run(Study.Comparing([Uncontrolled, quarantining]), "out");

        var rows = Scratch.Rows("out/outcomes.csv");
        double Statistic(string column)
        {
            double[] rests =
            [
                .. rows[..11]
                    .Zip(rows[11..], (before, after) =>
                        after.Number("quarantine_days")
                        - (
                            Cost("quarantine_days").Number(column)
                            * (before.Number("final_size") - after.Number("final_size"))
                        )
                    ),
            ];
            return rests.Average() / Math.Sqrt(rests.Sum(rest => Math.Pow(rest - rests.Average(), 2)) / 10 / 11);
        }

        Assert.Equal(0, Statistic("per_infection_averted"), tolerance: 1e-6);
        Assert.Equal(StudentAt10Degrees, Statistic("low"), tolerance: 1e-5);
        Assert.Equal(-StudentAt10Degrees, Statistic("high"), tolerance: 1e-5);
    }

    [Fact]
    public void Doses_that_avert_nothing_get_no_cost_for_each_infection()
    {
        var useless = Vaccinating(0.4).With("intervention.0.efficacy", 0).With("output.measures", "true");
        Run(Study.Comparing([Uncontrolled, useless]), "out");

        var cost = Cost("doses");
        Assert.Equal(["400", "", "", ""], [cost["extra"], cost["per_infection_averted"], cost["low"], cost["high"]]);
    }

    private static Scenario Vaccinating(double coverage) =>
        Uncontrolled.With(
            "intervention",
            FormattableString.Invariant($"[{{ type = 'vaccination', coverage = {coverage} }}]")
        );

    private Dictionary<string, string> Cost(string name) =>
        Scratch.Rows("out/costs.csv").Single(row => row["cost"] == name);
}
