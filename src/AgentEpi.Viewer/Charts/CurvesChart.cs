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

/// <summary>
/// Each state over time: the agents so far, over the dashed twin, the other runs and the class's guess. All snapshots
/// share their axes, so that they can be compared by eye.
/// </summary>
internal sealed class CurvesChart(
    Painter painter,
    TrackSnapshot snapshot,
    IReadOnlyList<TrackSnapshot> all,
    CurveScale scale,
    Guess guess
)
{
    /// <summary>More than this many add nothing to the picture but time.</summary>
    private const int MostPouredDrawn = 300,
        MostEarlierDrawn = 40;

    private readonly Theme theme = painter.Theme;
    private readonly ChartAxis days = ChartAxis.OfTime(all.Max(other => other.Scenario.Days));
    private readonly List<(CellLook Look, Series Series)> states =
    [
        .. ScreenText
            .StatesOf(snapshot.Scenario)
            .OrderBy(state => state.Look == CellLook.Infectious)
            .Where(state => scale != CurveScale.Cases || state.Look is CellLook.Exposed or CellLook.Infectious),
    ];

    public string Title => days.IsInYears ? "People, by year" : "People, by day";

    public static bool Shows(ObservedSeries observed, Scenario scenario) =>
        ScreenText.StatesOf(scenario).Any(state => state.Series == observed.Series);

    /// <summary>Returns the chart, for a stroke of the guess to be read from.</summary>
    public Chart Draw(Box box)
    {
        DrawKey(box.CutBottom(20));
        using var chart = new Chart(painter, box, days, People());
        ShadeMeasures(chart);
        DrawOtherRuns(chart);
        foreach (var (look, series) in states)
        {
            chart.Twin(snapshot, series, theme.Line(look).Faded(0.75), 1.4f);
        }

        if (snapshot.Poured.Count > 0)
        {
            chart.Twin(snapshot, Series.Infectious, theme.Text, 2);
        }

        if (
            scale == CurveScale.Everyone
            && snapshot is { IsPredicting: false, Solution: { HerdImmunity: > 0 } solution }
        )
        {
            DrawHerdImmunity(chart, solution);
        }

        foreach (var stroke in guess.Strokes())
        {
            Painter.Line(
                [.. stroke.Select(point => chart.At(point.ShareOfDays * days.Top, point.People))],
                theme.Guess,
                3
            );
        }

        foreach (var (look, series) in states)
        {
            Chart.Live(chart.Trace(snapshot.Outbreak.Day, day => CountOn(look, day)), theme.Line(look));
            chart.Observations(snapshot.Observed(series));
        }

        chart.ReadDay(ValuesOn);
        return chart;
    }

    private int CountOn(CellLook look, double day) => snapshot.Outbreak.Log.Count(look, PlaybackSteps.OfDay(day));

    private ChartAxis People()
    {
        if (scale != CurveScale.Cases)
        {
            return new(all.Max(other => other.Scenario.People.Size), scale == CurveScale.Logarithmic);
        }

        double highest = all.Max(other => Math.Max(other.Highest(Series.Exposed), other.Highest(Series.Infectious)));
        return snapshot.IsPredicting
            ? ChartAxis.Holding(Math.Max(highest, 3 * snapshot.Scenario.Initial.Cases), grows: true)
            : ChartAxis.Holding(Math.Max(highest, guess.Highest));
    }

    private IEnumerable<TipLine> ValuesOn(int day)
    {
        foreach (var (look, series) in states.OrderBy(state => state.Look))
        {
            double? agents = day <= snapshot.Outbreak.Day ? CountOn(look, day) : null;
            if (Chart.Reading(agents, snapshot, series, day) is { } reading)
            {
                yield return new(ScreenText.NameOf(look, snapshot.Scenario), reading, theme.Line(look));
            }
        }

        if (guess.At(day / days.Top) is double guessed)
        {
            yield return new("Guess", ScreenText.Count(guessed), theme.Guess);
        }
    }

    private void DrawOtherRuns(Chart chart)
    {
        var red = theme[CellLook.Infectious];
        if (snapshot is { Band: { } band, Poured.Count: 0 })
        {
            Painter.Between(
                chart.Trace(band.High.Length - 1, day => Chart.Between(band.High, day)),
                chart.Trace(band.Low.Length - 1, day => Chart.Between(band.Low, day)),
                red.Faded(0.22)
            );
        }

        var faint = red.Faded(
            Math.Clamp(1.6 / Math.Sqrt(1 + Math.Min(MostPouredDrawn, snapshot.Poured.Count)), 0, 0.4)
        );
        foreach (var run in snapshot.Poured.TakeLast(MostPouredDrawn))
        {
            chart.Faint(run.Infectious, faint, 1);
        }

        foreach (var run in snapshot.Earlier.TakeLast(MostEarlierDrawn))
        {
            chart.Faint(run.Infectious, red.Faded(0.5), 1.4f);
        }
    }

    /// <summary>The levels that the susceptible must fall to, for cases to fall. Each is named by its height.</summary>
    private void DrawHerdImmunity(Chart chart, TwinWithThresholds solution)
    {
        void Level(double immune, string name, bool isLabelBelow) =>
            chart.Level(
                snapshot.Scenario.People.Size * (1 - immune),
                [
                    $"{name} at {ScreenText.Percent(1 - immune)} susceptible",
                    $"herd immunity: S at {ScreenText.Percent(1 - immune)}",
                    $"S at {ScreenText.Percent(1 - immune)}",
                ],
                theme.Muted,
                isLabelBelow
            );
        if (solution.HerdImmunityByInfection is double share)
        {
            Level(solution.HerdImmunity, "by random vaccination", isLabelBelow: true);
            Level(share, "herd immunity by infection", isLabelBelow: false);
        }
        else
        {
            Level(solution.HerdImmunity, "herd immunity", isLabelBelow: false);
        }
    }

    /// <summary>The days on which contacts are cut, darker for a deeper cut.</summary>
    private void ShadeMeasures(Chart chart)
    {
        var scenario = snapshot.Scenario;

        // Years of seasons would be thousands of stripes.
        var changes = scenario
            .Interventions.OfType<ContactChange>()
            .Where(change => change.Factor.Pieces.Count < chart.Plot.Width)
            .ToList();
        double[] bounds =
        [
            .. changes
                .SelectMany(change => change.Factor.Pieces)
                .Select(piece => Math.Clamp(piece.Day, 0, scenario.Days))
                .Append(scenario.Days)
                .Distinct()
                .Order(),
        ];
        foreach (var (from, to) in bounds.Zip(bounds.Skip(1)))
        {
            double factor = changes.Aggregate(1.0, (product, change) => product * change.Factor.At((from + to) / 2));
            var span = chart.Plot with { Left = chart.At(from, 0).X, Right = chart.At(to, 0).X };
            Painter.Fill(span, theme.Accent.Faded(0.17 * (1 - factor)));
        }
    }

    private void DrawKey(Box row)
    {
        row.CutLeft(row.Width > 420 ? 40 : 0);
        void Entry(string label, Action<Vector2, Vector2> drawSample)
        {
            if (row.Width >= 21 + Math.Min(160, painter.WidthOf(label, FontFace.Small)))
            {
                var sample = row.CutLeft(16, gap: 5);
                drawSample(new(sample.Left, sample.Centre.Y), new(sample.Right, sample.Centre.Y));
                row.CutLeft(painter.Text(row, label, FontFace.Small, theme.Muted), gap: 14);
            }
        }

        var red = theme[CellLook.Infectious];
        Entry("Agents", (from, to) => Painter.Line([from, to], theme.Muted, 2.5f));
        if (snapshot.Solution is { } solution)
        {
            string brief = solution.Twin.IsHomogeneousStandIn ? "Well mixed" : "Twin";
            Entry(row.Width > 400 ? solution.Twin.Label : brief, (from, to) =>
                Painter.Dashes([from, to], theme.Muted, 1.4f)
            );
        }

        if (!guess.IsEmpty || snapshot.IsPredicting)
        {
            Entry(guess.IsEmpty ? "Drag to guess" : "Guess", (from, to) => Painter.Line([from, to], theme.Guess, 3));
        }

        if (snapshot.Earlier.Count + snapshot.Poured.Count is > 0 and int others)
        {
            Entry(ScreenText.Plural(others, "other run", "other runs"), (from, to) =>
                Painter.Line([from, to], red.Faded(0.5), 1.4f)
            );
        }

        if (snapshot is { Band: { } band, Poured.Count: 0 })
        {
            Entry($"{RangeNames.Brief(band.Runs.Length)} of {ScreenText.Count(band.Runs.Length)} runs", (from, to) =>
                Painter.Fill(new(from.X, from.Y - 5, to.X, to.Y + 5), red.Faded(0.3))
            );
        }

        foreach (var observed in snapshot.Scenario.Observed.Where(data => Shows(data, snapshot.Scenario)))
        {
            Entry(observed.Label, (from, to) => Painter.Disc((from + to) / 2, 2.8f, theme.Text));
        }
    }
}
