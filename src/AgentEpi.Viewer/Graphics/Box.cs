using System.Numerics;

namespace AgentEpi.Viewer.Graphics;

/// <summary>A rectangle on the screen, with y downwards. A layout is made by cutting pieces off one.</summary>
internal record struct Box(float Left, float Top, float Right, float Bottom)
{
    public readonly float Width => Right - Left;

    public readonly float Height => Bottom - Top;

    public readonly Vector2 Min => new(Left, Top);

    public readonly Vector2 Max => new(Right, Bottom);

    public readonly Vector2 Size => Max - Min;

    public readonly Vector2 Centre => (Min + Max) / 2;

    public readonly float Area => Math.Max(0, Width) * Math.Max(0, Height);

    public static Box At(Vector2 corner, Vector2 size) => new(corner.X, corner.Y, corner.X + size.X, corner.Y + size.Y);

    public readonly bool Contains(Vector2 point) =>
        point.X >= Left && point.X < Right && point.Y >= Top && point.Y < Bottom;

    /// <summary>The part that lies in another box. It has no area where they are apart.</summary>
    public readonly Box Within(Box other) =>
        new(
            Math.Max(Left, other.Left),
            Math.Max(Top, other.Top),
            Math.Min(Right, other.Right),
            Math.Min(Bottom, other.Bottom)
        );

    public readonly Box Inset(float x, float y) => new(Left + x, Top + y, Right - x, Bottom - y);

    public Box CutLeft(float width, float gap = 0)
    {
        var piece = this with { Right = Left + width };
        Left += width + gap;
        return piece;
    }

    public Box CutRight(float width, float gap = 0)
    {
        var piece = this with { Left = Right - width };
        Right -= width + gap;
        return piece;
    }

    public Box CutTop(float height, float gap = 0)
    {
        var piece = this with { Bottom = Top + height };
        Top += height + gap;
        return piece;
    }

    public Box CutBottom(float height, float gap = 0)
    {
        var piece = this with { Top = Bottom - height };
        Bottom -= height + gap;
        return piece;
    }

    /// <summary>One of several equal parts, side by side.</summary>
    public readonly Box Column(int index, int count, float gap)
    {
        float stride = (Width + gap) / count;
        return this with { Left = Left + (index * stride), Right = Left + ((index + 1) * stride) - gap };
    }

    /// <summary>One of several equal parts, one above the other.</summary>
    public readonly Box Row(int index, int count, float gap)
    {
        float stride = (Height + gap) / count;
        return this with { Top = Top + (index * stride), Bottom = Top + ((index + 1) * stride) - gap };
    }
}
