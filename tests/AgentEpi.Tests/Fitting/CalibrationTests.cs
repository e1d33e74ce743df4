using AgentEpi.Deterministic;
using AgentEpi.Fitting;
using AgentEpi.Fitting.Problems;
using AgentEpi.Fitting.Search;
using AgentEpi.Scenarios;
using static AgentEpi.Tests.Fitting.SyntheticData;

namespace AgentEpi.Tests.Fitting;

public class CalibrationTests
{
    private static readonly Scenario School = Scenario.Load("boarding-school");
    private static readonly FitTarget InBed = FitData.Of(School, [new(Series.Infectious, null)], new()).Targets[0];
    private static readonly FitOptions Rates = Free("disease.beta=0.1:5", "disease.infectious=0.5:10") with
    {
        Loss = LossKind.Squares,
    };

    [Theory]
    [InlineData("Auto")]
    [InlineData("QuasiNewton")]
    [InlineData("Annealing")]
    [InlineData("Evolution")]
    public void Every_method_finds_the_boarding_schools_rates_from_a_poor_start(string method)
    {
        var fit = (Rates with { Method = Enum.Parse<SearchMethod>(method) }).Fit(
            School.With("disease.beta", 1).With("disease.infectious", 6),
            InBed
        );

        Assert.Equal(1.66659, fit.Parameters[0].Estimate.Value, 1e-4);
        Assert.Equal(0.44204, 1 / fit.Parameters[1].Estimate.Value, 3e-5);
        Assert.Equal(4433.5, fit.Loss!.Value, 0.05);
        Assert.Equal(292.3, fit.Outcome("peak_infectious").Value, 0.05);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void A_population_too_small_for_the_data_is_named_and_so_is_the_poor_fit()
    {
        var fit = Rates.Fit(School.With("population.size", 40), InBed);

        Assert.Contains(fit.Warnings, warning => warning.Contains("exceed the whole", StringComparison.Ordinal));
        Assert.Contains(fit.Warnings, warning => warning.Contains("far from the data", StringComparison.Ordinal));
    }

    [Fact]
    public void A_fit_of_the_daily_model_gives_a_scenario_with_that_curve()
    {
        var fit = (Free("disease.beta=0.5:5", "disease.infectious=1:5") with { IsDaily = true }).Fit(School, InBed);

        Assert.Equal(fit.Series[0].Curve[6].Value, DailyModels.Solve(fit.Scenario)![Series.Infectious][6], 1e-6);
    }

    [Fact]
    public void Annealing_and_evolution_come_close_before_any_polish()
    {
        var model = new ParameterSpace(School, [.. Rates.Free.Select(text => KeyRange.Parse(text, null, 14))]).Until(
            14
        );
        var objective = new Objective(model, new(LossKind.Squares, [InBed]), new(threads: 1, seed: 1));

        Near(4433.5, SimulatedAnnealing.Minimise(objective, [0.05, 0.05]).Loss, 0.01);
        Near(4433.5, DifferentialEvolution.Explore(objective, [0.05, 0.05])[0].Loss, 0.01);
    }

    [Theory]
    [InlineData("Squares")]
    [InlineData("RelativeL1")]
    [InlineData("Poisson")]
    [InlineData("NegativeBinomial")]
    public void Two_series_give_back_an_interventions_day_and_factor_and_the_reported_fraction(string loss)
    {
        var guess = Town.With("disease.death_rate", 0.01)
            .With("start_date", "2020-03-01")
            .With("intervention", """[{ type = "contacts", day = 5, factor = 1 }]""");
        var truth = guess
            .With("intervention.0.day", 17.3)
            .With("intervention.0.factor", 0.45)
            .With("reporting.fraction", 0.23);
        var settings = Free(
            "intervention.0.day=2020-03-02:end-14",
            "intervention.0.factor=0:2",
            "reporting.fraction=0:1",
            "disease.r0=1:6"
        );

        var fit = (settings with { Loss = Enum.Parse<LossKind>(loss) }).Fit(
            guess,
            Exact(truth, Series.NewReported),
            Exact(truth, Series.Dead)
        );

        Assert.Equal(new KeyRange("intervention.0.day", 1, 46), fit.Parameters[0].Free);
        Assert.All(fit.Parameters.Zip([17.3, 0.45, 0.23, 0.5 / 0.26]), pair =>
            Near(pair.Second, pair.First.Estimate.Value, 1e-3)
        );
    }

    [Fact]
    public void Weights_share_the_error_between_two_series_that_disagree()
    {
        // Both are one curve times the fraction, so least squares takes the mean of 0.2 and 0.6 by weight × Σ curve².
        var (daily, total) = (
            Exact(Town.With("reporting.fraction", 0.2), Series.NewReported),
            Exact(Town.With("reporting.fraction", 0.6), Series.Reported)
        );
        double evening =
            total.Values.Sum(value => Math.Pow(value / 0.6, 2)) / daily.Values.Sum(value => Math.Pow(value / 0.2, 2));

        var fit = (Free("reporting.fraction=0:1") with { Loss = LossKind.Squares }).Fit(
            Town,
            daily with
            {
                Weight = 3 * evening,
            },
            total
        );

        Assert.Equal(0.3, fit.Parameters[0].Estimate.Value, 1e-5);
    }

    [Theory]
    [InlineData("tocantins", "disease.contacts_per_day=5:30", 13.4)]
    [InlineData("chile", "disease.beta=0.05:0.5", 0.194)]
    public void The_daily_models_give_back_their_own_rates(string name, string free, double truth)
    {
        var scenario = Scenario.Load(name);
        var data = From(DailyModels.Solve(scenario)!, Series.Infectious, 40);

        Near(
            truth,
            (Free(free) with { IsDaily = true })
                .Fit(scenario.With(free.Split('=')[0], 1.5 * truth), data)
                .Parameters[0]
                .Estimate.Value,
            1e-4
        );
    }

    [Fact]
    public void The_negative_binomial_finds_the_dispersion_of_the_counts()
    {
        var slow = Town.With("population.size", 1e7)
            .With("initial.infectious", 2_000)
            .With("disease.beta", 0.255)
            .With("days", 800);

        var fit = Free("disease.beta=0.1:0.5")
            .Fit(slow, Exact(slow, Series.NewReported).Counted(dispersion: 8, seed: 1));

        // With large counts the standard error of k is about k × √(2 / n).
        Near(8, fit.Series[0].Dispersion!.Value, 3 * Math.Sqrt(2.0 / 800));
    }

    [Fact]
    public void The_fitted_scenario_reads_back_with_whole_people_and_the_data()
    {
        var data = Exact(Town.With("initial.infectious", 3).With("population.size", 12_345), Series.Infectious);
        var fit = (Free("initial.infectious=1:50", "population.size=5000:20000") with { Loss = LossKind.Squares }).Fit(
            Town,
            data
        );

        var again = Scenario.Parse(fit.Scenario.ToToml());

        Assert.Equal(3, again.Initial.Infectious);
        Near(12_345, again.PopulationSize, 1e-3);
        Assert.Equal(data.Values, again.Observed.Single().Points.Select(point => point.Value));
    }

    [Fact]
    public void The_number_of_threads_changes_no_draw_and_no_forecast()
    {
        var settings = Rates with { Uncertainty = UncertaintyKind.Agents, Draws = 20, ForecastDays = 3 };
        var (one, three) = (settings.Fit(School, InBed), (settings with { Threads = 3 }).Fit(School, InBed));

        Assert.Equal(one.DrawRows, three.DrawRows);
        Assert.Equal(one.Forecasts[0].Samples[0].Quantile(0.3), three.Forecasts[0].Samples[0].Quantile(0.3));
        Assert.NotEqual(one.DrawRows, settings.Fit(School with { Seed = 2 }, InBed).DrawRows);
    }

    [Fact]
    public void ABC_gives_the_same_draws_and_forecast_on_any_number_of_threads()
    {
        var settings = Free("disease.beta=1:3") with
        {
            Method = SearchMethod.Abc,
            Draws = 20,
            Simulations = 300,
            ForecastDays = 2,
        };
        var (one, three) = (settings.Fit(School, InBed), (settings with { Threads = 3 }).Fit(School, InBed));

        Assert.Equal(one.DrawRows, three.DrawRows);
        Assert.Equal(one.Forecasts[^1].Points, three.Forecasts[^1].Points);
    }

    [Fact]
    public void Keys_of_which_only_the_product_shows_get_a_warning_and_wide_intervals()
    {
        var settings = Free("disease.contacts_per_day=1:10", "disease.transmission_probability=0.05:0.5");

        var fit = (settings with { Uncertainty = UncertaintyKind.Counts, Draws = 100 }).Fit(
            Town,
            Exact(Town, Series.Infectious).Counted(50, seed: 1)
        );

        Assert.Contains(fit.Warnings, warning =>
            warning.Contains("cannot fix disease.contacts_per_day", StringComparison.Ordinal)
            && warning.Contains("with disease.transmission_probability making up", StringComparison.Ordinal)
        );
        Assert.InRange(fit.Parameters[0].Estimate.High / fit.Parameters[0].Estimate.Low, 4, 10);
        Assert.InRange(fit.Outcome("r0").High / fit.Outcome("r0").Low, 1, 1.05);
    }

    [Theory]
    [InlineData("disease.beta=0.1:1.2", "disease.beta ended on its upper bound, 1.2")]
    [InlineData("disease.dispersion=0.1:1", "Only the agents show it")]
    [InlineData("disease.beta=-1:5", "Part of the range of disease.beta cannot be used")]
    public void Doubts_are_said(string free, string warning) =>
        Assert.Contains(warning, string.Join('\n', Free(free).Fit(School, InBed).Warnings), StringComparison.Ordinal);

    [Theory]
    [InlineData("disease.bta=1:2", "Did you mean \"beta\"?")]
    [InlineData("disease.beta=2:1", "must go up")]
    [InlineData("disease.beta=2", "KEY=LOW:HIGH")]
    [InlineData("disease.beta=0:inf", "is no bound")]
    [InlineData("disease.beta=-2:-1", "must be a number")]
    [InlineData("disease.beta=2020-01-01:2020-02-01", "is a date")]
    [InlineData("seed=1:100", "never fitted")]
    [InlineData("name=1:2", "must be text")]
    public void A_bad_key_or_range_is_refused_with_the_cause(string free, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<BadInputException>(() => Free(free).Fit(School, InBed)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void An_interruption_stops_the_search()
    {
        using var source = new CancellationTokenSource();
        var calibration = new Calibration(School, [InBed], Rates with { Cancellation = source.Token });
        source.Cancel();

        Assert.Throws<OperationCanceledException>(calibration.Run);
    }
}
