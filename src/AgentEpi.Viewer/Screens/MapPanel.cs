using System.Numerics;
using AgentEpi.Viewer.Charts;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Layouts;
using AgentEpi.Viewer.Playback;
using ImGuiNET;

namespace AgentEpi.Viewer.Screens;

/// <summary>One map: the mouse on it, the marks over it, and the history of the agent that was clicked.</summary>
internal sealed class MapPanel(SessionCommands commands)
{
    private const float ClickReachPoints = 6,
        CardWidth = 290,
        LineHeight = 20;

    private readonly ViewState state = commands.View;
    private AgentHistory? history;

    /// <summary>Returns the agents, for the map's renderer to draw beneath.</summary>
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
        var view = state.Camera.Project(outbreak.Layout, box);
        var marks = new MapMarks(painter, view, outbreak, commands.Session.Playhead.DaysPerSecond);
        Painter.Clip(box);
        if (state.ShowsArcs && history is null)
        {
            marks.DrawTransmissions();
            marks.DrawSuperspreaders();
            marks.DrawKey(box.Width);
        }

        TileNames.Draw(painter, view);
        if (history is not null)
        {
            marks.DrawLinks(history);
            DrawCard(painter, view, history);
        }

        if ((state.IsSeeding ? "Click where the case should be" : Ending(outbreak)) is { } remark)
        {
            painter.Pill(new(box.Centre.X, box.Bottom - 48), remark, FontFace.Body, painter.Theme.Text, box.Width);
        }

        Painter.EndClip();
        FollowMouse(view, outbreak);
        float scale = painter.Scale;
        return new(
            outbreak.Cells,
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
    private static string? Ending(PlayableOutbreak outbreak)
    {
        int transmissions = outbreak.Log.Transmissions(outbreak.Step);
        string hint = transmissions < outbreak.Scenario.People.Size / 50 ? ". N tries a new seed." : "";
        return outbreak.Step > 0 && !outbreak.HasCases()
            ? $"No cases now, after {ScreenText.Plural(transmissions, "transmission", "transmissions")}{hint}"
            : null;
    }

    /// <summary>From afar a click cannot mean one agent, so it means the most interesting one near it.</summary>
    private static int? Pick(MapPlacement view, PlayableOutbreak outbreak, int column, int row)
    {
        int reach = (int)(ClickReachPoints / view.CellPoints);
        return outbreak.Nearest(column, row, reach, look => look == CellLook.Superspreader)
            ?? outbreak.Nearest(column, row, reach, look => look is CellLook.Infectious or CellLook.Exposed)
            ?? outbreak.Nearest(column, row, reach, look => look != CellLook.Nobody);
    }

    private void FollowMouse(MapPlacement view, PlayableOutbreak outbreak)
    {
        var io = ImGui.GetIO();
        bool isClicked = Widgets.Area(
            "map",
            view.Panel,
            ImGuiButtonFlags.MouseButtonLeft | ImGuiButtonFlags.MouseButtonRight
        );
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

        if (isRight || state.IsSeeding)
        {
            commands.SeedCaseNear(column, row);
        }
        else
        {
            state.Selected = Pick(view, outbreak, column, row);
        }
    }

    /// <summary>On the side away from the agent.</summary>
    private void DrawCard(Painter painter, MapPlacement view, AgentHistory told)
    {
        var (theme, text, room) = (painter.Theme, new AgentHistoryText(told), view.Panel.Inset(8, 8));
        int fitting = Math.Clamp((int)((room.Height - 46) / LineHeight), 1, 13);
        var lines = text.Lines().Take(fitting + 1).ToList();
        lines = lines.Count > fitting ? [.. lines[..(fitting - 1)], new("…")] : lines;
        var card = view.CentreOf(told.Agent).X > room.Centre.X ? room.CutLeft(CardWidth) : room.CutRight(CardWidth);
        card.Bottom = card.Top + 46 + (lines.Count * LineHeight);
        Painter.Fill(card, theme.Background.Faded(0.95), Widgets.Rounding);
        Painter.Outline(card, theme.Control, Widgets.Rounding);
        var inside = card.Inset(12, 8);
        var heading = inside.CutTop(26, gap: 2);
        if (painter.Button(heading.CutRight(24).Inset(0, 1), "×"))
        {
            state.Selected = null;
        }

        Painter.Disc(heading.CutLeft(12, gap: 7).Centre, 6, theme[text.Look]);
        painter.Text(heading, text.Title, FontFace.Body, theme.Text);
        foreach (var (index, line) in lines.Index())
        {
            var row = inside.CutTop(LineHeight);
            if (line.Agent is int other && painter.Row(row.Inset(-4, 0), ScreenText.Count(index)))
            {
                (state.Selected, state.SeeksSelected) = (other, true);
            }

            painter.Text(row, line.Text, FontFace.Small, line.Agent is null ? theme.Text : theme.Accent);
        }

        Widgets.Area("card", card);
    }
}
