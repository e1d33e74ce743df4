using AgentEpi.Ensembles;
using AgentEpi.Scenarios;
using MathNet.Numerics.Statistics;

namespace AgentEpi.Tests.Ensembles;

public class EnsembleTests
{
    private static readonly Scenario School = Scenario.Load("boarding-school");

    [Theory]
    [InlineData(30, 763)]
    [InlineData(3_000, 5_000)] // So many days that the quantiles cannot be had in one reading.
    public void The_summary_is_that_of_the_replicates_themselves(int days, int people)
    {
        var all = new List<double[]>();
        var ensemble = Ensemble.Run(
            School.With("days", days).With("population.size", people) with
            {
                Replicates = 600,
            },
            new() { OnReplicate = (_, curves) => all.Add(curves[Series.Recovered].ToArray()) }
        );
        double[] onDay8 = [.. all.Select(curve => curve[8])],
            major = [.. all.Where(curve => curve[^1] > 200).Select(curve => curve[8])];
        Assert.Equal(onDay8.Mean(), ensemble.Summary.Mean[Series.Recovered][8], 1e-9);
        Assert.Equal(
            onDay8.QuantileCustom(0.75, QuantileDefinition.R7),
            ensemble.Summary.Q75[Series.Recovered][8],
            1e-9
        );
        Assert.Equal(
            major.QuantileCustom(0.025, QuantileDefinition.R7),
            ensemble.MajorOutbreaks!.Q025[Series.Recovered][8],
            1e-9
        );
        Assert.Equal(major.Length, ensemble.MajorOutbreaks.Replicates);
        Assert.Equal(all[19], ensemble.Samples[^1][Series.Recovered].ToArray());
    }

    [Fact]
    public void The_share_that_dies_out_early_is_one_over_R0()
    {
        const int Replicates = 20_000;
        var ensemble = Ensemble.Run(School with { Replicates = Replicates });
        double expected = 0.44204 / 1.66659;
        Assert.Equal(expected, ensemble.ShareDiedOutEarly, 4 * Math.Sqrt(expected * (1 - expected) / Replicates));
        Assert.Equal(ensemble.Twin!.FinalSize, ensemble.MajorOutbreaks!.FinalSize.Mean, 0.005 * 763);
    }

    [Theory, Long]
    [InlineData("initial.recovered", "9700")]
    [InlineData("intervention", """[{ type = "vaccination", coverage = 0.97 }]""")]
    public void Among_the_mostly_immune_the_share_that_dies_out_early_is_one_over_Rt(string key, string value)
    {
        const int Replicates = 4_000;
        var measles = School.With("population.size", 10_000).With("disease.beta", 60).With(key, value);
        double expected = 0.44204 / (60 * 0.03);

        var ensemble = Ensemble.Run(measles with { Replicates = Replicates });

        Assert.Equal(expected, ensemble.ShareDiedOutEarly, 4 * Math.Sqrt(expected * (1 - expected) / Replicates));
    }

    [Fact]
    public void Day_0_holds_every_initial_case_however_short_its_period()
    {
        var scenario = School
            .With("initial.infectious", 500)
            .With("disease.infectious", """{ mean = 5, distribution = "gamma", shape = 0.1 }""");

        Assert.Equal(500, Ensemble.Run(scenario with { Replicates = 5 }).Summary.Mean[Series.Infectious][0]);
    }

    [Fact]
    public void An_outbreak_that_is_small_but_still_going_has_not_died_out()
    {
        var scenario = School.With("initial.infectious", 20).With("disease.beta", 0.1) with { Replicates = 50 };
        Assert.Equal(0, Ensemble.Run(scenario.With("days", 1)).ShareDiedOutEarly);
        Assert.Null(Ensemble.Run(scenario.With("days", 200)).MajorOutbreaks);
    }

    [Fact]
    public void Ages_add_up_to_everyone_and_days_over_capacity_are_counted()
    {
        var ensemble = Ensemble.Run(
            Scenario.Load("city").With("population.size", 10_000).With("severity.hospital_beds", 20) with
            {
                Replicates = 3,
            }
        );
        Assert.Equal(10_000, ensemble.Groups[Grouping.Age].Sum(band => band.People));
        Assert.Equal(ensemble.Summary.FinalSize.Mean, ensemble.Groups[Grouping.Age].Sum(band => band.FinalSize), 1e-6);
        Assert.Equal(
            ensemble.Summary.Mean[Series.Hospital][40],
            ensemble.Groups[Grouping.Age].Sum(band => band.Mean[Series.Hospital][40]),
            1e-6
        );
        double expected = ensemble.Samples.Average(curves =>
            curves[Series.Hospital].ToArray().Count(beds => beds > 20)
        );
        Assert.True(expected > 10);
        Assert.Equal(expected, ensemble.Summary.Outcomes[Outcome.DaysOverHospitalBeds].Mean, 1e-9);
    }

    [Fact]
    public void A_run_can_be_cancelled_from_its_own_progress()
    {
        using var stop = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Ensemble.Run(School with { Replicates = 100_000_000 }, new() { Progress = _ => stop.Cancel() }, stop.Token)
        );
    }
}
