using System.Numerics;
using AgentEpi.Viewer.Charts;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Layouts;
using AgentEpi.Viewer.Playback;
using ImGuiNET;

namespace AgentEpi.Viewer.Screens;

internal enum MapKind
{
    People,
    Tree,
    Stages,
}

/// <summary>One map, of the kind that is chosen, and the mouse on it.</summary>
internal sealed class MapPanel(SessionCommands commands)
{
    private const float ClickReachPoints = 6;

    private readonly ViewState state = commands.View;
    private readonly StageMap stages = new();
    private AgentHistory? history;

    /// <summary>Returns what the renderer is to draw beneath: the agents on their grid, or bare ground.</summary>
    public MapPicture Draw(Painter painter, Box box, PlayableOutbreak outbreak)
    {
        history =
            state.Selected is not int agent || agent >= outbreak.Scenario.People.Size ? null
            : history?.Outbreak == outbreak && history.Agent == agent ? history
            : new(outbreak, agent);
        if (state.SeeksSelected && history is not null)
        {
            state.Camera.Reveal(state.Camera.Project(outbreak.Layout, box), history.Agent);
        }

        state.SeeksSelected = false;
        var (view, kind) = (state.Camera.Project(outbreak.Layout, box), state.Map);
        var network = outbreak.Layout.Network is { } drawing ? new NetworkMap(painter, view, outbreak, drawing) : null;
        var tree = kind == MapKind.Tree ? new TreeMap(painter, box, outbreak) : null;
        var marks = new MapMarks(painter, view, outbreak, commands.Session.Playhead.DaysPerSecond);
        Painter.Clip(box);
        tree?.Draw(history?.Agent);
        if (kind == MapKind.People)
        {
            DrawPeople(painter, view, network, marks);
        }
        else if (kind == MapKind.Stages)
        {
            stages.Draw(painter, box, outbreak);
        }

        var foot = box.Inset(8, 7) with { Top = box.Bottom - 31 };
        DrawTabs(painter, ref foot);
        if (kind == MapKind.People && !(state.ShowsArcs && history is null && marks.DrawKey(foot.Width)))
        {
            painter.Text(foot, network?.Caption() ?? "", FontFace.Small, painter.Theme.Muted);
        }

        if (history is not null && kind != MapKind.Stages)
        {
            HistoryCard.Draw(
                painter,
                box,
                (tree?.PlaceOf(history.Agent) ?? view.CentreOf(history.Agent)).X,
                history,
                state
            );
        }

        if (
            kind == MapKind.People
            && (state.IsSeeding ? ["Click where the case should be"] : Ending(outbreak)) is { } remarks
        )
        {
            string remark = painter.Fitting(remarks, FontFace.Body, box.Width - 18);
            painter.Pill(new(box.Centre.X, box.Bottom - 52), remark, FontFace.Body, painter.Theme.Text, box.Width);
        }

        Painter.EndClip();
        bool isClicked = Widgets.Area("map", box, ImGuiButtonFlags.MouseButtonLeft | ImGuiButtonFlags.MouseButtonRight);
        if (tree is not null)
        {
            FollowMouse(painter, tree, outbreak, isClicked);
        }
        else if (kind == MapKind.People)
        {
            FollowMouse(view, network, outbreak, isClicked);
        }

        float scale = painter.Scale;
        return new(
            kind == MapKind.People && network is null ? outbreak.Cells : [],
            outbreak.Layout.Width,
            outbreak.Step,
            Box.At(box.Min * scale, box.Size * scale),
            view.Origin * scale,
            view.CellPoints * scale,
            painter.Theme
        );
    }

    /// <summary>
    /// Without this, an outbreak that chance ended on its first day would look like a viewer that hangs.
    /// </summary>
    private static string[]? Ending(PlayableOutbreak outbreak)
    {
        int transmissions = outbreak.Log.Transmissions(outbreak.Step);
        string hint = transmissions < outbreak.Scenario.People.Size / 50 ? ". N tries a new seed." : "";
        return outbreak.Step > 0 && !outbreak.HasCases()
            ?
            [
                $"No cases now, after {ScreenText.Plural(transmissions, "transmission", "transmissions")}{hint}",
                "No cases now",
            ]
            : null;
    }

    /// <summary>From afar a click cannot mean one agent, so it means the most interesting one near it.</summary>
    private static int? Pick(MapPlacement view, PlayableOutbreak outbreak, int column, int row)
    {
        int reach = (int)(ClickReachPoints / view.CellPoints);
        return outbreak.Nearest(column, row, reach, look => look == CellLook.Superspreader)
            ?? outbreak.Nearest(column, row, reach, MapCell.IsCase)
            ?? outbreak.Nearest(column, row, reach, look => look != CellLook.Nobody);
    }

    private void DrawPeople(Painter painter, MapPlacement view, NetworkMap? network, MapMarks marks)
    {
        network?.Draw();
        if (state.ShowsArcs && history is null)
        {
            marks.DrawTransmissions();
            marks.DrawSuperspreaders();
        }

        TileNames.Draw(painter, view);
        if (history is not null)
        {
            marks.DrawLinks(history);
        }
    }

    private void DrawTabs(Painter painter, ref Box row)
    {
        if (
            state.ShowsControls
            && painter.Tabs(ref row, Enum.GetNames<MapKind>(), (int)state.Map, row.Width - 180) is int tab
        )
        {
            commands.ShowMap((MapKind)tab);
        }
    }

    private void FollowMouse(Painter painter, TreeMap tree, PlayableOutbreak outbreak, bool isClicked)
    {
        var pointed = ImGui.IsItemHovered() ? tree.At(ImGui.GetMousePos()) : null;
        state.Selected = isClicked ? pointed?.Record.Agent : state.Selected;
        if (pointed is not null)
        {
            string offspring = ScreenText.Count(pointed.OffspringBy(outbreak.Tick));
            painter.Tip.Lines =
            [
                new("Infected on day", ScreenText.Number(pointed.Record.Day, "0.0")),
                new("Has infected", offspring),
            ];
        }
    }

    private void FollowMouse(MapPlacement view, NetworkMap? network, PlayableOutbreak outbreak, bool isClicked)
    {
        var io = ImGui.GetIO();
        if (ImGui.IsItemHovered() && io.MouseWheel != 0)
        {
            state.Camera.ZoomAbout(view, io.MousePos, MathF.Pow(1.3f, io.MouseWheel));
        }

        if (ImGui.IsItemActive() && ImGui.IsMouseDragging(ImGuiMouseButton.Left))
        {
            state.Camera.Pan(view, io.MouseDelta);
        }

        var (column, row) = view.CellAt(io.MousePos);
        bool isRight = ImGui.IsMouseReleased(ImGuiMouseButton.Right);
        if (!isClicked || (!isRight && ImGui.GetMouseDragDelta(ImGuiMouseButton.Left) != Vector2.Zero))
        {
            return;
        }

        if (!isRight && !state.IsSeeding)
        {
            state.Selected = network is null
                ? Pick(view, outbreak, column, row)
                : network.Nearest(io.MousePos, ClickReachPoints, _ => true);
        }
        else if (network is null)
        {
            commands.SeedCaseNear(column, row);
        }
        else
        {
            commands.SeedCase(
                network.Nearest(io.MousePos, 10 * ClickReachPoints, look => look == CellLook.Susceptible)
            );
        }
    }
}
