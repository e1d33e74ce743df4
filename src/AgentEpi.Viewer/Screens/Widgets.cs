using System.Numerics;
using AgentEpi.Viewer.Graphics;
using ImGuiNET;

namespace AgentEpi.Viewer.Screens;

/// <summary>
/// What the mouse is doing to a slider: the share of the way along it, and whether it has just let go.
/// </summary>
internal readonly record struct Drag(float Share, bool IsReleased);

/// <summary>Buttons and sliders in the theme's own look. ImGui only says what the mouse is doing to them.</summary>
internal static class Widgets
{
    public const float Rounding = 7;

    /// <summary>Makes a box respond to the mouse. True when it is clicked.</summary>
    public static bool Area(string id, Box box, ImGuiButtonFlags buttons = ImGuiButtonFlags.MouseButtonLeft)
    {
        ImGui.SetCursorScreenPos(box.Min);
        return ImGui.InvisibleButton(id, Vector2.Max(Vector2.One, box.Size), buttons);
    }

    public static float ButtonWidth(this Painter painter, string label) => painter.WidthOf(label, FontFace.Body) + 24;

    public static bool Button(
        this Painter painter,
        Box box,
        string label,
        bool isOn = false,
        FontFace face = FontFace.Body
    ) => painter.Button(box, label, isOn, ink => painter.Text(box, label, face, ink, align: 0.5f));

    public static bool Button(this Painter painter, Box box, string id, bool isOn, Action<Colour> drawFace)
    {
        var theme = painter.Theme;
        bool isClicked = Area(id, box);
        var colour = isOn ? theme.Accent : theme.Control;
        Painter.Fill(box, ImGui.IsItemHovered() ? colour.Towards(theme.Text, 0.14f) : colour, Rounding);
        drawFace(isOn ? theme.Background : theme.Text);
        return isClicked;
    }

    public static float TabWidth(this Painter painter, string label) => painter.WidthOf(label, FontFace.Small) + 18;

    /// <summary>
    /// Cuts a choice from the right of a row, and returns what is clicked. Where the tabs need more than the room, one
    /// button goes through them in turn.
    /// </summary>
    public static int? Tabs(this Painter painter, ref Box row, IReadOnlyList<string> labels, int chosen, float room)
    {
        const float Gap = 4;
        bool allFit = labels.Sum(label => painter.TabWidth(label) + Gap) <= room;
        int? clicked = null;
        for (int tab = labels.Count - 1; tab >= 0; tab--)
        {
            if (
                (allFit || tab == chosen)
                && painter.Button(
                    row.CutRight(painter.TabWidth(labels[tab]), Gap),
                    labels[tab],
                    tab == chosen,
                    FontFace.Small
                )
            )
            {
                clicked = allFit ? tab : (tab + 1) % labels.Count;
            }
        }

        return clicked;
    }

    /// <summary>A row of a list, which lights up under the mouse.</summary>
    public static bool Row(this Painter painter, Box box, string id)
    {
        bool isClicked = Area(id, box);
        if (ImGui.IsItemHovered())
        {
            Painter.Fill(box, painter.Theme.Control, Rounding);
        }

        return isClicked;
    }

    /// <summary>Null while the mouse leaves it alone.</summary>
    public static Drag? Slider(this Painter painter, Box box, string id, double share)
    {
        const float Knob = 8;
        var theme = painter.Theme;
        Area(id, box);
        var track = box.Inset(Knob, (box.Height / 2) - 2.5f);
        Drag? drag =
            ImGui.IsItemActive() || ImGui.IsItemDeactivated()
                ? new(Math.Clamp((ImGui.GetMousePos().X - track.Left) / track.Width, 0, 1), ImGui.IsItemDeactivated())
                : null;
        var knob = new Vector2(
            track.Left + (track.Width * (drag?.Share ?? (float)Math.Clamp(share, 0, 1))),
            track.Centre.Y
        );
        Painter.Fill(track, theme.Control.Towards(theme.Muted, 0.2f), 2.5f);
        Painter.Fill(track with { Right = knob.X }, theme.Accent, 2.5f);
        Painter.Disc(knob, ImGui.IsItemHovered() ? Knob + 1 : Knob, theme.Accent);
        return drag;
    }

    /// <summary>A see-through window that takes the mouse. The main one lies beneath all others.</summary>
    public static void BeginLayer(string id, Box box, bool isMain = false)
    {
        const ImGuiWindowFlags Bare =
            ImGuiWindowFlags.NoDecoration
            | ImGuiWindowFlags.NoBackground
            | ImGuiWindowFlags.NoMove
            | ImGuiWindowFlags.NoScrollWithMouse
            | ImGuiWindowFlags.NoNav;
        ImGui.SetNextWindowPos(box.Min);
        ImGui.SetNextWindowSize(box.Size);
        ImGui.Begin(id, Bare | (isMain ? ImGuiWindowFlags.NoBringToFrontOnFocus : 0));
        Painter.Clip(Painter.WholeScreen, isWithinLast: false);
    }

    public static void EndLayer(this Painter painter)
    {
        painter.Tip.Draw(painter);
        painter.Tip.Lines = [];
        Painter.EndClip();
        ImGui.End();
    }
}
