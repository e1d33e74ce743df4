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

    /// <summary>A see-through window over the whole screen. It lies above those begun before it.</summary>
    public static Box BeginLayer(string id)
    {
        const ImGuiWindowFlags Bare =
            ImGuiWindowFlags.NoDecoration
            | ImGuiWindowFlags.NoBackground
            | ImGuiWindowFlags.NoMove
            | ImGuiWindowFlags.NoScrollWithMouse
            | ImGuiWindowFlags.NoNav;
        ImGui.SetNextWindowPos(Vector2.Zero);
        ImGui.SetNextWindowSize(ImGui.GetIO().DisplaySize);
        ImGui.Begin(id, Bare);
        return Box.At(Vector2.Zero, ImGui.GetIO().DisplaySize);
    }
}
