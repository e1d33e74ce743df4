using AgentEpi.Viewer.Charts;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Playback;

namespace AgentEpi.Viewer.Screens;

/// <summary>The card on a map that tells the story of the agent that was clicked.</summary>
internal static class HistoryCard
{
    private const float Width = 300,
        LineHeight = 20;

    /// <summary>On the side of the map away from the agent.</summary>
    public static void Draw(Painter painter, Box map, float agentX, AgentHistory history, ViewState state)
    {
        var (theme, text, room) = (painter.Theme, new AgentHistoryText(history), map.Inset(8, 8));
        int fitting = Math.Clamp((int)((room.Height - 76) / LineHeight), 1, 16);
        var lines = text.Lines().Take(fitting + 1).ToList();
        lines = lines.Count > fitting ? [.. lines[..(fitting - 1)], new("…")] : lines;
        float width = Math.Min(Width, room.Width);
        var card = agentX > room.Centre.X ? room.CutLeft(width) : room.CutRight(width);
        card.Bottom = card.Top + 46 + (lines.Count * LineHeight);
        painter.Card(card);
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
