using AgentEpi.Estimates;
using AgentEpi.Observations;
using MathNet.Numerics.Distributions;

namespace AgentEpi.Tests.Estimates;

/// <summary>Growth and Rt from counts of weeks and months, of imported cases and of late reports.</summary>
public class PeriodEstimateTests
{
    private static readonly CoriMethod Influenza = new(2.6, 1.3);

    private readonly List<string> warnings = [];

    [Theory]
    [InlineData(0.2, 2.6, 1.3, new[] { 7 })]
    [InlineData(-0.1, 2.6, 1.3, new[] { 7 })]
    [InlineData(0.1, 4.7, 2.9, new[] { 2, 2, 3 })]
    [InlineData(0.03, 15, 6, new[] { 14 })]
    [InlineData(-0.04, 2.6, 1.3, new[] { 31, 28, 31, 30 })]
    public void Exponential_growth_gives_the_Rt_of_the_Euler_Lotka_equation(
        double rate,
        double mean,
        double deviation,
        int[] lengths
    )
    {
        var method = new CoriMethod(mean, deviation);
        double truth = 1 / method.SerialWeights().Select((weight, day) => weight * Math.Exp(-rate * day)).Sum();
        var counts = Summed([.. Enumerable.Range(0, 140).Select(day => 1e10 * Math.Exp(rate * (day - 70)))], lengths);

        var points = method.Points(new(counts), warnings.Add);

        Assert.InRange(points.Count, 80, 140);
        Assert.All(points, point => Assert.Equal(1, point.Rt.Value / truth, tolerance: 0.005));
        Assert.Equal(rate, new GrowthFit(counts, warnings.Add).RatePerDay.Value, tolerance: 1e-6);
    }

