using System.Numerics;
using AgentEpi.Scenarios;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Playback;

namespace AgentEpi.Viewer.Charts;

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
        Plot = PlotIn(box);
        foreach (double tick in up.Ticks(Math.Min(8, (int)(Plot.Height / 26))))
        {
            float y = At(0, tick).Y;
            Painter.Fill(new(Plot.Left, y - 0.5f, Plot.Right, y + 0.5f), theme.Grid);
            painter.Text(new Vector2(Plot.Left - 5, y), up.LabelOf(tick), FontFace.Small, theme.Muted, align: 1);
        }

        foreach (double tick in across.Ticks((int)(Plot.Width / 48)))
        {
            painter.Text(
                new Vector2(At(tick, 0).X, Plot.Bottom + 12),
                across.LabelOf(tick),
                FontFace.Small,
                theme.Muted,
                align: 0.5f
            );
        }

        Painter.Clip(Plot.Inset(-6, -6));
    }

    public Box Plot { get; }

    /// <summary>The values under the pointer, while it is on the plot.</summary>
    public (double X, double Y)? Pointed =>
        Painter.Pointer is { } pointer && Plot.Contains(pointer) ? ValuesAt(pointer) : null;

    public static Box PlotIn(Box box) =>
        new(
            box.Left + 42,
            box.Top + 6,
            Math.Max(box.Left + 43, box.Right - 12),
            Math.Max(box.Top + 7, box.Bottom - 20)
        );

    /// <summary>A chart under the first of some titles that fits.</summary>
    public static Chart Titled(Painter painter, Box box, string[] titles, ChartAxis across, ChartAxis up)
    {
        painter.Text(
            box.CutTop(20, gap: 2),
            painter.Fitting(titles, FontFace.Small, box.Width),
            FontFace.Small,
            painter.Theme.Text
        );
        return new(painter, box, across, up);
    }

    /// <summary>The agents' count on a day and the twin's, as far as each may be known.</summary>
    public static string? Reading(double? agents, TrackSnapshot snapshot, Series series, int day)
    {
        string? twin =
            snapshot.Solution?.Twin.Curves is { } curves
            && curves.Has(series)
            && day <= Math.Min(curves.Days, snapshot.KnownDay)
                ? $"twin {ScreenText.Count(curves[series][day])}"
                : null;
        return agents is double count ? ScreenText.Count(count) + (twin is null ? "" : $"  ·  {twin}") : twin;
    }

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
    public static IEnumerable<double> Days(double lastDay, double allDays, float width)
    {
        double stride = allDays * PointsBetweenSamples / width;
        return Enumerable
            .Range(0, (int)Math.Ceiling(lastDay / stride))
            .Select(sample => sample * stride)
            .Append(lastDay);
    }

    public IEnumerable<double> Days(double lastDay, double allDays) => Days(lastDay, allDays, Plot.Width);

    public (double X, double Y) ValuesAt(Vector2 point) =>
        (
            across.ValueAt(Math.Clamp((point.X - Plot.Left) / Plot.Width, 0, 1)),
            up.ValueAt(Math.Clamp((Plot.Bottom - point.Y) / Plot.Height, 0, 1))
        );

    /// <summary>Marks the whole day under the pointer, and tells its values there.</summary>
    public void ReadDay(Func<int, IEnumerable<TipLine>> valuesOn)
    {
        if (Pointed is var (pointed, _))
        {
            int day = (int)Math.Round(pointed);
            float x = At(day, 0).X;
            Painter.Fill(Plot with { Left = x - 0.5f, Right = x + 0.5f }, painter.Theme.Muted.Faded(0.6));
            painter.Tip.Lines = [new($"Day {ScreenText.Count(day)}"), .. valuesOn(day)];
        }
    }

    public void Twin(TrackSnapshot snapshot, Series series, Colour colour, float thickness)
    {
        if (snapshot.Solution?.Twin.Curves is { } twin && twin.Has(series))
        {
            Painter.Dashes(
                Trace(Math.Min(twin.Days, snapshot.KnownDay), day => Between(twin[series], day)),
                colour,
                thickness
            );
        }
    }

    /// <summary>One of hundreds of curves. It keeps only the points where it bends, to save triangles.</summary>
    public void Faint(double[] daily, Colour colour, float thickness)
    {
        const float LeastBend = 0.8f;
        int lastDay = Math.Min(daily.Length - 1, daily.AsSpan().LastIndexOfAnyExcept(0) + 1);
        var points = Trace(lastDay, day => Between(daily, day));
        int kept = 1;
        for (int index = 1, anchor = 0; index < points.Length; index++)
        {
            if (
                index == points.Length - 1
                || Math.Abs(
                    double.Lerp(points[kept - 1].Y, points[index + 1].Y, (index - anchor) / (index + 1.0 - anchor))
                        - points[index].Y
                ) * (index - anchor)
                    > LeastBend
            )
            {
                (points[kept++], anchor) = (points[index], index);
            }
        }

        Painter.Line(points.AsSpan(0, kept), colour, thickness);
    }

    /// <summary>A bar of a histogram, which shows however little it holds.</summary>
    public void Bar(double from, double to, double foot, double top, Colour colour)
    {
        if (top > foot)
        {
            var (corner, width) = (At(to, foot), (float)((to - from) / across.Top) * Plot.Width);
            Painter.Fill(
                new(corner.X - width + 0.5f, Math.Min(At(to, top).Y, corner.Y - 1.5f), corner.X - 0.5f, corner.Y),
                colour
            );
        }
    }

    public Vector2[] Trace(double lastDay, Func<double, double> valueOn) =>
        [.. Days(lastDay, across.Top).Select(day => At(day, valueOn(day)))];

    /// <summary>The agents' own line, with a dot at the present.</summary>
    public static void Live(Vector2[] points, Colour colour, float thickness = 2.5f)
    {
        Painter.Line(points, colour, thickness);
        Painter.Disc(points[^1], thickness + 1.5f, colour);
    }

    /// <summary>A dotted level, named at its right end by the first label that fits.</summary>
    public void Level(double value, string[] labels, Colour colour, bool isLabelBelow = false)
    {
        string label = painter.Fitting(labels, FontFace.Small, Plot.Width - 2);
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
