using AgentEpi.Reports.Figures;
using AgentEpi.Scenarios;

namespace AgentEpi.Reports.Outbreaks;

internal static class SeriesAxes
{
    public static Axis Axis(this Series series) =>
        Figures.Axis.FromZero(
            series == Series.Doses ? "Doses a day"
            : series.IsDaily() ? "People a day"
            : series is Series.Hospital or Series.Icu ? "Beds in use"
            : "People"
        );
}
