using AgentEpi.Observations;

namespace AgentEpi.Scenarios;

/// <summary>Real counts to draw over one of the series.</summary>
internal sealed record ObservedSeries(Series Series, string Label, IReadOnlyList<(double Day, double Value)> Points)
{
    /// <summary>The values with their weeks or months on the scenario's clock; null where each is one day's.</summary>
    public CaseSeries? InPeriods { get; private init; }

    /// <summary>The curves are daily, so a period's count is drawn as its daily mean, in its middle.</summary>
    public static ObservedSeries Of(Series series, string label, CaseSeries values) =>
        new(
            series,
            values.SumsDays ? $"{label}, mean of each period" : label,
            [
                .. values.AllPeriods.Zip(values.Values, (period, value) =>
                    values.SumsDays ? (period.Middle, value / period.Length) : (period.Last, value)
                ),
            ]
        )
        {
            InPeriods = values.Periods is null ? null : values with { Name = label },
        };
}
