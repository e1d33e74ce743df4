using System.Numerics;
using ImGuiNET;

namespace AgentEpi.Viewer.Graphics;

/// <summary>
/// Shapes and text for one frame, in points. Text is drawn as it is, and never read as a format or a label.
/// </summary>
internal sealed class Painter(Gui gui, Theme theme)
{
    public Theme Theme => theme;

    public float Scale => gui.Scale;

    public PointerTip Tip { get; } = new();

    public static Box WholeScreen => Box.At(Vector2.Zero, ImGui.GetIO().DisplaySize);

    /// <summary>Null unless the mouse is over the layer that is being drawn.</summary>
    public static Vector2? Pointer =>
        ImGui.IsWindowHovered(ImGuiHoveredFlags.AllowWhenBlockedByActiveItem) ? ImGui.GetMousePos() : null;

    private static ImDrawListPtr List => ImGui.GetWindowDrawList();

    public static void Clip(Box box, bool isWithinLast = true) => List.PushClipRect(box.Min, box.Max, isWithinLast);

    public static void EndClip() => List.PopClipRect();

    public static void Fill(Box box, Colour colour, float rounding = 0) =>
        List.AddRectFilled(box.Min, box.Max, colour.Bits, rounding);

    public static void Outline(Box box, Colour colour, float rounding) =>
        List.AddRect(box.Min, box.Max, colour.Bits, rounding);

    public static void Disc(Vector2 centre, float radius, Colour colour) =>
        List.AddCircleFilled(centre, radius, colour.Bits);

    /// <summary>A disc with few corners, for one of thousands.</summary>
    public static void Dot(Vector2 centre, float radius, Colour colour) =>
        List.AddCircleFilled(centre, radius, colour.Bits, Math.Clamp((int)(4 + (1.6f * radius)), 6, 32));

    public static void Ring(Vector2 centre, float radius, Colour colour, float thickness) =>
        List.AddCircle(centre, radius, colour.Bits, 0, thickness);

    /// <summary>The corners go clockwise.</summary>
    public static void Triangle(Vector2 first, Vector2 second, Vector2 third, Colour colour) =>
        List.AddTriangleFilled(first, second, third, colour.Bits);

    public static void Line(Span<Vector2> points, Colour colour, float thickness)
    {
        if (points.Length > 1)
        {
            List.AddPolyline(ref points[0], points.Length, colour.Bits, ImDrawFlags.None, thickness);
        }
    }

    public static void Dashes(
        ReadOnlySpan<Vector2> points,
        Colour colour,
        float thickness,
        float dash = 6,
        float gap = 4
    )
    {
        // How far the line has come through the present dash and the gap after it.
        float phase = 0;
        for (int index = 1; index < points.Length; index++)
        {
            var (from, to) = (points[index - 1], points[index]);
            for (float left = Vector2.Distance(from, to); left > 0.01f;)
            {
                float length = Math.Min(left, Math.Max(0.01f, (phase < dash ? dash : dash + gap) - phase));
                var next = Vector2.Lerp(from, to, length / left);
                if (phase < dash)
                {
                    Line([from, next], colour, thickness);
                }

                (from, left, phase) = (next, left - length, (phase + length) % (dash + gap));
            }
        }
    }

    /// <summary>Shades between two lines that have the same x at each point.</summary>
    public static void Between(ReadOnlySpan<Vector2> upper, ReadOnlySpan<Vector2> lower, Colour colour)
    {
        // Smoothed edges would overlap, and show as stripes.
        var list = List;
        list.Flags &= ~ImDrawListFlags.AntiAliasedFill;
        for (int index = 1; index < upper.Length; index++)
        {
            list.AddQuadFilled(upper[index - 1], upper[index], lower[index], lower[index - 1], colour.Bits);
        }

        list.Flags |= ImDrawListFlags.AntiAliasedFill;
    }

    /// <summary>The ground for something that lies over the rest.</summary>
    public void Card(Box box)
    {
        const float Rounding = 9;
        Fill(box, theme.Background, Rounding);
        Outline(box, theme.Muted.Faded(0.4), Rounding);
    }

    /// <summary>The first of some wordings that fits a width, or else the last.</summary>
    public string Fitting(string[] wordings, FontFace face, float width) =>
        Array.Find(wordings, wording => WidthOf(wording, face) <= width) ?? wordings[^1];

    public float HeightOf(FontFace face) => gui[face].FontSize / Scale;

    public float WidthOf(string text, FontFace face)
    {
        var font = gui[face];
        float pixels = 0;
        foreach (char letter in text)
        {
            pixels += font.GetCharAdvance(letter);
        }

        return pixels / Scale;
    }

    /// <summary>One line, midway up the box, cut short where it does not fit. Returns its width.</summary>
    /// <param name="box">Where it may go.</param>
    /// <param name="text">What to write.</param>
    /// <param name="face">The size and weight.</param>
    /// <param name="colour">The ink.</param>
    /// <param name="align">0 is to the left, and 1 to the right.</param>
    public float Text(Box box, string text, FontFace face, Colour colour, float align = 0)
    {
        text = text.ReplaceLineEndings(" ");
        text = text[..Math.Min(text.Length, (int)Math.Max(0, box.Width))];
        while (text.Length > 1 && WidthOf(text, face) > box.Width + 1)
        {
            text = text[..^2] + "…";
        }

        float width = WidthOf(text, face),
            height = HeightOf(face);
        var corner = new Vector2(box.Left + (align * (box.Width - width)), box.Centre.Y - (height / 2));
        if (text.Length > 0)
        {
            List.AddText(gui[face], height, Vector2.Round(corner), colour.Bits, text);
        }

        return width;
    }

    /// <summary>
    /// One line about a point: to its right, around it or to its left, as the alignment goes from 0 to 1.
    /// </summary>
    public void Text(Vector2 anchor, string text, FontFace face, Colour colour, float align = 0)
    {
        float width = WidthOf(text, face) + 1;
        Text(Box.At(anchor - new Vector2(align * width, 0), new(width, 0)), text, face, colour);
    }

    /// <summary>One line in the middle of a box, at any height in points, and smaller where it would not fit.</summary>
    public void SizedText(Box box, string text, float points, Colour colour)
    {
        var face =
            points > 23 ? FontFace.Large
            : points > 16.5f ? FontFace.Body
            : FontFace.Small;
        var size = new Vector2(WidthOf(text, face), HeightOf(face));
        size *= Math.Min(points / size.Y, Math.Max(1, box.Width) / size.X);
        List.AddText(gui[face], size.Y, Vector2.Round(box.Centre - (size / 2)), colour.Bits, text);
    }

    /// <summary>Text on a rounded patch, to be read over anything.</summary>
    public void Pill(Vector2 centre, string text, FontFace face, Colour colour, float mostWidth = float.MaxValue)
    {
        var size = new Vector2(Math.Min(WidthOf(text, face) + 18, mostWidth), HeightOf(face) * 1.5f);
        var box = Box.At(centre - (size / 2), size);
        Fill(box, theme.Background.Faded(0.88), size.Y / 2);
        Text(box.Inset(8, 0), text, face, colour, 0.5f);
    }

    /// <summary>Breaks text between words.</summary>
    public List<string> Wrap(string text, FontFace face, float width)
    {
        var lines = new List<string>();
        foreach (string word in text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines.Count > 0 && WidthOf($"{lines[^1]} {word}", face) <= width)
            {
                lines[^1] += $" {word}";
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }
}
