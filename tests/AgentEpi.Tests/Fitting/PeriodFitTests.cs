using AgentEpi.Deterministic;
using AgentEpi.Fitting;
using AgentEpi.Observations;
using AgentEpi.Scenarios;
using AgentEpi.Tests.Observations;
using static AgentEpi.Tests.Fitting.SyntheticData;

namespace AgentEpi.Tests.Fitting;

public class PeriodFitTests
{
    private static readonly double[] Reports = DeterministicTwin.Solve(Town).Curves[Series.NewReported].ToArray();

    [Theory]
    [InlineData("new_reported=new_cases")]
    [InlineData("new_reported=total_cases")]
    [InlineData("reported=new_cases")]
    [InlineData("reported=total_cases")]
    public void Weekly_counts_with_a_late_report_give_the_true_values(string observe)
    {
        var fit = Free("disease.beta=0.1:2", "reporting.fraction=0.01:1")
            .Fit(Town, Read(observe, 6, 13, 20, 28, 34, 41, 48).Targets);

        Near(0.5, fit.Parameters[0].Estimate.Value, 0.002);
        Near(0.4, fit.Parameters[1].Estimate.Value, 0.002);
    }

    [Fact]
    public void A_forecast_goes_on_in_whole_weeks_and_is_scored_on_them()
    {
        var settings = Free("disease.beta=0.1:2") with { ForecastDays = 17, HeldOutDays = 14, Drift = new(0) };

        var fit = settings.Fit(Town, Read("new_reported=new_cases", 6, 13, 20, 27, 34).Targets);

        var forecast = fit.Forecasts[0];
        Assert.Equal([new(21, 27), new(28, 34), new ReportingPeriod(35, 41)], forecast.Periods);
        Near(Reports[21..28].Sum(), forecast.Samples[0].Median, 0.03);
        Near(Reports[35..42].Sum(), forecast.Samples[2].Median, 0.06);
        Assert.Equal(Reports[14..21].Sum() / Reports[28..35].Sum() - 1, fit.Backtests[0].Level.LastError, 1e-6);
    }

    [Fact]
    public void The_fitted_scenario_keeps_the_weeks_and_draws_their_daily_means()
    {
        var data = Read("new_reported=new_cases", 6, 13, 21, 27);

        var again = Scenario.Parse(Free("disease.beta=0.1:2").Fit(Town, data.Targets).Scenario.ToToml());

        Assert.Equal(17.5, again.Observed[0].Points[2].Day);
        Near(Reports[14..22].Average(), again.Observed[0].Points[2].Value, 1e-9);
        Assert.Equal(
            data.Targets[0].Periods,
            FitData.Of(again, [new(Series.NewReported, null)], new()).Targets[0].Periods
        );
    }

    [Theory]
    [InlineData("new_infections", "file = 'weeks.csv'", 3, 10, 10, 20)]
    [InlineData("new_infections", "file = 'dates.csv'\ndated = 'start'\nmissing = 'zero'", 3, 10, 10, 0)]
    [InlineData("new_infections", "values = [70, 140]\nperiod = 'week'\nfirst_day = 1", 4, 10, 11, 20)]
    [InlineData("I", "file = 'weeks.csv'", 6, 70, 13, 140)]
    public void A_scenario_draws_weekly_counts_on_the_scale_of_its_daily_curves(
        string series,
        string keys,
        params int[] points
    )
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch.PathOf("weeks.csv"), "week,cases\n2022-W09,70\n2022-W10,140\n");
        File.WriteAllText(scratch.PathOf("dates.csv"), "date,cases\n2022-02-28,70\n2022-03-07,\n2022-03-14,7\n");
        File.WriteAllText(
            scratch.PathOf("town.toml"),
            $"extends = 'boarding-school'\nstart_date = 2022-02-28\n[[observed]]\nseries = '{series}'\n{keys}"
        );

        var drawn = Scenario.Load(scratch.PathOf("town.toml")).Observed[^1].Points;

        Assert.Equal([(points[0], points[1]), (points[2], points[3])], drawn.Take(2));
    }

    [Fact]
    public void Weekly_counts_under_the_title_of_a_total_are_asked_about()
    {
        var table = new Reading("week,total_cases\n1,4\n2,9\n3,5\n4,8\n5,6\n").Cases;

        var refusal = Assert.Throws<BadInputException>(() =>
            FitData.Read(Town, [table], [new(Series.NewReported, null)], null, _ => { })
        );

        Assert.Contains("--daily", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_wrong_device_is_refused_before_the_search() =>
        Assert.Throws<BadInputException>(() =>
            new Calibration(Town, [Exact(Town, Series.Infectious)], Free("disease.beta=0.1:2") with { Device = "gpu" })
        );

    private static FitData Read(string observe, params int[] lastDays)
    {
        var rows = lastDays
            .Prepend(-1)
            .Zip(lastDays, (before, day) =>
                FormattableString.Invariant(
                    $"{day},{Reports[(before + 1)..(day + 1)].Sum():F9},{Reports[..(day + 1)].Sum():F9}\n"
                )
            );
        var table = new Reading($"day,new_cases,total_cases\n{string.Concat(rows)}").Cases;
        return FitData.Read(Town, [table], [FittedColumn.Parse(observe)], null, _ => { });
    }
}
