using System.Numerics;
using AgentEpi.Scenarios;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Layouts;
using AgentEpi.Viewer.Playback;

namespace AgentEpi.Viewer.Charts;

/// <summary>A chart that can fill the window. It stands beside the curves too, if it earns its room there.</summary>
internal sealed record NamedChart(string Name, Action<Box> Draw, bool EarnsRoom = true);

/// <summary>Lists the charts besides the curves, and draws the beds, observed series, phase plane and Rt.</summary>
internal sealed class SmallCharts(Painter painter, TrackSnapshot snapshot, IReadOnlyList<TrackSnapshot> all)
{
    private readonly Theme theme = painter.Theme;
    private readonly PlayableOutbreak outbreak = snapshot.Outbreak;
    private readonly ChartAxis days = ChartAxis.OfTime(all.Max(other => other.Scenario.Days));

    /// <summary>Those that the scenario has, in the order in which they earn their room.</summary>
    public List<NamedChart> Available()
    {
        var (scenario, histograms) = (snapshot.Scenario, new Histograms(painter, snapshot, all));
        List<NamedChart> charts =
        [
            new("Sizes", histograms.DrawFinalSizes, all.Any(other => other.Tallied.Count > (other.IsOver ? 1 : 0))),
        ];
        void AddDaily(string name, string title, Series series, double? capacity, bool earnsRoom = true)
        {
            if (outbreak.Curves.Has(series))
            {
                charts.Add(new(name, box => DrawDaily(box, title, series, capacity), earnsRoom));
            }
        }

        AddDaily("Beds", "Beds", Series.Hospital, scenario.Severity.HospitalBeds);
        foreach (
            var observed in scenario
                .Observed.DistinctBy(data => data.Series)
                .Where(data => data.Series is not (Series.Hospital or Series.Icu))
                .Where(data => !CurvesChart.Shows(data, scenario))
        )
        {
            string column = observed.Series.ColumnName();
            AddDaily(column, $"{observed.Label} ({column})", observed.Series, capacity: null);
        }

        charts.AddRange(
            GroupChart
                .Of(outbreak)
                .Select(
                    (groups, index) =>
                        new NamedChart(groups.Name, box => groups.Draw(painter, box, snapshot, all), index == 0)
                )
        );
        bool isUneven = scenario.Disease.Dispersion is not null || scenario.Layers.Any(layer => layer.IsNetwork);
        charts.AddRange([
            new("Offspring", histograms.DrawOffspring, isUneven),
            new("Rt", DrawRt),
            new("Phase", DrawPhasePlane),
        ]);
        bool isIcuWatched =
            scenario.Severity.IcuBeds is not null || scenario.Observed.Any(data => data.Series == Series.Icu);
        AddDaily("ICU", "ICU beds", Series.Icu, scenario.Severity.IcuBeds, isIcuWatched);
        return charts;
    }

    private ChartAxis Holding(Series series, double least = 0) =>
        ChartAxis.Holding(Math.Max(least, all.Max(other => other.Highest(series))), snapshot.IsPredicting);

    private void DrawDaily(Box box, string title, Series series, double? capacity)
    {
        double On(double day) => Chart.Between(outbreak.Curves[series], day);
        string use = capacity > 0 ? $": {ScreenText.Percent(On(outbreak.Day) / capacity.Value)} full" : "";
        using var chart = Chart.Titled(painter, box, [title + use], days, Holding(series, capacity ?? 0));
        chart.Twin(snapshot, series, theme.Muted, 1.2f);
        if (capacity is double beds)
        {
            Painter.Between(
                chart.Trace(outbreak.Day, day => Math.Max(beds, On(day))),
                chart.Trace(outbreak.Day, _ => beds),
                theme[CellLook.Infectious].Faded(0.45)
            );
            chart.Level(beds, [ScreenText.Count(beds)], theme.Text);
        }

        chart.Observations(snapshot.Observed(series));
        Chart.Live(chart.Trace(outbreak.Day, On), theme.Accent, 2);
        chart.ReadDay(day =>
            Chart.Reading(day <= outbreak.Day ? On(day) : null, snapshot, series, day) is { } reading
                ? [new(title, reading, theme.Accent)]
                : []
        );
    }

