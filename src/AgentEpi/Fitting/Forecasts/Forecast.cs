using AgentEpi.Fitting.Problems;
using AgentEpi.Observations;
using AgentEpi.Scenarios;

namespace AgentEpi.Fitting.Forecasts;

/// <summary>What one day, or one period that ends on it, may bring.</summary>
/// <param name="Day">The day, on the scenario's clock.</param>
/// <param name="PeriodDays">The length of the period, where the series was counted in weeks or the like.</param>
/// <param name="Q025">The 2.5% quantile.</param>
/// <param name="Q25">The lower quartile.</param>
/// <param name="Median">The middle value.</param>
/// <param name="Q75">The upper quartile.</param>
/// <param name="Q975">The 97.5% quantile.</param>
public readonly record struct ForecastPoint(
    int Day,
    int PeriodDays,
    double Q025,
    double Q25,
    double Median,
    double Q75,
    double Q975
);

/// <summary>One series in one future.</summary>
public sealed class Forecast
{
    internal Forecast(string future, Series series, ReportingPeriod[] periods, EmpiricalDistribution[] samples)
    {
        (Future, Series, Periods, Samples) = (future, series, periods, samples);
        Points =
        [
            .. periods.Zip(samples, (period, sample) =>
                new ForecastPoint(
                    period.Last,
                    period.Length,
                    sample.Low,
                    sample.Quantile(0.25),
                    sample.Median,
                    sample.Quantile(0.75),
                    sample.High
                )
            ),
        ];
    }

    /// <summary><c>current</c>, <c>optimistic</c> or <c>pessimistic</c>.</summary>
    public string Future { get; }

    /// <summary>The series, such as <c>new_reported</c>.</summary>
    public string SeriesName => Series.ColumnName();

    /// <summary>Each day or period ahead.</summary>
    public IReadOnlyList<ForecastPoint> Points { get; }

    internal Series Series { get; }

    internal ReportingPeriod[] Periods { get; }

    /// <summary>The paths' values in each of the periods.</summary>
    internal EmpiricalDistribution[] Samples { get; }

    /// <summary>The sample of the period that ends on a day.</summary>
    internal EmpiricalDistribution On(int day) => Samples[Array.FindIndex(Periods, period => period.Last == day)];
}
