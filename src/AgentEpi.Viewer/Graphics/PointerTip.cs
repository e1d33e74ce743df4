using System.Numerics;

namespace AgentEpi.Viewer.Graphics;

/// <summary>A line of a <see cref="PointerTip"/>, with the colour of the curve that it reads.</summary>
internal readonly record struct TipLine(string Label, string Value = "", Colour? Colour = null);

/// <summary>The values under the pointer. Whatever it is over fills this in, and it is drawn last, over all.</summary>
internal sealed class PointerTip
{
    private const float LineHeight = 19;

    public IReadOnlyList<TipLine> Lines { get; set; } = [];

    public void Draw(Painter painter)
    {
        if (Lines.Count == 0 || Painter.Pointer is not { } pointer)
        {
            return;
        }

        var (theme, screen) = (painter.Theme, Painter.WholeScreen);
        float widest = Lines.Max(line =>
            painter.WidthOf(line.Label + line.Value, FontFace.Small)
            + (line.Colour is null ? 0 : 14)
            + (line.Value.Length > 0 ? 16 : 0)
        );
        var size = new Vector2(Math.Min(420, widest + 22), (Lines.Count * LineHeight) + 12);
        float left = pointer.X + 18 + size.X < screen.Right ? pointer.X + 18 : pointer.X - 18 - size.X;
        var card = Box.At(new(left, Math.Max(0, Math.Min(pointer.Y - 12, screen.Bottom - size.Y))), size);
        painter.Card(card);
        var inside = card.Inset(10, 6);
        foreach (var (label, value, colour) in Lines)
        {
            var row = inside.CutTop(LineHeight);
            if (colour is { } ink)
            {
                Painter.Disc(row.CutLeft(8, gap: 6).Centre, 4, ink);
            }

            row.CutRight(painter.Text(row, value, FontFace.Small, theme.Text, align: 1));
            painter.Text(row, label, FontFace.Small, value.Length > 0 ? theme.Muted : theme.Text);
        }
    }
}