    private void DrawPhasePlane(Box box)
    {
        // Where births keep a disease going, the susceptible stay a small part of everyone.
        var susceptible = snapshot.Scenario.People.Lifespan is null
            ? new(all.Max(other => other.Scenario.People.Size))
            : ChartAxis.Around(
                all.Min(other => other.Lowest(Series.Susceptible)),
                all.Max(other => other.Highest(Series.Susceptible))
            );
        using var chart = Chart.Titled(
            painter,
            box,
            ["Phase plane: I against S", "Phase plane"],
            susceptible,
            Holding(Series.Infectious)
        );
        double spacing = snapshot.Scenario.Days / (days.IsInYears ? 12.0 : 3.0);
        if (snapshot.Solution is { Twin.Curves: var twin } solution)
        {
            Vector2 On(double day) =>
                chart.At(Chart.Between(twin[Series.Susceptible], day), Chart.Between(twin[Series.Infectious], day));
            Painter.Dashes(
                [.. chart.Days(Math.Min(twin.Days, snapshot.KnownDay), spacing).Select(On)],
                theme.Muted,
                1.2f
            );
            if (solution.HerdImmunity > 0 && !snapshot.IsPredicting)
            {
                var foot = chart.At(snapshot.Scenario.People.Size * (1 - solution.HerdImmunity), 0);
                Painter.Dashes([foot, foot with { Y = chart.Plot.Top }], theme.Muted, 1.2f, dash: 2, gap: 3);
                painter.Text(foot + new Vector2(5, -10), "N/R₀", FontFace.Small, theme.Muted);
            }
        }

        int CountOn(CellLook look, double day) => outbreak.Log.Count(look, PlaybackSteps.OfDay(day));
        Vector2 PlaceOn(double day) => chart.At(CountOn(CellLook.Susceptible, day), CountOn(CellLook.Infectious, day));
        Chart.Live([.. chart.Days(outbreak.Day, spacing).Select(PlaceOn)], theme[CellLook.Infectious], 2);
        if (chart.Pointed is var (x, y))
        {
            int day = Enumerable
                .Range(0, (int)outbreak.Day + 1)
                .MinBy(day => Vector2.Distance(PlaceOn(day), chart.At(x, y)));
            Painter.Ring(PlaceOn(day), 5, theme.Text, 1.5f);
            painter.Tip.Lines =
            [
                new($"Day {ScreenText.Count(day)}"),
                .. new[] { CellLook.Susceptible, CellLook.Infectious }.Select(look => new TipLine(
                    look.ToString(),
                    ScreenText.Count(CountOn(look, day)),
                    theme.Line(look)
                )),
            ];
        }
    }

    private void DrawRt(Box box)
    {
        // A burst from one superspreader takes Rt far above R0, so the axis goes by the very points that are drawn.
        List<(double Day, double? Rt)> PointsOf(TrackSnapshot other) =>
            [
                .. Chart
                    .Days(other.Outbreak.Day, days.Top, Chart.PlotIn(box).Width)
                    .Select(day => (day, other.Outbreak.RtAt(PlaybackSteps.OfDay(day)))),
            ];
        var points = PointsOf(snapshot);
        double highest = all.Max(other =>
            Math.Max(
                1.15
                    * Math.Max(
                        Math.Max(1.2, other.Scenario.People.Lifespan is null ? other.Outbreak.R0 : 0),
                        other.Highest(other.Solution?.Rt)
                    ),
                (other == snapshot ? points : PointsOf(other)).Max(point => point.Rt) ?? 0
            )
        );
        using var chart = Chart.Titled(
            painter,
            box,
            ["Reproduction number, Rt", "Rt"],
            days,
            ChartAxis.Holding(highest)
        );
        chart.Level(1, [""], theme.Text);
        double[]? ofTwin = snapshot.Solution?.Rt;
        if (ofTwin is not null)
        {
            Painter.Dashes(
                chart.Trace(Math.Min(ofTwin.Length - 1, snapshot.KnownDay), day => Chart.Between(ofTwin, day)),
                theme.Muted,
                1.2f
            );
        }

        // The line breaks where there are too few cases to say.
        var stretch = new List<Vector2>();
        foreach (var (day, value) in points)
        {
            if (value is double rt)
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

        IEnumerable<TipLine> ValuesOn(int day)
        {
            if (day <= outbreak.Day && outbreak.RtAt(PlaybackSteps.OfDay(day)) is double rt)
            {
                yield return new("Rt", ScreenText.Number(rt, "0.00"), theme.Accent);
            }

            if (day <= snapshot.KnownDay && day < ofTwin?.Length)
            {
                yield return new("Twin", ScreenText.Number(ofTwin[day], "0.00"), theme.Muted);
            }
        }

        chart.ReadDay(ValuesOn);
    }
}
