namespace AgentEpi.Reports.Courses;

/// <summary>
/// Sorts the boxes of a graph without cycles into ranks, so that every arrow leads onwards, and orders each rank so
/// that few arrows cross. An arrow that passes a rank takes a lane in it, which it shares with all that go to its box.
/// </summary>
internal sealed class GraphRanks
{
    private const int Sweeps = 8,
        Slack = 10;

    private readonly List<(GraphSlot From, GraphSlot To)> links;
    private readonly int[] rankOfBox;

    public GraphRanks(StageGraph graph)
    {
        rankOfBox = new int[graph.Boxes.Count];
        foreach (var arrow in graph.Boxes.SelectMany(_ => graph.Arrows))
        {
            rankOfBox[arrow.To] = Math.Max(rankOfBox[arrow.To], rankOfBox[arrow.From] + 1);
        }

        links = [.. graph.Arrows.Select(RouteOf).SelectMany(route => route.Zip(route.Skip(1))).Distinct()];
        Ranks =
        [
            .. links
                .SelectMany(link => new[] { link.From, link.To })
                .Distinct()
                .GroupBy(slot => slot.Rank)
                .OrderBy(rank => rank.Key)
                .Select(rank => rank.ToList()),
        ];
        Untangle();
    }

    public List<GraphSlot>[] Ranks { get; private set; }

    public GraphSlot SlotOf(int box) => new(rankOfBox[box], box, IsLane: false);

    /// <summary>From its first box, through its lanes, to its second.</summary>
    public GraphSlot[] RouteOf(StageArrow arrow) =>
        [
            SlotOf(arrow.From),
            .. Enumerable
                .Range(rankOfBox[arrow.From] + 1, rankOfBox[arrow.To] - rankOfBox[arrow.From] - 1)
                .Select(rank => new GraphSlot(rank, arrow.To, IsLane: true)),
            SlotOf(arrow.To),
        ];

    /// <summary>
    /// Where each slot's middle lies across its rank: as near to its neighbours' as the room that each needs allows.
    /// </summary>
    public Dictionary<GraphSlot, float> Spread(Func<GraphSlot, float> roomOf)
    {
        var middles = Ranks.SelectMany(rank => rank).ToDictionary(slot => slot, _ => 0f);
        var neighbours = links
            .Concat(links.Select(link => (From: link.To, To: link.From)))
            .ToLookup(link => link.From, link => link.To);
        for (int sweep = 0; sweep < Sweeps * Ranks.Length; sweep++)
        {
            foreach (var rank in sweep % 2 == 0 ? Ranks : Enumerable.Reverse(Ranks))
            {
                // Like pulls hardest on like, which keeps both a chain of boxes and a lane straight.
                static float Pull(GraphSlot one, GraphSlot other) => one.IsLane == other.IsLane ? 4 : 1;
                float Wanted(GraphSlot slot) =>
                    neighbours[slot].Sum(other => Pull(slot, other) * middles[other])
                    / neighbours[slot].Sum(other => Pull(slot, other));
                float[] placed = Packed([.. rank.Select(Wanted)], [.. rank.Select(roomOf)]);
                rank.Zip(placed).ToList().ForEach(pair => middles[pair.First] = pair.Second);
            }
        }

        // A lane or a chain that only drifts a little is easier to follow when it is straight.
        foreach (
            var (from, to) in links.Where(link => link.From.IsLane == link.To.IsLane).OrderBy(link => link.From.Rank)
        )
        {
            bool IsClear(GraphSlot other) =>
                other == to || Math.Abs(middles[other] - middles[from]) >= ((roomOf(other) + roomOf(to)) / 2) - Slack;
            if (Math.Abs(middles[to] - middles[from]) < 2 * Slack && Ranks[to.Rank].TrueForAll(IsClear))
            {
                middles[to] = middles[from];
            }
        }

        return middles;
    }

    /// <summary>The nearest places in the same order that do not overlap, by pooling adjacent violators.</summary>
    private static float[] Packed(float[] wanted, float[] rooms)
    {
        float[] offsets = [.. rooms.Select((room, index) => rooms.Take(index).Sum() + (room / 2))];
        var pools = new Stack<(float Sum, int Count)>();
        for (int index = 0; index < wanted.Length; index++)
        {
            var (sum, count) = (wanted[index] - offsets[index], 1);
            while (pools.TryPeek(out var last) && last.Sum / last.Count > sum / count)
            {
                (sum, count) = (sum + last.Sum, count + pools.Pop().Count);
            }

            pools.Push((sum, count));
        }

        return
        [
            .. pools
                .Reverse()
                .SelectMany(pool => Enumerable.Repeat(pool.Sum / pool.Count, pool.Count))
                .Zip(offsets, (start, offset) => start + offset),
        ];
    }

    /// <summary>
    /// Sorts each rank by its neighbours' mean place, forwards and backwards, and keeps the best order.
    /// </summary>
    private void Untangle()
    {
        List<GraphSlot>[] best = [.. Ranks];
        int fewest = Crossings();
        for (int sweep = 0; sweep < Sweeps && fewest > 0; sweep++)
        {
            bool isForwards = sweep % 2 == 0;
            var neighbours = links.ToLookup(
                link => isForwards ? link.To : link.From,
                link => isForwards ? link.From : link.To
            );
            for (int step = 0; step < Ranks.Length; step++)
            {
                int rank = isForwards ? step : Ranks.Length - 1 - step;
                Ranks[rank] = [.. Ranks[rank].OrderBy(slot => neighbours[slot].DefaultIfEmpty(slot).Average(PlaceOf))];
            }

            if (Crossings() is var crossings && crossings < fewest)
            {
                (best, fewest) = ([.. Ranks], crossings);
            }
        }

        Ranks = best;
    }

    private int PlaceOf(GraphSlot slot) => Ranks[slot.Rank].IndexOf(slot);

    private int Crossings() =>
        links
            .GroupBy(link => link.From.Rank, link => (From: PlaceOf(link.From), To: PlaceOf(link.To)))
            .Sum(gap => gap.Sum(one => gap.Count(other => one.From < other.From && one.To > other.To)));
}

/// <summary>A box in its rank, or the lane through a rank of the arrows that go to that box.</summary>
internal readonly record struct GraphSlot(int Rank, int Box, bool IsLane);
