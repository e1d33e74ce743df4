using System.Drawing;
using System.Numerics;
using AgentEpi.Reports.Figures;
using static System.FormattableString;
using static AgentEpi.Reports.Courses.StageGraphLayout;

namespace AgentEpi.Reports.Courses;

/// <summary>Draws a course's graph as SVG.</summary>
internal static class StageGraphFigure
{
    private const float Margin = 20;

    public static string ToSvg(StageGraph graph)
    {
        var layout = StageGraphLayout.Of(graph, FigureSheet.Width - (2 * Margin), (text, size) =>
            new Caption(text, size, Palette.Ink) { IsBold = size == NameSize }.Width
        );
        float width = Math.Max(FigureSheet.Width, layout.Size.X + (2 * Margin)),
            height = layout.Size.Y + Margin;
        string[] parts =
        [
            .. layout.Arrows.Select(arrow => Line(arrow.Points, layout.Onwards)),
            .. graph.Boxes.Zip(layout.Boxes, Box),
            .. layout.Arrows.Where(arrow => arrow.Arrow.Share != "").Select(Label),
        ];
        return Invariant(
            $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{width:0}" height="{height:0}"
             viewBox="{(layout.Size.X - width) / 2:0} {-Margin / 2:0} {width:0} {height:0}"
             role="img" aria-label="The course of an infection" font-family="{FigureSheet.FontFamily}">
            {string.Join('\n', parts)}
            </svg>
            """
        );
    }

    private static string Points(params IEnumerable<Vector2> points) =>
        string.Join(' ', points.Select(point => Invariant($"{point.X:0.#},{point.Y:0.#}")));

    private static string Line(IReadOnlyList<Vector2> points, Vector2 onwards)
    {
        Vector2 neck = points[^1] - (Padding * onwards),
            side = 4 * new Vector2(onwards.Y, onwards.X);
        string colour = Palette.Grey.ToHex();
        return $"<polyline points=\"{Points(points.SkipLast(1).Append(neck))}\" fill=\"none\" stroke=\"{colour}\" "
            + $"stroke-width=\"1.3\"/>"
            + $"<polygon points=\"{Points(points[^1], neck + side, neck - side)}\" fill=\"{colour}\"/>";
    }

    private static string Rectangle(RectangleF place, float radius, string paint) =>
        Invariant($"<rect x=\"{place.X:0.#}\" y=\"{place.Y:0.#}\" width=\"{place.Width:0.#}\" ")
        + Invariant($"height=\"{place.Height:0.#}\" rx=\"{radius}\" {paint}/>");

    private static string Text(Caption caption, RectangleF place, float top) =>
        caption
            .Within(place.Width - 4)
            .At(place.X + (place.Width / 2), top + (0.77f * LineHeight), anchor: 0.5f)
            .ToSvg();

    private static string Box(StageBox box, RectangleF place)
    {
        var colour = Palette.Of(box.State);
        string fill = box.Stage is null ? "white" : colour.MixedWith(ScottPlot.Colors.White, 0.87).ToHex();
        var lines = box
            .Details.Select(line => new Caption(line, DetailSize, Palette.Ink))
            .Prepend(new(box.Name, NameSize, Palette.Ink) { IsBold = true })
            .Select(
                (line, index) =>
                    Text(line, RectangleF.Inflate(place, -Padding / 2, 0), place.Y + Padding + (index * LineHeight))
            );
        return Rectangle(
                place,
                box.Stage is null ? 17 : 5,
                $"fill=\"{fill}\" stroke=\"{colour.ToHex()}\" stroke-width=\"1.5\""
            ) + string.Concat(lines);
    }

    private static string Label(PlacedArrow arrow) =>
        Rectangle(arrow.Label, radius: 4, "fill=\"white\"")
        + Text(new(arrow.Arrow.Share, DetailSize, Palette.Ink), arrow.Label, arrow.Label.Y);
}
