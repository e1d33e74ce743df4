using AgentEpi.Observations;
using AgentEpi.Tables;

namespace AgentEpi.Estimates;

/// <summary>Exponential growth, as a straight line through the logarithms of a series, each at its true time.</summary>
public sealed class GrowthFit
{
    internal const int FewestPoints = 3;

    private readonly TrendLine line;
    private readonly int usualDays;

    // From a period's date to the time that its value stands for.
    private readonly double timeAfterDate;

    internal GrowthFit(CaseSeries series, Action<string> warn)
    {
        int[] positive = [.. Enumerable.Range(0, series.Days.Length).Where(i => series.Values[i] > 0)];
        if (positive.Length < FewestPoints)
        {
            throw series.Refusal(
                $"growth needs at least {FewestPoints} values above zero, and there are {positive.Length}."
            );
        }

        if (positive.Length < series.Days.Length)
        {
            warn(
                series.Says(
                    $"left out: {NameMatching.Count(series.Days.Length - positive.Length, "value")} of zero or less, "
                        + "without a logarithm."
                )
            );
        }

        Series = series.Where(index => series.Values[index] > 0);
        usualDays = Series.SumsDays ? ReportingPeriod.UsualLength(Series.AllPeriods) : 1;
        double[] times = [.. Series.AllPeriods.Select(period => Series.SumsDays ? period.Middle : period.Last)];
        var last = Series.PeriodAt(times.Length - 1);
        timeAfterDate = !Series.SumsDays
            ? last.Last - Series.Days[^1]
            : (Series.Days[^1] == last.Last ? -1 : 1) * (usualDays - 1) / 2.0;

        // What a period's length adds to its count depends a little on the rate, which a few rounds settle.
        TrendLine Through(double rate) =>
            new(
                times,
                [.. Series.Values.Select((value, index) => Math.Log(value / LengthFactor(index, rate)))],
                allowForRuns: false
            );
        line = Through(Through(Through(Through(0).Slope.Value).Slope.Value).Slope.Value);
        if (DailyCounts.LooksCumulative(Series) == true && RisesAreFalling())
        {
            warn(series.Says("running totals grow even while new cases fall, as they do here. Add --as daily."));
        }
    }

    /// <summary>The values that the line goes through.</summary>
    public CaseSeries Series { get; }

    /// <summary>The slope of the line: r, in a series that goes as exp(r × day).</summary>
    public Estimate RatePerDay => line.Slope;

    /// <summary>What the series is multiplied by each day.</summary>
    public Estimate DailyFactor => RatePerDay.Map(Math.Exp);

    /// <summary>The share of the logarithms' variance that the line explains.</summary>
    public double RSquared => line.RSquared;

    /// <summary>Infinite wherever the series does not grow.</summary>
    public Estimate DoublingDays => RatePerDay.Map(DaysToDouble);

    /// <summary>Infinite wherever the series does not fall.</summary>
    public Estimate HalvingDays => RatePerDay.Map(rate => DaysToDouble(-rate));

    /// <summary>What was assumed or left out, in reading the table and in the fit.</summary>
    public IReadOnlyList<string> Warnings { get; private set; } = [];

    /// <summary>Fits one series of a table.</summary>
    /// <param name="table">The table.</param>
    /// <param name="column">Its column; null where it has only one.</param>
    /// <param name="form">What to make of the values first. Running totals grow even while new cases fall.</param>
    /// <param name="lastDays">Fits only so many days at the end.</param>
    /// <exception cref="BadInputException">The series cannot be read, or has under three values above 0.</exception>
    public static GrowthFit Run(
        CaseTable table,
        string? column = null,
        SeriesForm form = SeriesForm.AsInFile,
        int? lastDays = null
    )
    {
        ArgumentNullException.ThrowIfNull(table);
        SettingRange.Require(lastDays, FewestPoints, 1_000_000);
        return table.Worded(() =>
        {
            var series = table.InPeriods(column, form);
            int end = series.Days[^1];
            return new GrowthFit(lastDays is { } days ? series.Between(end - days + 1, end) : series, table.Warn)
            {
                Warnings = table.Warnings,
            };
        });
    }

    /// <summary>The reproduction number behind this growth, if both periods are exponential.</summary>
    /// <exception cref="BadInputException">A period is not a length of time.</exception>
    public Estimate ReproductionNumber(double infectiousDays, double latentDays = 0)
    {
        SettingRange.Require(infectiousDays, 0.01, 10_000);
        SettingRange.Require(latentDays, 0, 10_000);
        return RatePerDay.Map(rate => Math.Max(0, 1 + (rate * infectiousDays)) * Math.Max(0, 1 + (rate * latentDays)));
    }

    /// <summary>The value so many days after the last, if the growth holds, with its prediction interval.</summary>
    public Estimate Projection(int daysAhead) => At(Series.Days[^1] + daysAhead);

    /// <summary>The fitted curve on any day, with the interval for a value of that date if the growth holds.</summary>
    internal Estimate At(int day) => line.Predict(day + timeAfterDate).Map(Math.Exp);

    /// <summary>
    /// The same for one of the series' own values, whose period may be longer or shorter than the others.
    /// </summary>
    internal Estimate Fitted(int index) =>
        line.Predict(Series.SumsDays ? Series.PeriodAt(index).Middle : Series.PeriodAt(index).Last)
            .Map(log => Math.Exp(log) * LengthFactor(index, RatePerDay.Value));

    /// <summary>
    /// The last value times the daily factor for each further day, which is how papers often project.
    /// </summary>
    internal double FromLastValue(int day) => Series.Values[^1] * Math.Exp(RatePerDay.Value * (day - Series.Days[^1]));

    private static double DaysToDouble(double rate) => rate > 0 ? Math.Log(2) / rate : double.PositiveInfinity;

    /// <summary>A period's count over that of a period of the usual length with the same middle.</summary>
    private double LengthFactor(int index, double rate) =>
        !Series.SumsDays || Series.PeriodAt(index).Length == usualDays ? 1
        : Math.Abs(rate) < 1e-9 ? (double)Series.PeriodAt(index).Length / usualDays
        : Math.Sinh(rate * Series.PeriodAt(index).Length / 2) / Math.Sinh(rate * usualDays / 2);

    private bool RisesAreFalling()
    {
        double Rise(Index from, Index to) =>
            (Series.Values[to] - Series.Values[from]) / (Series.Days[to] - Series.Days[from]);
        int middle = Series.Days.Length / 2;
        return Rise(middle, ^1) < Rise(0, middle);
    }
}
