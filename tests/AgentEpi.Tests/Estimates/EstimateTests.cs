using AgentEpi.Estimates;
using AgentEpi.Observations;
using MathNet.Numerics.Distributions;

namespace AgentEpi.Tests.Estimates;

/// <summary>
/// Expected values with seven digits come from R 4: lm, cor.test, poisson.test, dnbinom and EpiEstim 2.2-4.
/// </summary>
public class EstimateTests
{
    private static readonly double[] Outbreak =
    [
        1,
        0,
        2,
        3,
        2,
        6,
        9,
        8,
        15,
        19,
        22,
        31,
        28,
        40,
        37,
        35,
        41,
        30,
        26,
        22,
    ];

    [Theory]
    [InlineData(new double[] { 100, 150, 180, 195, 200 }, 1)]
    [InlineData(new double[] { 100, 105, 120, 150, 200 }, 0)]
    public void Growth_of_totals_gets_a_warning_while_new_cases_fall(double[] totals, int expected)
    {
        var warnings = new List<string>();

        _ = new GrowthFit(Series(totals) with { SaidCumulative = true }, warnings.Add);

        Assert.Equal(expected, warnings.Count);
    }

    [Fact]
    public void Chiles_last_week_of_March_grows_by_1_194_a_day()
    {
        var fit = new GrowthFit(Series(746, 922, 1142, 1306, 1610, 1909, 2139), _ => Assert.Fail());
        Assert.Equal(0.0769188, Math.Log10(fit.DailyFactor.Value), precision: 7);
        Assert.Equal(1.194, fit.DailyFactor.Value, precision: 3);
        Near((0.1771120, 0.1608642, 0.1933598), fit.RatePerDay);
        Near((646508.8, 363410.6, 1150141.5), fit.At(6 + 32));
        Assert.Equal(0.9936723, fit.RSquared, precision: 7);
        Assert.Equal(2139 * Math.Pow(10, 32 * 0.0769188), fit.FromLastValue(6 + 32), tolerance: 3);
    }

    [Fact]
    public void Doubling_time_gives_R0_and_zeros_are_left_out()
    {
        var warnings = new List<string>();
        var fit = new GrowthFit(Series(0, 1, 0, 2, 0, 4, 0, 8), warnings.Add);
        Assert.Equal(2, fit.DoublingDays.Value, precision: 10);
        Assert.Equal(1 + (7 * Math.Log(2) / 2), fit.ReproductionNumber(7, 0).Value, precision: 10);
        Assert.Contains("4 values", Assert.Single(warnings));
    }

    [Fact]
    public void The_growth_rate_of_SEIR_gives_back_its_R0()
    {
        // The root of (1 + 3r)(1 + 5r) = 2.5.
        double rate = (Math.Sqrt(154) - 8) / 30;
        var fit = new GrowthFit(Series(1, Math.Exp(rate), Math.Exp(2 * rate)), _ => { });
        Assert.Equal(2.5, fit.ReproductionNumber(5, 3).Value, precision: 10);
    }

    [Fact]
    public void A_falling_series_halves_and_never_doubles()
    {
        var fit = new GrowthFit(Series(80, 40, 20, 10), _ => { });
        Assert.Equal(1, fit.HalvingDays.Value, precision: 10);
        Assert.Equal(double.PositiveInfinity, fit.DoublingDays.Value);
        Assert.Throws<BadInputException>(() => new GrowthFit(Series(0, 3, 5), _ => { }));
    }

    [Fact]
    public void Coris_method_agrees_with_EpiEstim()
    {
        var weekly = new CoriMethod(4.7, 2.9).Points(new(Series(Outbreak)), _ => { });
        Assert.Equal(Enumerable.Range(7, 13), weekly.Select(point => point.Day));
        Near((4.475120, 3.040627, 6.182431), weekly[0].Rt);
        Near((2.854446, 2.389968, 3.359557), weekly[5].Rt);
        Near((1.222100, 1.069890, 1.384286), weekly[12].Rt);

        var other = new CoriMethod(2.6, 1.5)
        {
            WindowDays = 3,
            PriorMean = 2,
            PriorDeviation = 1,
        };
        Near(
            (1.891956, 1.490646, 2.340378),
            other.Points(new(Series(Outbreak)), _ => { }).Single(point => point.Day == 11).Rt
        );
    }

