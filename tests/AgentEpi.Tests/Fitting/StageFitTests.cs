using AgentEpi.Deterministic;
using AgentEpi.Fitting;
using AgentEpi.Fitting.Problems;
using AgentEpi.Scenarios;
using AgentEpi.Tests.Observations;
using static AgentEpi.Tests.Fitting.SyntheticData;

namespace AgentEpi.Tests.Fitting;

public class StageFitTests
{
    private static readonly Scenario Ebola = Scenario
        .Load("ebola")
        .With("days", 140)
        .With("stage.ill.next.funeral", "rest");

    [Theory]
    [InlineData("stage.ill.duration", "2:12", 4.2, "new_funeral", 1)]
    [InlineData("stage.funeral.duration", "1:4", 2.6, "funeral", 1)]
    [InlineData("stage.ill.infectiousness.community", "0.2:4", 1.7, "new_ill", 7)]
    [InlineData("stage.ill.next.hospital", "0.3:0.95", 0.55, "new_hospital", 7)]
    public void A_stages_column_gives_back_a_stages_key(string key, string range, double truth, string column, int days)
    {
        var data = Read(Ebola, Ebola.With(key, truth), column, days);

        var fit = Free($"{key}={range}").Fit(data.Scenario, data.Targets);

        Near(truth, fit.Parameters[0].Estimate.Value, 1e-3);
        Assert.Equal(column, Scenario.Parse(fit.Scenario.ToToml()).Observed.Single().Series.ColumnName());
    }

    [Theory]
    [InlineData("stage.ill.next.hospital=0.3:0.95")]
    [InlineData("stage.incubating.next.ill=0.3:1")]
    public void A_share_that_no_other_branch_makes_room_for_is_refused_before_the_search(string free) =>
        Assert.Contains("= \"rest\"", Refusal(Scenario.Load("ebola"), Exact(Ebola, Series.Dead), free));

    [Fact]
    public void One_value_in_place_of_each_layers_gets_a_warning() =>
        Assert.Contains(
            Free("stage.ill.infectiousness=0.01:1").Fit(Ebola, Exact(Ebola, Series.Dead, 30)).Warnings,
            warning => warning.EndsWith("stage.ill.infectiousness.community.", StringComparison.Ordinal)
        );

    [Fact]
    public void With_a_lifespan_the_dead_are_no_running_total()
    {
        var herd = Town.With("population.lifespan", 40).With("disease.death_rate", 0.05).With("days", 120);
        var data = Read(herd, herd.With("disease.death_rate", 0.08), "D", days: 1);
        double[] dead = data.Targets[0].Values;

        var fit = (Free("disease.death_rate=0.01:0.2") with { HeldOutDays = 40, Drift = new(0) }).Fit(
            herd,
            data.Targets
        );

        Assert.True(dead[^1] < 0.8 * dead.Max());
        Near(0.08, fit.Parameters[0].Estimate.Value, 1e-3);
        Near(dead[85], fit.Forecasts[0].On(85).Median, 0.03);
    }

    [Fact]
    public void Where_people_are_infected_again_a_forecast_of_reports_passes_the_population()
    {
        var endemic = Town.With("disease.immunity", 0).With("reporting.fraction", 1);
        var data = Exact(endemic, Series.Reported);

        var fit = (Free("disease.beta=0.1:2") with { HeldOutDays = 10, Drift = new(0) }).Fit(endemic, data);

        Assert.True(data.Values[^1] > 3 * endemic.PopulationSize);
        Near(data.Values[^1], fit.Forecasts[0].Samples[^1].Median, 0.01);
        Assert.DoesNotContain(fit.Warnings, warning => warning.Contains("exceed", StringComparison.Ordinal));
    }

    [Fact]
    public void Full_damping_holds_a_course_of_several_infectious_stages_level()
    {
        var large = Ebola.With("population.size", 1e8).With("initial.infectious", 1_000);
        var settings = Free("stage.ill.duration=2:12") with { ForecastDays = 80, Drift = new(0, 1), Draws = 20 };

        var fit = settings.Fit(large, Exact(large, SeriesColumns.Named("new_funeral"), 60));

        // Undamped, funerals grow about tenfold in these 40 days.
        Near(fit.Forecasts[0].On(100).Median, fit.Forecasts[0].On(140).Median, 0.06);
    }

    [Fact]
    public void Weekly_values_of_a_state_in_the_scenario_are_not_summed()
    {
        double[] ill = DeterministicTwin.Solve(Town).Curves[Series.Infectious].ToArray();
        string values = string.Join(',', Enumerable.Range(1, 8).Select(week => (int)Math.Round(ill[(7 * week) - 1])));
        var weekly = Town.With("observed", $"[{{ series = 'I', period = 'week', values = [{values}] }}]");

        var fit = Free("disease.beta=0.1:2")
            .Fit(weekly, FitData.Of(weekly, [new(Series.Infectious, null)], new()).Targets);

        Near(0.5, fit.Parameters[0].Estimate.Value, 0.005);
    }

    [Fact]
    public void Detections_are_fitted_on_the_twin_unless_tracing_puts_them_beyond_it()
    {
        var isolating = Town.With("intervention", "[{ type = 'isolation', probability = 0.3, delay = 1 }]");
        var truth = isolating.With("output.measures", "true").With("intervention.0.probability", 0.2);
        var data = Read(isolating, truth, "new_detected", days: 1);

        var fit = Free("intervention.0.probability=0.05:0.6").Fit(data.Scenario, data.Targets);

        Near(0.2, fit.Parameters[0].Estimate.Value, 1e-3);
        var tracing = Scenario.Load("tracing").With("output.measures", "true");
        Assert.Contains("twin cannot count \"new_detected\"", Refusal(tracing, data.Targets[0], "disease.r0=1:3"));
    }

    private static string Refusal(Scenario scenario, FitTarget data, string free) =>
        Assert.Throws<BadInputException>(() => new Calibration(scenario, [data], Free(free))).Message;

    /// <summary>The truth's column as a table, summed over periods of some days.</summary>
    private static FitData Read(Scenario scenario, Scenario truth, string column, int days)
    {
        var rows = DeterministicTwin
            .Solve(truth)
            .Curves[column]
            .ToArray()
            .Chunk(days)
            .Where(period => period.Length == days)
            .Select((period, index) => FormattableString.Invariant($"{((index + 1) * days) - 1},{period.Sum():F9}\n"));
        var table = new Reading($"day,{column}\n{string.Concat(rows)}").Cases;
        return FitData.Read(scenario, [table], [FittedColumn.Parse($"{column}={column}", scenario)], null, _ => { });
    }
}
