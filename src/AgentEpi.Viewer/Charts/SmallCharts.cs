using System.Numerics;
using AgentEpi.Scenarios;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Layouts;
using AgentEpi.Viewer.Playback;

namespace AgentEpi.Viewer.Charts;

/// <summary>The charts beside the curves: beds, observed series, the phase plane and Rt.</summary>
internal sealed class SmallCharts(Painter painter, TrackSnapshot snapshot, IReadOnlyList<TrackSnapshot> all)
{
    private readonly Theme theme = painter.Theme;
    private readonly PlayableOutbreak outbreak = snapshot.Outbreak;
    private readonly ChartAxis days = new(all.Max(other => other.Scenario.Days));

    /// <summary>Those that the scenario has, in the order in which they earn their room.</summary>
    public List<Action<Box>> Available()
    {
        var severity = snapshot.Scenario.Severity;
        var charts = new List<Action<Box>>();
        void AddDaily(string title, Series series, double? capacity)
        {
            if (outbreak.Curves.Has(series))
            {
                charts.Add(box => DrawDaily(box, title, series, capacity));
            }
        }

        AddDaily("Beds", Series.Hospital, severity.HospitalBeds);
        foreach (
            var observed in snapshot
                .Scenario.Observed.DistinctBy(data => data.Series)
                .Where(data => data.Series is not (Series.Hospital or Series.Icu))
                .Where(data => !CurvesChart.Shows(data, snapshot.Scenario))
        )
        {
            AddDaily($"{observed.Label} ({observed.Series.ColumnName()})", observed.Series, capacity: null);
        }

        charts.AddRange([DrawPhasePlane, DrawRt]);
        if (severity.IcuBeds is not null || snapshot.Scenario.Observed.Any(data => data.Series == Series.Icu))
        {
            AddDaily("ICU beds", Series.Icu, severity.IcuBeds);
        }

        return charts;
    }

    private Chart Begin(Box box, string title, ChartAxis across, ChartAxis up)
    {
        painter.Text(box.CutTop(20, gap: 2), title, FontFace.Small, theme.Text);
        return new(painter, box, across, up);
    }

    private void DrawDaily(Box box, string title, Series series, double? capacity)
    {
        var curves = outbreak.Curves;
        double now = Chart.Between(curves[series], outbreak.Day);
        double top = 1.1 * Math.Max(capacity ?? 0, all.Max(other => CurvesChart.Highest(other, series)));
        string use = capacity > 0 ? $": {ScreenText.Percent(now / capacity.Value)} full" : "";
        using var chart = Begin(box, title + use, days, new(top));
        if (snapshot.Solution?.Twin.Curves is { } twin && twin.Has(series))
        {
            Painter.Dashes(chart.Trace(twin.Days, day => Chart.Between(twin[series], day)), theme.Muted, 1.2f);
        }

        if (capacity is double beds)
        {
            Painter.Between(
                chart.Trace(outbreak.Day, day => Math.Max(beds, Chart.Between(curves[series], day))),
                chart.Trace(outbreak.Day, _ => beds),
                theme[CellLook.Infectious].Faded(0.45)
            );
            chart.Level(beds, ScreenText.Count(beds), theme.Text);
        }

        chart.Observations(
            snapshot.Scenario.Observed.Where(data => data.Series == series).SelectMany(data => data.Points)
        );
        Chart.Live(chart.Trace(outbreak.Day, day => Chart.Between(curves[series], day)), theme.Accent, 2);
    }

    private void DrawPhasePlane(Box box)
    {
        int people = all.Max(other => other.Scenario.People.Size);
        double top = 1.15 * all.Max(other => CurvesChart.Highest(other, Series.Infectious));
        using var chart = Begin(
            box,
            box.Width > 180 ? "Phase plane: I against S" : "Phase plane",
            new(people),
            new(top)
        );
        if (snapshot.Solution is { Twin.Curves: var twin } solution)
        {
            Vector2 On(double day) =>
                chart.At(Chart.Between(twin[Series.Susceptible], day), Chart.Between(twin[Series.Infectious], day));
            Painter.Dashes([.. chart.Days(twin.Days, twin.Days / 3.0).Select(On)], theme.Muted, 1.2f);
            if (solution.HerdImmunity > 0)
            {
                var foot = chart.At(snapshot.Scenario.People.Size * (1 - solution.HerdImmunity), 0);
                Painter.Dashes([foot, foot with { Y = chart.Plot.Top }], theme.Muted, 1.2f, dash: 2, gap: 3);
                painter.Text(foot + new Vector2(5, -10), "N/R₀", FontFace.Small, theme.Muted);
            }
        }

        var log = outbreak.Log;
        var path = chart
            .Days(outbreak.Day, snapshot.Scenario.Days / 3.0)
            .Select(PlaybackSteps.OfDay)
            .Select(step => chart.At(log.Count(CellLook.Susceptible, step), log.Count(CellLook.Infectious, step)));
        Chart.Live([.. path], theme[CellLook.Infectious], 2);
    }

    private void DrawRt(Box box)
    {
        double top =
            1.25 * all.Max(other => Math.Max(Math.Max(1.2, other.Outbreak.R0), other.Solution?.Twin.Rt.Max() ?? 0));
        using var chart = Begin(box, box.Width > 180 ? "Reproduction number, Rt" : "Rt", days, new(top));
        chart.Level(1, "", theme.Text);
        if (snapshot.Solution?.Rt is { } ofTwin)
        {
            Painter.Dashes(chart.Trace(ofTwin.Length - 1, day => Chart.Between(ofTwin, day)), theme.Muted, 1.2f);
        }

        // The line breaks where there are too few cases to say.
        var stretch = new List<Vector2>();
        foreach (double day in chart.Days(outbreak.Day, days.Top))
        {
            if (outbreak.RtAt(PlaybackSteps.OfDay(day)) is double rt)
            {
                stretch.Add(chart.At(day, rt));
                continue;
            }

            Painter.Line([.. stretch], theme.Accent, 2);
            stretch.Clear();
        }

        if (stretch.Count > 0)
        {
            Chart.Live([.. stretch], theme.Accent, 2);
        }
    }
}
