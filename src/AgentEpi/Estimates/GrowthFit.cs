using AgentEpi.Observations;
using AgentEpi.Tables;

namespace AgentEpi.Estimates;

/// <summary>Exponential growth, as a straight line through the logarithms of a series.</summary>
internal sealed class GrowthFit
{
    public const int FewestPoints = 3;

    private readonly TrendLine line;

    public GrowthFit(CaseSeries series, Action<string> warn)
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

        Series = series with
        {
            Days = [.. positive.Select(i => series.Days[i])],
            Values = [.. positive.Select(i => series.Values[i])],
        };
        line = new(Series.Days, [.. Series.Values.Select(value => Math.Log(value))], allowForRuns: false);
        if (DailyCounts.LooksCumulative(Series) == true && RisesAreFalling())
        {
            warn(series.Says("running totals grow even while new cases fall, as they do here. Add --as daily."));
        }
    }

    /// <summary>The values that the line goes through.</summary>
    public CaseSeries Series { get; }

    public Estimate RatePerDay => line.Slope;

    public Estimate DailyFactor => RatePerDay.Map(Math.Exp);

    public double RSquared => line.RSquared;

    /// <summary>Infinite wherever the series does not grow.</summary>
    public Estimate DoublingDays => RatePerDay.Map(DaysToDouble);

    /// <summary>Infinite wherever the series does not fall.</summary>
    public Estimate HalvingDays => RatePerDay.Map(rate => DaysToDouble(-rate));

    /// <summary>The reproduction number behind this growth, if both periods are exponential.</summary>
    public Estimate ReproductionNumber(double infectiousDays, double latentDays) =>
        RatePerDay.Map(rate => Math.Max(0, 1 + (rate * infectiousDays)) * Math.Max(0, 1 + (rate * latentDays)));

    /// <summary>The fitted curve on any day, with the interval for a value of that day if the growth holds.</summary>
    public Estimate At(int day) => line.Predict(day).Map(Math.Exp);

    /// <summary>
    /// The last value times the daily factor for each further day, which is how papers often project.
    /// </summary>
    public double FromLastValue(int day) => Series.Values[^1] * Math.Exp(RatePerDay.Value * (day - Series.Days[^1]));

    private static double DaysToDouble(double rate) => rate > 0 ? Math.Log(2) / rate : double.PositiveInfinity;

    private bool RisesAreFalling()
    {
        double Rise(Index from, Index to) =>
            (Series.Values[to] - Series.Values[from]) / (Series.Days[to] - Series.Days[from]);
        int middle = Series.Days.Length / 2;
        return Rise(middle, ^1) < Rise(0, middle);
    }
}
