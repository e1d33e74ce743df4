using AgentEpi.Engine;
using AgentEpi.Fitting;
using AgentEpi.Fitting.Forecasts;
using AgentEpi.Fitting.Problems;
using AgentEpi.Scenarios;
using MathNet.Numerics.Distributions;
using static AgentEpi.Tests.Fitting.SyntheticData;

namespace AgentEpi.Tests.Fitting.Forecasts;

public class ForecastTests
{
    // So many people that neither chance nor immunity matters.
    private static readonly Scenario Country = Town.With("population.size", 2e9)
        .With("initial.infectious", 1e5)
        .With("disease.beta", 0.3)
        .With("days", 64);
    private static readonly FitOptions Ahead = Free("reporting.fraction=0.1:1") with
    {
        ForecastDays = 14,
        Drift = new(0),
    };

    [Theory]
    [InlineData("current", 1)]
    [InlineData("optimistic", 0.5)]
    [InlineData("pessimistic", 1.5)]
    public void Each_future_follows_the_twin_with_its_ramp_in_contacts(string future, double factor)
    {
        var truth = Country
            .With("intervention", """[{ type = "contacts", day = 50, ramp = 7, factor = 1 }]""")
            .With("intervention.0.factor", factor);

        var fit = Ahead.Fit(Country, Exact(Country, Series.Reported, 50));

        Near(Exact(truth, Series.Reported).Values[^1], Last(fit, Series.Reported, future).Median, 0.003);
    }

    [Fact]
    public void A_forecast_takes_up_a_late_change_that_the_model_has_no_key_for()
    {
        var truth = Country.With("intervention", """[{ type = "contacts", day = 29, factor = 0.75 }]""");
        var data = Exact(truth, Series.NewReported);

        var fit = (Ahead with { Free = ["disease.beta=0.1:1"], Drift = new() }).Fit(Country, data.Between(0, 50));

        // The fitted curve still grows while the counts fall.
        Assert.True(Exact(fit.Scenario, Series.NewReported).Values[^1] > 2.5 * data.Values[^1]);
        Near(data.Values[^1], Last(fit, Series.NewReported).Median, 0.4);
    }

    [Fact]
    public void Drift_spreads_the_cases_as_an_integrated_random_walk_does()
    {
        // log I moves by beta × the sum of the days' drifts, each a walk that began half a week before the data ended.
        const double Drift = 0.02;
        double walked = Enumerable.Range(1, 14).Sum(days => days * days) + (3.5 * 14 * 14);
        double least = 0.3 * Drift / Math.Sqrt(7) * Math.Sqrt(walked);

        var last = Last(
            (Ahead with { Drift = new(Drift), Draws = 500 }).Fit(Country, Exact(Country, Series.Reported, 50)),
            Series.Infectious
        );

        // Not knowing the present exactly adds to that, though not as much again.
        Assert.InRange(Math.Log(last.Quantile(0.8413) / last.Quantile(0.1587)) / 2, least, 2 * least);
    }

    [Fact]
    public void Full_damping_holds_the_cases_where_they_are()
    {
        var fit = (Ahead with { Drift = new(0, DampingPerWeek: 1) }).Fit(Country, Exact(Country, Series.Reported, 50));

        Near(Exact(Country, Series.Infectious, 50).Values[^1], Last(fit, Series.Infectious).Median, 0.01);
    }

    [Fact]
    public void Chance_spreads_a_small_outbreak_as_it_does_the_agents()
    {
        var steady = Town.With("population.size", 1e6).With("initial.infectious", 300).With("disease.beta", 0.25);
        var agents = new EmpiricalDistribution(
            new Simulation(steady.With("days", 14), new()).Run(1_000).Select(one => one.Curves[Series.Infectious][14])
        );

        var last = Last(
            (Ahead with { Draws = 500 }).Fit(steady, Exact(steady, Series.Reported, 10)),
            Series.Infectious
        );

        Near(agents.Quantile(0.9) - agents.Quantile(0.1), last.Quantile(0.9) - last.Quantile(0.1), 0.15);
    }

    [Fact]
    public void An_outbreak_of_the_agents_keeps_its_past_in_every_future()
    {
        static double[] Course(Scenario scenario) =>
            new FitThreads(threads: 1, seed: 1).Simulate(
                count: 1,
                _ => new(scenario, Replicate: 5),
                (outbreak, _) => outbreak.Curves[Series.Infectious].ToArray()
            )[0];
        double[] past = Course(Town.With("days", 20)),
            fewer = Course(ContactAdjustments.Scaled(Town, [(20, 0.5)])),
            more = Course(ContactAdjustments.Scaled(Town, [(20, 1.5)]));

        Assert.Equal(past, fewer[..21]);
        Assert.Equal(past, more[..21]);
        Assert.True(more[25] > 2 * fewer[25]);
    }

    [Fact]
    public void A_backtest_never_sees_the_days_held_out()
    {
        var data = Exact(Town, Series.NewReported, 40).Counted(10, seed: 1);
        var spoilt = data with { Values = [.. data.Values.Select((value, index) => index < 30 ? value : 5_000)] };
        var settings = Free("disease.beta=0.1:2") with
        {
            HeldOutDays = 10,
            Uncertainty = UncertaintyKind.Counts,
            Draws = 20,
        };

        var (fit, other) = (settings.Fit(Town, data), settings.Fit(Town, spoilt));

        Assert.Equal(30, fit.LastDay);
        Assert.Equal(Last(fit, Series.NewReported).High, Last(other, Series.NewReported).High);
        Assert.Equal(0, other.Backtests[0].Model.Coverage95);
    }

    [Fact]
    public void The_interval_score_is_the_absolute_error_of_a_point_and_near_the_ranked_score_of_a_normal()
    {
        Assert.Equal(7, ForecastScore.WeightedIntervalScore(_ => 10, 17), 1e-12);

        // Twice the mean pinball loss of the hubs' 23 quantiles, from SciPy. The continuous score is 0.6024.
        Assert.Equal(0.5343862, ForecastScore.WeightedIntervalScore(share => Normal.InvCDF(0, 1, share), 1), 1e-6);
    }

    [Fact]
    public void The_plain_trend_carries_on_steady_growth_and_the_level_repeats_the_last_week()
    {
        int[] days = [.. Enumerable.Range(0, 50)];
        var daily = new FitTarget(Series.NewReported, "", days, [.. days.Select(day => 1e4 * Math.Pow(1.02, day))]);
        var total = (daily with { Series = Series.Reported, IsRunningTotal = true }).WithCounts(daily.Values);

        Near(1e4 * Math.Pow(1.02, 60), new NaiveForecast(daily, grows: true).On(60)(0.5), 0.002);
        Near(
            total.Values[^1] + (2 * daily.Values[^7..].Sum()),
            new NaiveForecast(total, grows: false).On(63)(0.5),
            1e-9
        );
    }

    private static EmpiricalDistribution Last(Fit fit, Series series, string future = "current") =>
        fit.Forecasts.Single(forecast => forecast.Series == series && forecast.Future == future).Samples[^1];
}
