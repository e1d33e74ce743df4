using ScottPlot;
using SkiaSharp;

namespace AgentEpi.Reports.Figures;

/// <summary>
/// A rectangle in which ScottPlot draws marks, with no text, and up to <paramref name="bleed"/> beyond it.
/// </summary>
internal sealed class DataArea(SKRect bounds, AxisScale x, AxisScale y, float bleed = 0)
{
    private const int MostPointsInLine = 2_000;

    // Skia's SVG writer has no dashes. Each kind has a width of its own, by which its lines are found in the text.
    private static readonly Dictionary<MarkKind, (float Width, float[] Pattern)> Dashes = new()
    {
        [MarkKind.Dashed] = (1.625f, [6, 5]),
        [MarkKind.Dotted] = (1.75f, [2, 3]),
    };

    private readonly List<Action<Plot>> steps = [];
    private bool drawsDashes;

    /// <summary>Puts the dashes into an SVG that was drawn without them.</summary>
    public static string WithDashes(string svg) => Dashes.Values.Aggregate(svg, (text, dashes) =>
        {
            string width = FormattableString.Invariant($"stroke-width=\"{dashes.Width}\"");
            string pattern = FormattableString.Invariant(
                $" stroke-dasharray=\"{dashes.Pattern[0]} {dashes.Pattern[1]}\""
            );
            return text.Replace(width, width + pattern, StringComparison.Ordinal);
        });

    /// <summary>The small picture of a mark that stands in a legend.</summary>
    public static DataArea Swatch(LegendEntry key, SKRect bounds)
    {
        var unit = new AxisScale(new("") { Min = 0, Max = 1 }, [], 0);
        var area = new DataArea(bounds, unit, unit);
        area.Add(
            key.Kind switch
            {
                MarkKind.Band or MarkKind.Bars => new(MarkKind.Band, [0, 1], [0.9, 0.9], [0.1, 0.1], key.Colour),
                MarkKind.Points or MarkKind.Rings => new(key.Kind, [0.5], [0.5], [], key.Colour),
                MarkKind.Whiskers => new(key.Kind, [0.5], [1], [0], key.Colour),
                _ => new Mark(key.Kind, [0, 1], [0.5, 0.5], [], key.Colour),
            }
        );
        return area;
    }

    public void Add(Mark mark)
    {
        bool hasLows = mark.Lows.Length > 0;
        Func<double, double> up = hasLows ? y.NearPositionOf : y.PositionOf;
        var points = mark.Xs.Select(
            (value, index) =>
                new Point(x.PositionOf(value), up(mark.Ys[index]), up((hasLows ? mark.Lows : mark.Ys)[index]))
        );
        foreach (var run in UnbrokenRuns(points))
        {
            steps.Add(plot => Draw(plot, mark, run));
        }
    }

    /// <summary>A straight line between two positions.</summary>
    public void Rule(Coordinates from, Coordinates to, MarkKind kind, Color colour) =>
        steps.Add(plot => Stroke(plot, [from, to], kind, colour));

    /// <summary>A filled rectangle between two positions.</summary>
    public void Box(Coordinates from, Coordinates to, Color colour) =>
        steps.Add(plot => Fill(plot, [from, new(to.X, from.Y), to, new(from.X, to.Y)], colour));

    public void Draw(SKCanvas canvas, bool isSvg)
    {
        drawsDashes = !isSvg;
        using var plot = new Plot();
        plot.Layout.Frameless();
        plot.HideGrid();
        plot.FigureBackground.Color = plot.DataBackground.Color = Colors.Transparent;
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        double across = bleed * (x.High - x.Low) / bounds.Width,
            up = bleed * (y.High - y.Low) / bounds.Height;
        plot.Axes.SetLimits(x.Low - across, x.High + across, y.Low - up, y.High + up);

        using var restore = new SKAutoCanvasRestore(canvas);
        canvas.Translate(bounds.Left - bleed, bounds.Top - bleed);
        var whole = new PixelRect(0, bounds.Width + (2 * bleed), bounds.Height + (2 * bleed), 0);

        // ScottPlot draws twice after its limits change, which would darken what is see-through. So it starts empty.
        plot.Render(canvas, whole);
        steps.ForEach(step => step(plot));
        plot.Render(canvas, whole);
    }

