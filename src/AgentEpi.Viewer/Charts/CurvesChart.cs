using System.Numerics;
using AgentEpi.Ensembles;
using AgentEpi.Scenarios;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Layouts;
using AgentEpi.Viewer.Playback;

namespace AgentEpi.Viewer.Charts;

internal enum CurveScale
{
    Everyone,
    Cases,
    Logarithmic,
}

/// <summary>Each state over time: the agents so far, over the dashed twin and the band of other replicates.</summary>
internal static class CurvesChart
{
    /// <summary>All snapshots share their axes, so that they can be compared by eye.</summary>
    public static void Draw(
        Painter painter,
        Box box,
        TrackSnapshot snapshot,
        IReadOnlyList<TrackSnapshot> all,
        CurveScale scale
    )
    {
        var theme = painter.Theme;
        DrawKey(painter, box.CutBottom(20), snapshot);
        double top =
            scale == CurveScale.Cases ? 1.1 * all.Max(HighestCases) : all.Max(other => other.Scenario.People.Size);
        using var chart = new Chart(
            painter,
            box,
            new(all.Max(other => other.Scenario.Days)),
            new(top, scale == CurveScale.Logarithmic)
        );
        ShadeMeasures(chart, snapshot.Scenario, theme);
        if (snapshot.Band is { } band)
        {
            Painter.Between(
                chart.Trace(snapshot.Scenario.Days, day => Chart.Between(band.High, day)),
                chart.Trace(snapshot.Scenario.Days, day => Chart.Between(band.Low, day)),
                theme[CellLook.Infectious].Faded(0.22)
            );
        }

        var states = ScreenText
            .StatesOf(snapshot.Scenario)
            .OrderBy(state => state.Look == CellLook.Infectious)
            .Where(state => scale != CurveScale.Cases || state.Look is CellLook.Exposed or CellLook.Infectious)
            .ToList();
        foreach (var (look, series) in states)
        {
            if (snapshot.Solution?.Twin.Curves is { } twin && twin.Has(series))
            {
                Painter.Dashes(
                    chart.Trace(twin.Days, day => Chart.Between(twin[series], day)),
                    theme.Line(look).Faded(0.75),
                    1.4f
                );
            }
        }

        if (scale == CurveScale.Everyone && snapshot.Solution is { HerdImmunity: > 0 } solution)
        {
            DrawHerdImmunity(chart, solution, snapshot.Scenario.People.Size, theme);
        }

        foreach (var (look, series) in states)
        {
            Chart.Live(
                chart.Trace(snapshot.Outbreak.Day, day => snapshot.Outbreak.Log.Count(look, PlaybackSteps.OfDay(day))),
                theme.Line(look)
            );
            chart.Observations(
                snapshot.Scenario.Observed.Where(data => data.Series == series).SelectMany(data => data.Points)
            );
        }
    }

    public static bool Shows(ObservedSeries observed, Scenario scenario) =>
        ScreenText.StatesOf(scenario).Any(state => state.Series == observed.Series);

    /// <summary>The highest value of a series in the outbreak, its twin or its observations, and at least 1.</summary>
    public static double Highest(TrackSnapshot snapshot, Series series)
    {
        double OfCurves(Curves? curves) => curves?.Has(series) == true ? curves[series].ToArray().Max() : 0;
        return snapshot
            .Scenario.Observed.Where(data => data.Series == series)
            .SelectMany(data => data.Points)
            .Select(point => point.Value)
            .Concat([1, OfCurves(snapshot.Outbreak.Curves), OfCurves(snapshot.Solution?.Twin.Curves)])
            .Max();
    }

    private static double HighestCases(TrackSnapshot snapshot) =>
        Math.Max(Highest(snapshot, Series.Exposed), Highest(snapshot, Series.Infectious));

    /// <summary>The levels that the susceptible must fall to, for cases to fall.</summary>
    private static void DrawHerdImmunity(Chart chart, TwinWithThresholds solution, int people, Theme theme)
    {
        double? byInfection = solution.HerdImmunityByInfection;
        string label =
            $"herd immunity{(byInfection is null ? "" : " at random")}: {ScreenText.Percent(solution.HerdImmunity)}";
        chart.Level(people * (1 - solution.HerdImmunity), label, theme.Muted, isLabelBelow: byInfection is not null);
        if (byInfection is double share)
        {
            chart.Level(people * (1 - share), $"by infection: {ScreenText.Percent(share)}", theme.Muted);
        }
    }

    /// <summary>The days on which contacts are cut, darker for a deeper cut.</summary>
    private static void ShadeMeasures(Chart chart, Scenario scenario, Theme theme)
    {
        var changes = scenario.Interventions.OfType<ContactChange>().ToList();
        double[] days =
        [
            .. changes
                .SelectMany(change => change.Factor.Pieces)
                .Select(piece => Math.Clamp(piece.Day, 0, scenario.Days))
                .Append(scenario.Days)
                .Distinct()
                .Order(),
        ];
        foreach (var (from, to) in days.Zip(days.Skip(1)))
        {
            double factor = changes.Aggregate(1.0, (product, change) => product * change.Factor.At((from + to) / 2));
            var span = chart.Plot with { Left = chart.At(from, 0).X, Right = chart.At(to, 0).X };
            Painter.Fill(span, theme.Accent.Faded(0.17 * (1 - factor)));
        }
    }

    private static void DrawKey(Painter painter, Box row, TrackSnapshot snapshot)
    {
        var theme = painter.Theme;
        row.CutLeft(40);
        void Entry(string label, Action<Vector2, Vector2> drawSample)
        {
            if (row.Width > 60)
            {
                var sample = row.CutLeft(16, gap: 5);
                drawSample(new(sample.Left, sample.Centre.Y), new(sample.Right, sample.Centre.Y));
                row.CutLeft(painter.Text(row, label, FontFace.Small, theme.Muted), gap: 14);
            }
        }

        Entry("Agents", (from, to) => Painter.Line([from, to], theme.Muted, 2.5f));
        if (snapshot.Solution is { } solution)
        {
            Entry(solution.Twin.Label, (from, to) => Painter.Dashes([from, to], theme.Muted, 1.4f));
        }

        if (snapshot.Band is { } band)
        {
            Entry(
                $"{RangeNames.Brief(band.FinalSizes.Length)} of {ScreenText.Count(band.FinalSizes.Length)} runs",
                (from, to) =>
                    Painter.Fill(new(from.X, from.Y - 5, to.X, to.Y + 5), theme[CellLook.Infectious].Faded(0.3))
            );
        }

        foreach (var observed in snapshot.Scenario.Observed.Where(data => Shows(data, snapshot.Scenario)))
        {
            Entry(observed.Label, (from, to) => Painter.Disc((from + to) / 2, 2.8f, theme.Text));
        }
    }
}
