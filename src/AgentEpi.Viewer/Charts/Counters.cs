using System.Numerics;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Playback;

namespace AgentEpi.Viewer.Charts;

/// <summary>The counts and Rt. With their colours, they are the legend of the map and of the curves too.</summary>
internal static class Counters
{
    /// <summary>Large figures in a row, to be read from the back of a hall.</summary>
    public static void DrawRow(Painter painter, Box box, TrackSnapshot snapshot)
    {
        var counters = Of(snapshot, painter.Theme);
        for (int index = 0; index < counters.Count; index++)
        {
            var (label, value, note, colour) = counters[index];
            var cell = box.Column(index, counters.Count, gap: 10);
            Painter.Fill(cell.CutLeft(5, gap: 9).Inset(0, 3), colour, rounding: 2);
            var heading = cell.CutTop(20);
            heading.CutLeft(painter.Text(heading, label, FontFace.Body, painter.Theme.Muted), gap: 8);
            if (painter.WidthOf(note, FontFace.Body) <= heading.Width)
            {
                painter.Text(heading, note, FontFace.Body, painter.Theme.Muted.Faded(0.8));
            }

            var face =
                painter.WidthOf(ScreenText.Count(snapshot.Scenario.People.Size), FontFace.Large) <= cell.Width
                    ? FontFace.Large
                    : FontFace.Strong;
            painter.Text(cell, value, face, painter.Theme.Text);
        }
    }

    public static void DrawList(Painter painter, Box box, TrackSnapshot snapshot)
    {
        var counters = Of(snapshot, painter.Theme);
        float height = Math.Min(30, box.Height / counters.Count);
        foreach (var (label, value, _, colour) in counters)
        {
            var row = box.CutTop(height);
            Painter.Fill(Box.At(row.CutLeft(5, gap: 8).Centre - new Vector2(2.5f, 7), new(5, 14)), colour, rounding: 2);
            row.CutRight(painter.Text(row, value, FontFace.Strong, painter.Theme.Text, align: 1), gap: 4);
            painter.Text(row, label, FontFace.Small, painter.Theme.Muted);
        }
    }

    private static List<(string Label, string Value, string Note, Colour Colour)> Of(
        TrackSnapshot snapshot,
        Theme theme
    )
    {
        var outbreak = snapshot.Outbreak;
        var counters = ScreenText
            .StatesOf(snapshot.Scenario)
            .Select(state => state.Look)
            .Select(look =>
                (
                    ScreenText.NameOf(look, snapshot.Scenario),
                    ScreenText.Count(outbreak.Count(look)),
                    ScreenText.Percent(outbreak.Count(look) / (double)snapshot.Scenario.People.Size),
                    theme[look]
                )
            )
            .ToList();
        string rt = outbreak.RtAt(outbreak.Step) is double known ? ScreenText.Number(known, "0.00") : "–";
        counters.Add(("Rt", rt, $"R₀ = {ScreenText.Number(outbreak.R0)}", theme.Control));
        if (snapshot is { IsPredicting: false, Solution: { CanDieOut: true } solution })
        {
            var runs = snapshot.Band?.Runs ?? [];
            string share =
                runs.Length > 0 ? ScreenText.Percent(runs.Count(solution.HasDiedOut) / (double)runs.Length) : "–";
            counters.Add(
                ("Died out", share, runs.Length > 0 ? $"of {ScreenText.Count(runs.Length)} runs" : "", theme.Control)
            );
        }

        return counters;
    }
}