    [Theory]
    [InlineData(4.7, 2.9)]
    [InlineData(1.5, 3)]
    [InlineData(15, 0.05)]
    public void The_serial_interval_keeps_its_mean_in_whole_days(double mean, double deviation)
    {
        double[] weights = new CoriMethod(mean, deviation).SerialWeights();
        Assert.Equal(1, weights.Sum(), precision: 8);
        Assert.Equal(mean, weights.Select((weight, day) => weight * day).Sum(), precision: 6);
    }

    [Fact]
    public void Intervals_from_deaths_hold_the_true_Rt_95_times_in_100()
    {
        const int Trials = 4000;
        var random = new Random(1);
        int held = Enumerable
            .Range(0, Trials)
            .Count(_ =>
            {
                var deaths = Series([
                    .. Enumerable.Range(0, 9).Select(day => (double)Poisson.Sample(random, 80 * Math.Exp(0.05 * day))),
                ]);
                var point = Assert.Single(new DeathsMethod(7, 7).Points(deaths));
                return point.Day == 4 && point.Rt.Low < 1.35 && 1.35 < point.Rt.High;
            });
        Assert.Equal(0.95, held / (double)Trials, tolerance: 4 * Math.Sqrt(0.95 * 0.05 / Trials));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void Inverting_the_daily_equations_gives_back_their_contacts(int windowDays)
    {
        const double People = 1_572_866;
        static double Contacts(int day) => day < 90 ? 13.4 : 6;
        var (susceptible, infectious) = (People - 1, 1.0);
        List<double> cases = [1];
        for (int day = 0; day < 120; day++)
        {
            cases.Add(Contacts(day) * 0.02 * infectious * susceptible / People);
            (susceptible, infectious) = (susceptible - cases[^1], (0.9 * infectious) + cases[^1]);
        }

        var method = new ContactsMethod(10, windowDays, People);
        var points = method.Points(Series([.. cases]));
        Assert.Equal(121 - windowDays, points.Count);
        Assert.All(points.Where(point => point.Day < 90 || point.Day >= 89 + windowDays), point =>
            Assert.Equal(Contacts(point.Day), method.ContactsPerDay(point, 0.02), precision: 8)
        );
        double RtOn(int day) => 1.2 * (1 - (cases.Take(day + 1).Sum() / People));
        Assert.InRange(points[^1].Rt.Value, RtOn(119) - 1e-9, RtOn(120 - windowDays) + 1e-9);
        Assert.Throws<BadInputException>(() => (method with { People = 1000 }).Points(Series([.. cases])));
    }

    [Fact]
    public void Rt_from_contacts_has_the_exact_Poisson_interval() =>
        Near((12, 6.200575, 20.96159), new ContactsMethod(10, 1, double.PositiveInfinity).Points(Series(10, 12))[0].Rt);

    [Fact]
    public void Each_period_has_its_own_trend_line()
    {
        var analysis = Analysis(3, 2.5, 2, 1.5, 1, 1.1, 1.2);
        var trends = analysis.WithTrends([4]).Trends;
        Assert.Equal(
            [(0, 3, -0.5, 2.25), (4, 6, 0.1, 1.1)],
            trends.Select(trend =>
                (trend.FirstDay, trend.LastDay, Math.Round(trend.Rt.Slope.Value, 10), Math.Round(trend.Rt.Mean, 10))
            )
        );
        Assert.Contains("needs 3 days", Assert.Throws<BadInputException>(() => analysis.WithTrends([5])).Message);
        Assert.Contains("outside", Assert.Throws<BadInputException>(() => analysis.WithTrends([7])).Message);
    }

    [Fact]
    public void A_covariate_is_paired_with_Rt_after_its_lag()
    {
        double[] index = [0.3, 0.41, 0.28, 0.44, 0.39, 0.5, 0.33, 0.47];
        var isolation = Series(index) with { Days = [.. Enumerable.Range(-2, 8)] };
        var link = Analysis(2.1, 1.7, 2.4, 1.2, 1.9, 0.9, 1.6, 0.8).Against(isolation, lagDays: 2).Link!;
        Near((-0.9105901, -0.9839157, -0.5746551), link.Pearson);
        Assert.Equal(-0.9047619, link.Spearman, precision: 7);
    }

    [Fact]
    public void Unrelated_smooth_curves_seldom_seem_correlated_or_sloped()
    {
        const int Trials = 1000;
        var random = new Random(2);
        double[] Smooth()
        {
            double value = Normal.Sample(random, 0, 1 / 0.6);
            return [.. Enumerable.Range(0, 200).Select(_ => value = (0.8 * value) + Normal.Sample(random, 0, 1))];
        }

        // Taking the days as independent would find a correlation in 36% of trials, and a slope in 51%.
        var analyses = Enumerable
            .Range(0, Trials)
            .Select(_ => Analysis(Smooth()).Against(Series(Smooth()), 0).WithTrends([]))
            .ToList();
        double ShareApartFromZero(Func<RtAnalysis, Estimate> pick) =>
            analyses.Select(pick).Count(e => e.Low * e.High > 0) / (double)Trials;
        double tolerance = 4 * Math.Sqrt(0.95 * 0.05 / Trials);
        Assert.Equal(0.05, ShareApartFromZero(analysis => analysis.Link!.Pearson), tolerance);
        Assert.Equal(0.05, ShareApartFromZero(analysis => analysis.Trends[0].Rt.Slope), tolerance);
    }

    [Fact]
    public void The_offspring_fit_agrees_with_a_profile_of_the_likelihood_in_R()
    {
        long[] cases = [40, 9, 4, 3, 0, 2, 0, 0, 0, 1, 0, 0, 0, 0, 1];
        var fit = OffspringFit.Of(cases);
        Near((0.9833333, 0.5647069, 1.845673), fit.Mean);
        Near((0.2499497, 0.1274507, 0.4903567), fit.Dispersion);

        // 80% of 59 infections are 47.2: the 42 of the seven largest spreaders, and 2.6 cases with two each.
        Assert.Equal(9.6 / 60, OffspringFit.ShareOfCasesBehind(0.8, cases), precision: 10);
    }

    [Fact]
    public void Counts_that_vary_less_than_Poissons_have_no_finite_k()
    {
        var fit = OffspringFit.Of([10, 30, 30, 10]);
        Assert.Equal((double.PositiveInfinity, double.PositiveInfinity), (fit.Dispersion.Value, fit.Dispersion.High));
        Assert.InRange(fit.Dispersion.Low, 1, 100);
        Assert.Equal(Math.Exp(-1.5), fit.Probability(0), precision: 5);
        Assert.Equal(1, OffspringFit.Of([25]).Probability(0));
    }

    [Fact]
    public void Sparse_fractional_and_huge_counts_give_intervals_around_their_estimates()
    {
        var random = new Random(3);
        double[] sizes = [0, 0, 0, 0.05, 1, 3, 200, 1e9];
        for (int trial = 0; trial < 300; trial++)
        {
            double[] counts = random.GetItems(sizes, 20);
            var fit = OffspringFit.Of([.. counts[..random.Next(1, 20)].Select(count => (long)count), 1]);
            RtPoint[] points =
            [
                .. new CoriMethod(4.7, 2.9).Points(new(Series(counts)), _ => { }),
                .. new DeathsMethod(7, 3).Points(Series(counts)),
                .. new ContactsMethod(10, 1, 1e11).Points(Series(counts)),
            ];
            Assert.All(points.Select(point => point.Rt).Append(fit.Mean).Append(fit.Dispersion), estimate =>
                Assert.True(estimate.Low <= estimate.Value && estimate.Value <= estimate.High, $"{trial}: {estimate}")
            );
        }
    }

    private static CaseSeries Series(params double[] values) =>
        new("cases", new("cases.csv"), HasDates: false, [.. Enumerable.Range(0, values.Length)], values);

    private static RtAnalysis Analysis(params double[] rt) =>
        new(Series(rt), [.. rt.Select((value, day) => new RtPoint(day, new(value, value, value)))]);

    private static void Near((double Value, double Low, double High) expected, Estimate actual)
    {
        Assert.Equal(1, actual.Value / expected.Value, tolerance: 1e-6);
        Assert.Equal(1, actual.Low / expected.Low, tolerance: 1e-6);
        Assert.Equal(1, actual.High / expected.High, tolerance: 1e-6);
    }
}
