using ScottPlot;

namespace AgentEpi.Reports.Figures;

internal enum MarkKind
{
    Line,
    Thin,
    Dashed,
    Dotted,
    Points,
    Rings,
    Band,
    Bars,
    Whiskers,
}

/// <summary>
/// One thing drawn. <paramref name="Lows"/> is the lower edge of a band, bar or whisker, and otherwise empty.
/// </summary>
internal sealed record Mark(MarkKind Kind, double[] Xs, double[] Ys, double[] Lows, Color Colour)
{
    /// <summary>Of each bar, in the units of the x axis.</summary>
    public double Width { get; init; }

    public bool IsPoints => Kind is MarkKind.Points or MarkKind.Rings;

    public IEnumerable<double> Extent =>
        Kind == MarkKind.Bars ? Xs.SelectMany(x => new[] { x - (Width / 2), x + (Width / 2) }) : Xs;
}

/// <summary>One entry of a legend.</summary>
internal sealed record LegendEntry(MarkKind Kind, Color Colour, string Label);

/// <summary>A labelled instant or stretch of the x axis.</summary>
internal sealed record TimeMarker(double From, double To, string Label);

/// <summary>A level across the whole figure.</summary>
internal sealed record LevelLine(double Y, Color Colour);

/// <summary>One cell of a heat map, centred on whole-number positions.</summary>
internal sealed record HeatMapCell(int Column, int Row, Color Colour, string Label);
