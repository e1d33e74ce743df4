using AgentEpi.Reports.Figures;
using AgentEpi.Scenarios;

namespace AgentEpi.Reports.Outbreaks;

internal static class SeriesAxes
{
    /// <summary>Counts what happened within a day, and not who is in a state.</summary>
    public static bool IsDaily(this Series series) =>
        series
            is Series.NewInfections
                or Series.NewDeaths
                or Series.NewSymptomatic
                or Series.NewReported
                or Series.NewVariant;

    public static Axis Axis(this Series series) =>
        Figures.Axis.FromZero(
            series.IsDaily() ? "People a day"
            : series is Series.Hospital or Series.Icu ? "Beds in use"
            : "People"
        );
}
