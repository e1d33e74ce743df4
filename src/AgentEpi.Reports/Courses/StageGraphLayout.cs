using System.Drawing;
using System.Numerics;

namespace AgentEpi.Reports.Courses;

/// <summary>
/// An arrow as a line through points that are close enough to look curved, and the place of its share.
/// </summary>
internal sealed record PlacedArrow(StageArrow Arrow, IReadOnlyList<Vector2> Points, RectangleF Label);

/// <summary>
/// Where the parts of a <see cref="StageGraph"/> go, in pixels from the top left. It draws nothing, so any surface can
/// use it. The course runs from left to right where that fits, and otherwise downwards.
/// </summary>
internal sealed class StageGraphLayout
{
    public const float NameSize = 14,
        DetailSize = 12,
        LineHeight = 16,
        Padding = 9;

    private const float LeastScale = 0.78f,
        WidestBox = 190;
    private const int PointsPerBend = 24;

    private readonly bool runsDown;
    private readonly Func<string, float, float> widthOf;

    private StageGraphLayout(StageGraph graph, GraphRanks ranks, bool runsDown, Func<string, float, float> widthOf)
    {
        (this.runsDown, this.widthOf) = (runsDown, widthOf);

        // X runs along the course and Y across it, until each point is turned.
        Vector2[] sizes = [.. graph.Boxes.Select(box => Turned(SizeOf(box)))];
        float Room(GraphSlot slot) => slot.IsLane ? (runsDown ? 56 : 26) : sizes[slot.Box].Y + 20;
        var across = ranks.Spread(Room);
        float edge = across.Min(slot => slot.Value - (Room(slot.Key) / 2));
        float[] depths = [.. ranks.Ranks.Select(rank => rank.Max(slot => slot.IsLane ? 0 : sizes[slot.Box].X))],
            starts = new float[depths.Length];
        for (int rank = 1; rank < starts.Length; rank++)
        {
            var leaving = graph.Arrows.Where(arrow => ranks.SlotOf(arrow.From).Rank == rank - 1).ToList();
            float reach = leaving
                    .Select(ranks.RouteOf)
                    .Select(route => Math.Abs(across[route[1]] - across[route[0]]))
                    .DefaultIfEmpty()
                    .Max(),
                label = leaving.Select(arrow => Turned(SizeOf(arrow.Share)).X).DefaultIfEmpty().Max();
            starts[rank] = starts[rank - 1] + depths[rank - 1] + 28 + label + Math.Min(reach / 6, 120);
        }

        Vector2 At(GraphSlot slot, float share) =>
            new(starts[slot.Rank] + (share * depths[slot.Rank]), across[slot] - edge);
        Vector2 Side(GraphSlot slot, float side) => At(slot, 0.5f) + new Vector2(side * sizes[slot.Box].X / 2, 0);

        Size = Turned(new(starts[^1] + depths[^1], across.Max(slot => slot.Value + (Room(slot.Key) / 2)) - edge));
        Boxes = [.. sizes.Select((size, box) => Around(Turned(At(ranks.SlotOf(box), 0.5f)), Turned(size)))];
        var arrows = new List<PlacedArrow>();
        foreach (var arrow in graph.Arrows)
        {
            var route = ranks.RouteOf(arrow);
            var bends = route.Zip(route.Skip(1), (from, to) => Bend(At(from, 1), At(to, 0))).SelectMany(bend => bend);
            Vector2[] points = [Side(route[0], 1), .. bends, Side(route[^1], -1)];
            arrows.Add(new(arrow, Array.ConvertAll(points, Turned), RectangleF.Empty));
        }

        for (int index = 0; index < arrows.Count; index++)
        {
            arrows[index] = arrows[index] with { Label = FreePlace(arrows[index], arrows) };
        }

        Arrows = arrows;
    }

    public Vector2 Size { get; }

    /// <summary>In the order of the graph's.</summary>
    public IReadOnlyList<RectangleF> Boxes { get; }

    public IReadOnlyList<PlacedArrow> Arrows { get; }

    /// <summary>The direction in which every arrow arrives.</summary>
    public Vector2 Onwards => Turned(Vector2.UnitX);

    /// <param name="graph">What to lay out.</param>
    /// <param name="width">The room for it. A layout that is wider has to be drawn smaller.</param>
    /// <param name="widthOf">Measures a text at a font size.</param>
    public static StageGraphLayout Of(StageGraph graph, float width, Func<string, float, float> widthOf)
    {
        var ranks = new GraphRanks(graph);
        var sideways = new StageGraphLayout(graph, ranks, runsDown: false, widthOf);
        return
            sideways.Size.X * LeastScale > width
            && new StageGraphLayout(graph, ranks, runsDown: true, widthOf) is var down
            && down.Size.X < sideways.Size.X
            ? down
            : sideways;
    }

    private static RectangleF Around(Vector2 middle, Vector2 size) =>
        new(new PointF(middle - (size / 2)), new SizeF(size));

    /// <summary>An S that leaves and arrives along the course.</summary>
    private static Vector2[] Bend(Vector2 from, Vector2 to) =>
        [
            .. Enumerable
                .Range(0, PointsPerBend + 1)
                .Select(step => step / (float)PointsPerBend)
                .Select(t =>
                    from
                    + (
                        (to - from - new Vector2(Padding, 0))
                        * new Vector2(t * (1.5f + (t * (t - 1.5f))), t * t * (3 - (2 * t)))
                    )
                ),
        ];

    private Vector2 Turned(Vector2 point) => runsDown ? new(point.Y, point.X) : point;

    private Vector2 SizeOf(string share) => share == "" ? default : new(widthOf(share, DetailSize) + 6, LineHeight);

    private Vector2 SizeOf(StageBox box) =>
        new(
            Math.Min(
                WidestBox,
                box.Details.Select(line => widthOf(line, DetailSize)).Append(widthOf(box.Name, NameSize)).Max()
                    + (3 * Padding)
            ),
            (LineHeight * (1 + box.Details.Count)) + (2 * Padding)
        );

    /// <summary>
    /// The point of its first bend, from the middle outwards, that covers least of other labels and lines.
    /// </summary>
    private RectangleF FreePlace(PlacedArrow arrow, List<PlacedArrow> all)
    {
        float Covered(RectangleF place, PlacedArrow other) =>
            (RectangleF.Intersect(place, other.Label) is var both ? both.Width * both.Height : 0)
            + other.Points.Count(point => place.Contains(point.X, point.Y));

        return Enumerable
            .Range(PointsPerBend / 4, PointsPerBend / 2)
            .OrderBy(step => Math.Abs(step - (PointsPerBend / 2)))
            .Select(step => Around(arrow.Points[step + 2], SizeOf(arrow.Arrow.Share)))
            .MinBy(place => all.Where(other => other != arrow).Sum(other => Covered(place, other)));
    }
}
