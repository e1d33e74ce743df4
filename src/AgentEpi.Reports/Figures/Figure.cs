using ScottPlot;

namespace AgentEpi.Reports.Figures;

/// <summary>
/// What one panel shows. Marks are drawn in the order given, a NaN leaves a gap, and a label puts the mark in the
/// legend. A <see cref="FigureSheet"/> turns figures into PNG and SVG.
/// </summary>
internal sealed class Figure(string title, Axis x, Axis y)
{
    public const double InnerBand = 0.32,
        OuterBand = 0.16;

    public string Title => title;

    public Axis X => x;

    public Axis Y => y;

    /// <summary>Of the area inside the axes, in the pixels of a sheet 960 wide.</summary>
    public int Height { get; init; } = 280;

    public List<Mark> Marks { get; } = [];

    public List<LegendEntry> Keys { get; } = [];

    public List<TimeMarker> Occasions { get; } = [];

    public List<LevelLine> Levels { get; } = [];

    public List<HeatMapCell> Cells { get; } = [];

    /// <summary>The numbers 0, 1, 2 and so on, as the x values of a daily series.</summary>
    public static double[] Steps(int count) => [.. Enumerable.Range(0, count).Select(step => (double)step)];

    public Figure Line(IEnumerable<double> xs, IEnumerable<double> ys, Color colour, string? label = null) =>
        Add(MarkKind.Line, xs, ys, colour, label);

    /// <summary>The house mark for a deterministic curve.</summary>
    public Figure Dashed(IEnumerable<double> xs, IEnumerable<double> ys, Color colour, string? label = null) =>
        Add(MarkKind.Dashed, xs, ys, colour, label);

    public Figure Points(IEnumerable<double> xs, IEnumerable<double> ys, Color colour, string? label = null) =>
        Add(MarkKind.Points, xs, ys, colour, label);

    /// <summary>Any kind of line or point.</summary>
    public Figure Add(
        MarkKind kind,
        IEnumerable<double> xs,
        IEnumerable<double> ys,
        Color colour,
        string? label = null
    ) => Add(new(kind, [.. xs], [.. ys], [], colour), label);

    public Figure Band(
        IEnumerable<double> xs,
        IEnumerable<double> lows,
        IEnumerable<double> highs,
        Color colour,
        string? label = null,
        double opacity = OuterBand
    ) => Add(new(MarkKind.Band, [.. xs], [.. highs], [.. lows], colour.WithAlpha(opacity)), label);

    /// <summary>An upright interval at each x.</summary>
    public Figure Whiskers(
        IEnumerable<double> xs,
        IEnumerable<double> lows,
        IEnumerable<double> highs,
        Color colour,
        string? label = null
    ) => Add(new(MarkKind.Whiskers, [.. xs], [.. highs], [.. lows], colour), label);

    /// <summary>Bars that rise from 0, centred on each x.</summary>
    public Figure Bars(
        IEnumerable<double> xs,
        IEnumerable<double> ys,
        Color colour,
        string? label = null,
        double width = 0.8
    )
    {
        double[] heights = [.. ys];
        return Add(new(MarkKind.Bars, [.. xs], heights, new double[heights.Length], colour) { Width = width }, label);
    }

    /// <summary>A dotted level across the figure, such as a capacity or Rt = 1.</summary>
    public Figure Level(double level, Color colour, string? label = null)
    {
        Levels.Add(new(level, colour));
        return Key(MarkKind.Dotted, colour, label);
    }

    /// <summary>
    /// Marks an instant, or with <paramref name="until"/> shades a stretch, and names it above the figure.
    /// </summary>
    public Figure Occasion(double from, string label, double? until = null)
    {
        Occasions.Add(new(from, until ?? from, label));
        return this;
    }

    /// <summary>An entry in the legend alone, such as one that explains the dashes of several colours.</summary>
    public Figure Key(MarkKind kind, Color colour, string? label)
    {
        if (label is not null && !Keys.Contains(new(kind, colour, label)))
        {
            Keys.Add(new(kind, colour, label));
        }

        return this;
    }

    private Figure Add(Mark mark, string? label)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(mark.Ys.Length, mark.Xs.Length);
        Marks.Add(mark);
        return Key(mark.Kind, mark.Colour, label);
    }
}
