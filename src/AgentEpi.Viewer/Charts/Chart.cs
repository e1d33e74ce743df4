using System.Numerics;
using AgentEpi.Viewer.Graphics;

namespace AgentEpi.Viewer.Charts;

/// <summary>From 0 to a top value, or on a logarithmic scale from just under one person.</summary>
internal readonly record struct ChartAxis(double Top, bool IsLogarithmic = false)
{
    private const double LeastOnLogarithmic = 0.6;

    public float ShareOf(double value) =>
        (float)(
            IsLogarithmic
                ? Math.Log(Math.Max(1, value / LeastOnLogarithmic)) / Math.Log(Top / LeastOnLogarithmic)
                : Math.Clamp(value / Top, 0, 4)
        );

    /// <summary>Round values, no more than will fit.</summary>
    public IEnumerable<double> Ticks(int most)
    {
        double top = Top * (1 + 1e-9),
            rough = Top / Math.Max(2, most);
        double power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double stride = IsLogarithmic
            ? Math.Pow(10, Math.Max(1, Math.Ceiling(Math.Log10(Top) / Math.Max(1, most))))
            : power
                * (
                    (rough / power) switch
                    {
                        <= 1 => 1,
                        <= 2 => 2,
                        <= 5 => 5,
                        _ => 10,
                    }
                );
        for (double tick = IsLogarithmic ? 1 : 0; tick <= top; tick = IsLogarithmic ? tick * stride : tick + stride)
        {
            yield return tick;
        }
    }
}

/// <summary>A pair of axes. It draws its grid when made, and clips what is drawn until it is disposed.</summary>
internal sealed class Chart : IDisposable
{
    private const float PointsBetweenSamples = 3;

    private readonly Painter painter;
    private readonly ChartAxis across,
        up;

    public Chart(Painter painter, Box box, ChartAxis across, ChartAxis up)
    {
        (this.painter, this.across, this.up) = (painter, across, up);
        var theme = painter.Theme;
        Plot = new(
            box.Left + 42,
            box.Top + 6,
            Math.Max(box.Left + 43, box.Right - 12),
            Math.Max(box.Top + 7, box.Bottom - 20)
        );
        foreach (double tick in up.Ticks(Math.Min(8, (int)(Plot.Height / 26))))
        {
            float y = At(0, tick).Y;
            Painter.Fill(new(Plot.Left, y - 0.5f, Plot.Right, y + 0.5f), theme.Grid);
            painter.Text(new Vector2(Plot.Left - 5, y), ScreenText.Short(tick), FontFace.Small, theme.Muted, align: 1);
        }

        foreach (double tick in across.Ticks((int)(Plot.Width / 48)))
        {
            painter.Text(
                new Vector2(At(tick, 0).X, Plot.Bottom + 12),
                ScreenText.Short(tick),
                FontFace.Small,
                theme.Muted,
                align: 0.5f
            );
        }

        Painter.Clip(Plot.Inset(-6, -6));
    }

    public Box Plot { get; }

    /// <summary>A smooth curve through daily values. Monotone cubics never overshoot, so no peak is made up.</summary>
    public static double Between(ReadOnlySpan<double> daily, double day)
    {
        static double Slope(double before, double after) =>
            before * after > 0 ? 2 * before * after / (before + after) : 0;
        int index = Math.Clamp((int)day, 0, daily.Length - 2);
        double t = Math.Min(1, day - index),
            rise = daily[index + 1] - daily[index];
        double first = index > 0 ? Slope(daily[index] - daily[index - 1], rise) : rise;
        double last = index + 2 < daily.Length ? Slope(rise, daily[index + 2] - daily[index + 1]) : rise;
        double square = (3 * rise) - (2 * first) - last,
            cube = first + last - (2 * rise);
        return daily[index] + (t * (first + (t * (square + (t * cube)))));
    }

    public Vector2 At(double x, double y) =>
        new(Plot.Left + (across.ShareOf(x) * Plot.Width), Plot.Bottom - (up.ShareOf(y) * Plot.Height));

    /// <summary>
    /// Days from 0 to an end, a few points apart. They keep their places as the end moves, so nothing shimmers.
    /// </summary>
    public IEnumerable<double> Days(double lastDay, double allDays)
    {
        double stride = allDays * PointsBetweenSamples / Plot.Width;
        return Enumerable
            .Range(0, (int)Math.Ceiling(lastDay / stride))
            .Select(sample => sample * stride)
            .Append(lastDay);
    }

    public Vector2[] Trace(double lastDay, Func<double, double> valueOn) =>
        [.. Days(lastDay, across.Top).Select(day => At(day, valueOn(day)))];

    /// <summary>The agents' own line, with a dot at the present.</summary>
    public static void Live(Vector2[] points, Colour colour, float thickness = 2.5f)
    {
        Painter.Line(points, colour, thickness);
        Painter.Disc(points[^1], thickness + 1.5f, colour);
    }

    /// <summary>A dotted level, named at its right end.</summary>
    public void Level(double value, string label, Colour colour, bool isLabelBelow = false)
    {
        var right = At(across.Top, value);
        Painter.Dashes([At(0, value), right], colour, 1.2f, dash: 2, gap: 3);
        bool isBelow = isLabelBelow || right.Y - 20 < Plot.Top;
        var patch = Box.At(right + new Vector2(0, isBelow ? 2 : -18), new(0, 16));
        patch.Left = Math.Max(Plot.Left, patch.Right - painter.WidthOf(label, FontFace.Small) - 2);
        Painter.Fill(patch, painter.Theme.Background.Faded(0.7));
        painter.Text(patch, label, FontFace.Small, colour, align: 1);
    }

    public void Observations(IEnumerable<(double Day, double Value)> points)
    {
        foreach (var (day, value) in points.Where(point => point.Day >= 0 && point.Day <= across.Top))
        {
            Painter.Disc(At(day, value), 4, painter.Theme.Background);
            Painter.Disc(At(day, value), 2.8f, painter.Theme.Text);
        }
    }

    public void Dispose() => Painter.EndClip();
}
