using AgentEpi.Viewer.Charts;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Layouts;
using AgentEpi.Viewer.Playback;
using ImGuiNET;

namespace AgentEpi.Viewer.Screens;

/// <summary>Shares out the middle of the window: one track, two side by side, or one chart of each.</summary>
internal sealed class PanelArrangement(
    Painter painter,
    SessionCommands commands,
    IReadOnlyList<TrackSnapshot> snapshots,
    Action<int, Box> drawMap
)
{
    private readonly ViewState view = commands.View;
    private readonly List<ChartPanels> charts =
    [
        .. snapshots.Select(snapshot => new ChartPanels(painter, commands, snapshot, snapshots)),
    ];

    public List<string> Titles =>
        commands.Session.HasRival
            ? [.. snapshots.Select(snapshot => snapshot.Scenario.Name)]
            : ["With no measures", "With measures"];

    /// <summary>Returns where a card may lie without hiding the curves.</summary>
    public Box Draw(Box box)
    {
        view.Fillable = [ChartPanels.Map, ChartPanels.Curves, .. charts[^1].Small.Select(chart => chart.Name)];
        string? wanted = view.Filled;
        view.Filled = view.Fillable.Find(name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        if (wanted is not null && view.Filled is null)
        {
            view.Notify($"This scenario has no chart of {wanted.ToLowerInvariant()}.");
        }

        if (snapshots.Count == 1)
        {
            Counters.DrawRow(painter, box.CutTop(50, gap: 10), snapshots[0]);
        }

        if (view.Filled is not null && view.ShowsControls)
        {
            DrawTabs(box.CutTop(24, gap: 8));
        }

        if (snapshots.Count == 1 && view.Filled is null)
        {
            return DrawAlone(box);
        }

        string? filled = view.Filled;
        for (int side = 0; side < snapshots.Count; side++)
        {
            ImGui.PushID(side);
            var column = box.Column(side, snapshots.Count, gap: 32);
            if (snapshots.Count > 1)
            {
                painter.Text(column.CutTop(22, gap: 6), Titles[side], FontFace.Strong, painter.Theme.Accent);
            }

            Action<Box> draw = filled is null ? room => DrawSide(room, side) : room => DrawFilled(room, side, filled);
            draw(column);
            ImGui.PopID();
        }

        return box with
        {
            Bottom = box.Top + (0.58f * box.Height),
        };
    }

    private void DrawTabs(Box row)
    {
        if (painter.Button(row.CutRight(painter.TabWidth("All at once"), gap: 14), "All at once", face: FontFace.Small))
        {
            view.Filled = null;
        }
        else if (painter.Tabs(ref row, view.Fillable, view.Fillable.IndexOf(view.Filled!), row.Width) is int tab)
        {
            view.Filled = view.Fillable[tab];
        }
    }

    private void DrawFilled(Box box, int side, string name)
    {
        if (name == ChartPanels.Map)
        {
            drawMap(side, box);
        }
        else if (name == ChartPanels.Curves)
        {
            charts[side].DrawCurves(box);
        }
        else if (charts[side].Small.Find(chart => chart.Name == name) is { } chart)
        {
            charts[side].Draw(chart, box);
        }
    }

    private Box DrawAlone(Box box)
    {
        var small = charts[0].Small.FindAll(chart => chart.EarnsRoom);
        float mapWidth = MathF.Round(box.Width * 0.565f),
            belowMap = box.Height - (float)(mapWidth / Tiling.Aspect);

        // On a squarer screen the small charts get a row of their own, and otherwise they go under the curves.
        bool haveOwnRow = belowMap > 130;
        int count = Math.Min(small.Count, haveOwnRow || box.Height > 440 ? 4 : 2);
        int rows = count == 4 && !haveOwnRow ? 2 : 1,
            columns = count / rows;
        var foot = haveOwnRow ? box.CutBottom(belowMap - 10, gap: 10) : default;
        var map = box.CutLeft(mapWidth, gap: 20);
        drawMap(0, map);
        foot = haveOwnRow ? foot : box.CutBottom(box.Height * (rows == 2 ? 0.46f : 0.36f), gap: 8);
        for (int index = 0; index < count; index++)
        {
            charts[0]
                .Draw(small[index], foot.Row(index / columns, rows, gap: 4).Column(index % columns, columns, gap: 8));
        }

        charts[0].DrawCurves(box);
        return map;
    }

    private void DrawSide(Box box, int side)
    {
        float narrow = Math.Min(200, MathF.Round(box.Width * 0.38f));
        var upper = box.CutTop(MathF.Round(box.Height * 0.54f), gap: 8);
        Counters.DrawList(painter, upper.CutRight(narrow, gap: 14), snapshots[side]);
        drawMap(side, upper);
        var small = box.CutRight(narrow, gap: 8);
        charts[side]
            .Draw(
                charts[side].Small.First(chart => chart.EarnsRoom),
                small with
                {
                    Top = small.Top + 2,
                    Bottom = small.Bottom - 20,
                }
            );
        charts[side].DrawCurves(box);
    }
}