    [Theory]
    [InlineData(1.2, 2.6, 1.3)]
    [InlineData(1.4, 4.7, 2.9)]
    public void Intervals_from_weekly_counts_hold_the_true_Rt_95_times_in_100(
        double truth,
        double mean,
        double deviation
    )
    {
        const int Outbreaks = 300;
        var (method, random) = (new CoriMethod(mean, deviation), new Random(1));
        double[] weights = method.SerialWeights();
        var last = Enumerable
            .Range(0, Outbreaks)
            .Select(_ =>
                Renewal(
                    weights,
                    truth,
                    35,
                    day => day < 3 ? 40 : 0,
                    expected => Poisson.Sample(random, expected + 1e-12)
                )
            )
            .Select(days => method.Points(new(Summed(days, 7)), _ => { })[^1].Rt)
            .ToList();

        double covered = last.Average(rt => rt.Low <= truth && truth <= rt.High ? 1.0 : 0);
        double spread = Math.Sqrt(last.Average(rt => Math.Pow(rt.Value - truth, 2)));
        Assert.Equal(0.95, covered, tolerance: 3 * Math.Sqrt(0.95 * 0.05 / Outbreaks));
        Assert.Equal(truth, last.Average(rt => rt.Value), tolerance: 3 * spread / Math.Sqrt(Outbreaks));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void Imported_cases_infect_others_but_were_not_infected_here(int length)
    {
        var all = Summed(Renewal(Influenza.SerialWeights(), 0.6, 56, _ => 1000, expected => expected), length);
        var imported = Summed([.. Enumerable.Repeat(1000.0, 56)], length);

        var points = Influenza.Points(new Incidence(all).WithImported(imported, null, warnings.Add), warnings.Add);

        Assert.Equal(0.6, points[^1].Rt.Value, tolerance: 0.001);
        Assert.Equal(1, Influenza.Points(new(all), _ => { })[^1].Rt.Value, tolerance: 0.002);
        Assert.Throws<BadInputException>(() => new Incidence(imported).WithImported(all, true, warnings.Add));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void Late_reports_are_corrected_for_or_else_warned_of(int length)
    {
        // An exponential delay of 4 days, for cases that fall evenly over their day.
        double[] reported =
        [
            .. Enumerable
                .Range(0, 42)
                .Select(day => 1000 * (1 - (4 * (Math.Exp((day - 41) / 4.0) - Math.Exp((day - 42) / 4.0))))),
        ];
        var plain = new Incidence(Summed(reported, length));

        var corrected = Influenza.Points(plain with { Delay = new(4, 4, AsOfDay: 41) }, warnings.Add);
        var uncorrected = RtAnalysis.Of(plain, Influenza.Points(plain, warnings.Add), 0, warnings.Add);

        Assert.All(corrected.Skip(7), point => Assert.Equal(1, point.Rt.Value, tolerance: 0.002));
        Assert.Equal(1 - (4 * (1 - Math.Exp(-7 / 4.0)) / 7), corrected[^1].ReportedShare, tolerance: 1e-9);
        Assert.InRange(uncorrected.Points[^1].Rt.Value, 0, 0.85);
        Assert.Contains(warnings, warning => warning.Contains("--reporting-delay", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void An_outbreak_that_is_over_has_no_Rt(int length)
    {
        double[] days = [5, 10, 20, 40, 60, 80, 60, 40, 20, 10, 5, 2, 1, .. new double[29]];

        var points = Influenza.Points(new(Summed(days, length)), warnings.Add);

        // The last week with cases ends on day 13. They infect for five days more, and a window looks back six.
        Assert.InRange(points[^1].Day, 13, 13 + 5 + 6);
        Assert.InRange(points[^1].Rt.Value, 0, 1);
        Assert.Contains(warnings, warning => warning.Contains("no estimate", StringComparison.Ordinal));
    }

    [Fact]
    public void A_missing_week_has_no_Rt_and_spoils_no_other()
    {
        var weeks = Summed([.. Enumerable.Range(0, 70).Select(day => 1e4 * Math.Exp(0.2 * day))], 7)
            .Where(week => week != 4);

        var points = Influenza.Points(new(weeks), warnings.Add);

        Assert.DoesNotContain(points, point => point.Day is >= 28 and <= 40);
        Assert.All(points, point => Assert.Equal(1.63, point.Rt.Value, tolerance: 0.01));
    }

    [Fact]
    public void Weekly_deaths_and_contacts_give_the_Rt_of_their_growth()
    {
        var weeks = Summed([.. Enumerable.Range(0, 140).Select(day => 100 * Math.Exp(0.05 * day))], 7);

        Assert.All(new DeathsMethod(7, 7).Points(weeks), point => Assert.Equal(1.35, point.Rt.Value, tolerance: 1e-9));
        Assert.Equal(1 + (10 * (Math.Exp(0.05) - 1)), new ContactsMethod(10, 1, 1e18).Points(weeks)[^1].Rt.Value, 1e-6);
    }

    private static double[] Renewal(
        double[] weights,
        double rt,
        int days,
        Func<int, double> imported,
        Func<double, double> count
    )
    {
        double[] cases = new double[days];
        for (int day = 0; day < days; day++)
        {
            double pressure = weights.Take(day + 1).Select((weight, lag) => weight * cases[day - lag]).Sum();
            cases[day] = imported(day) + count(rt * pressure);
        }

        return cases;
    }

    private static CaseSeries Summed(double[] days, params int[] lengths)
    {
        var periods = new List<ReportingPeriod>();
        for (
            int first = 0;
            first + lengths[periods.Count % lengths.Length] <= days.Length;
            first = periods[^1].Last + 1
        )
        {
            periods.Add(new(first, first + lengths[periods.Count % lengths.Length] - 1));
        }

        double[] counts = [.. periods.Select(period => period.Days.Sum(day => days[day]))];
        return new("cases", new("cases.csv"), HasDates: false, [.. periods.Select(period => period.Last)], counts)
        {
            Periods = lengths is [1] ? null : [.. periods],
        };
    }
}