    private static IEnumerable<Point[]> UnbrokenRuns(IEnumerable<Point> points)
    {
        var run = new List<Point>();
        foreach (var point in points.Append(new(double.NaN, 0, 0)))
        {
            if (double.IsFinite(point.X + point.Y + point.Low))
            {
                run.Add(point);
            }
            else if (run.Count > 0)
            {
                yield return [.. run];
                run.Clear();
            }
        }
    }

    /// <summary>
    /// Keeps the ends and the extremes of each stretch, so that a century of days is small and loses no peak.
    /// </summary>
    private static IEnumerable<Point> Thinned(Point[] run) =>
        run.Length <= MostPointsInLine
            ? run
            : run.Index()
                .Chunk(2 * run.Length / MostPointsInLine)
                .SelectMany(stretch =>
                    new[] { stretch.MinBy(point => point.Item.Low), stretch.MaxBy(point => point.Item.Y) }.OrderBy(
                        point => point.Index
                    )
                )
                .Select(point => point.Item)
                .Prepend(run[0])
                .Append(run[^1]);

    private static void Fill(Plot plot, Coordinates[] corners, Color colour)
    {
        var polygon = plot.Add.Polygon(corners);
        (polygon.FillColor, polygon.LineWidth) = (colour, 0);
    }

    private void Stroke(Plot plot, Coordinates[] points, MarkKind kind, Color colour)
    {
        var line = plot.Add.ScatterLine(points, colour);
        line.LineWidth = kind switch
        {
            MarkKind.Thin => 1,
            MarkKind.Whiskers => 1.5f,
            _ => 2.25f,
        };
        if (Dashes.TryGetValue(kind, out var dashes))
        {
            line.LineWidth = dashes.Width;
            line.LinePattern = drawsDashes ? new(dashes.Pattern, 0, kind.ToString()) : LinePattern.Solid;
        }
    }

    private void Draw(Plot plot, Mark mark, Point[] run)
    {
        switch (mark.Kind)
        {
            case MarkKind.Band when run.Length > 1:
                Point[] edge = [.. Thinned(run)];
                Fill(
                    plot,
                    [.. edge.Select(point => point.Top), .. edge.Reverse().Select(point => point.Bottom)],
                    mark.Colour
                );
                break;
            case MarkKind.Whiskers or MarkKind.Band:
                Array.ForEach(run, point => Stroke(plot, [point.Bottom, point.Top], MarkKind.Whiskers, mark.Colour));
                break;
            case MarkKind.Bars:
                double half = Math.Max(mark.Width, 0.5 * (x.High - x.Low) / bounds.Width) / 2;
                Fill(
                    plot,
                    [
                        .. run.SelectMany(point =>
                            new Coordinates[]
                            {
                                new(point.X - half, point.Low),
                                new(point.X - half, point.Y),
                                new(point.X + half, point.Y),
                                new(point.X + half, point.Low),
                            }
                        ),
                    ],
                    mark.Colour
                );
                break;
            case var _ when !mark.IsPoints && run.Length > 1:
                Stroke(plot, [.. Thinned(run).Select(point => point.Top)], mark.Kind, mark.Colour);
                break;
            default:
                var dots = plot.Add.ScatterPoints(Array.ConvertAll(run, point => point.Top), mark.Colour);
                dots.MarkerShape = mark.Kind == MarkKind.Rings ? MarkerShape.OpenCircle : MarkerShape.FilledCircle;
                dots.MarkerLineWidth = mark.Kind == MarkKind.Rings ? 1.5f : 0;
                dots.MarkerSize =
                    (mark.Kind == MarkKind.Rings ? 3 : 0)
                    + (
                        mark.Xs.Length > 120 ? 3.5f
                        : mark.Xs.Length > 40 ? 5
                        : 7
                    );
                break;
        }
    }

    private readonly record struct Point(double X, double Y, double Low)
    {
        public Coordinates Top => new(X, Y);

        public Coordinates Bottom => new(X, Low);
    }
}
