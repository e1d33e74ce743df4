using AgentEpi.Viewer.Charts;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Playback;
using ImGuiNET;

namespace AgentEpi.Viewer.Screens;

/// <summary>The charts of one track, and the mouse on them: a click fills the window, a drag guesses.</summary>
internal sealed class ChartPanels(
    Painter painter,
    SessionCommands commands,
    TrackSnapshot snapshot,
    IReadOnlyList<TrackSnapshot> all
)
{
    public const string Map = "Map",
        Curves = "Curves";

    private static readonly string[] ScaleNames = ["Everyone", "Cases", "Log"];

    private readonly ViewState view = commands.View;

    public List<NamedChart> Small { get; } = new SmallCharts(painter, snapshot, all).Available();

    public void Draw(NamedChart chart, Box box)
    {
        chart.Draw(box);
        OfferToFill(chart.Name, box);
    }

    public void DrawCurves(Box box)
    {
        var curves = new CurvesChart(painter, snapshot, all, view.CurveScale, view.Guess);
        var heading = box.CutTop(24, gap: 4);
        if (view.ShowsControls)
        {
            DrawButtons(ref heading, painter.WidthOf(curves.Title, FontFace.Small) + 6);
        }

        painter.Text(heading, curves.Title, FontFace.Small, painter.Theme.Text);
        OfferToFill(Curves, heading);
        var chart = curves.Draw(box);
        Widgets.Area("guess", chart.Plot, ImGuiButtonFlags.MouseButtonLeft | ImGuiButtonFlags.MouseButtonRight);
        if (ImGui.IsItemActive() && ImGui.IsMouseDown(ImGuiMouseButton.Right))
        {
            view.Guess.Erase();
        }
        else if (ImGui.IsItemActive())
        {
            var (day, people) = chart.ValuesAt(ImGui.GetMousePos());
            view.Guess.DrawTo(day / all.Max(other => other.Scenario.Days), people);
            painter.Tip.Lines = [];
        }
        else if (ImGui.IsItemDeactivated())
        {
            view.Guess.LiftPen();
        }
    }

    /// <summary>The title keeps its room. Buttons that do not fit beside it are left to their keys.</summary>
    private void DrawButtons(ref Box row, float titleWidth)
    {
        if (painter.Tabs(ref row, ScaleNames, (int)view.CurveScale, row.Width - titleWidth) is int scale)
        {
            view.CurveScale = (CurveScale)scale;
        }

        row.CutRight(10);
        foreach (
            var (label, isOn, act) in new (string, bool, Action)[]
            {
                ("Predict", view.IsPredicting, () => view.IsPredicting ^= true),
                ("More runs", false, commands.Pour),
            }
        )
        {
            float width = painter.TabWidth(label);
            if (
                row.Width - width >= titleWidth
                && painter.Button(row.CutRight(width, gap: 4), label, isOn, FontFace.Small)
            )
            {
                act();
            }
        }
    }

    private void OfferToFill(string name, Box box)
    {
        if (Widgets.Area($"fill {name}", box))
        {
            view.Filled = view.Filled is null ? name : null;
        }

        if (ImGui.IsItemHovered() && painter.Tip.Lines.Count == 0 && view.Filled is null)
        {
            painter.Tip.Lines = [new("Click to fill the window")];
        }
    }
}
