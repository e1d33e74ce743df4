using AgentEpi.Engine.Steps;
using AgentEpi.Scenarios;

namespace AgentEpi.Engine.Compilation;

/// <summary>Turns a layer of timed contacts into a <see cref="TimedLog"/> for each agent.</summary>
internal sealed class TimedLogCompiler
{
    /// <summary>
    /// The most by which the step can multiply. A lighter stretch than its inverse is run through too soon.
    /// </summary>
    private const long LargestFactor = (FixedPoint.One << 15) - 1;

    private readonly LiveRow[] rows;
    private readonly int agents;
    private readonly long repeatInstants;

    public TimedLogCompiler(EdgeListLayer layer, int agents)
    {
        var times = layer.Times!;
        (this.agents, repeatInstants) = (agents, FixedPoint.From(times.RepeatDays ?? 0));
        LargestWeight = Math.Max(double.Epsilon, layer.Weights?.Max() ?? 1);
        var all = new List<LiveRow>((layer.IsDirected ? 1 : 2) * layer.From.Length);
        for (int index = 0; index < layer.From.Length; index++)
        {
            static long InstantOf(double day) => FixedPoint.From(Math.Min(day, Limits.Days + 1));
            var row = new LiveRow(
                layer.From[index],
                layer.To[index],
                InstantOf(times.StartDays[index]),
                InstantOf(times.EndDays[index]),
                FixedPoint.From((layer.Weights?[index] ?? 1) / LargestWeight)
            );
            if (row.Agent != row.Neighbour && row.Start < row.End && row.Weight > 0)
            {
                all.AddRange(
                    layer.IsDirected ? [row] : [row, row with { Agent = row.Neighbour, Neighbour = row.Agent }]
                );
            }
        }

        rows = Joined(all);
    }

    /// <summary>The weight that the tables count as 1.</summary>
    public double LargestWeight { get; }

    /// <summary>
    /// Returns where the tables start: the period of repetition, and then the place of each agent's log.
    /// </summary>
    public int AddTo(SamplerTables tables)
    {
        int first = tables.Count;
        List<long> words = [repeatInstants, .. new long[agents]];
        for (int agent = 0, start = 0, end = 0; agent < agents; agent++, start = end)
        {
            while (end < rows.Length && rows[end].Agent == agent)
            {
                end++;
            }

            words[1 + agent] = first + words.Count;
            AddLog(rows[start..end], first + words.Count, words);
        }

        return tables.Add(words);
    }

    /// <summary>
    /// Sensors log a long meeting as many short ones, end to end. The order owes nothing to the file's.
    /// </summary>
    private static LiveRow[] Joined(List<LiveRow> all)
    {
        all.Sort(
            static (a, b) =>
                (a.Agent, a.Neighbour, a.Weight, a.Start, a.End).CompareTo(
                    (b.Agent, b.Neighbour, b.Weight, b.Start, b.End)
                )
        );
        var joined = new List<LiveRow>();
        foreach (var row in all)
        {
            if (
                joined is [.., var last]
                && last with { Start = row.Start, End = row.End } == row
                && Math.Abs(row.Start - last.End) <= 1
            )
            {
                joined[^1] = last with { End = row.End };
            }
            else
            {
                joined.Add(row);
            }
        }

        joined.Sort(
            static (a, b) =>
                (a.Agent, a.Start, a.Neighbour, a.End, a.Weight).CompareTo(
                    (b.Agent, b.Start, b.Neighbour, b.End, b.Weight)
                )
        );
        return [.. joined];
    }

    private static void AddLog(LiveRow[] own, int first, List<long> words)
    {
        var stretches = StretchesOf(own);
        var log = new TimedLog(first, stretches.Count, repeatInstants: 0);
        long exposure = 0;
        words.Add(stretches.Count);
        words.AddRange(stretches.Select(stretch => stretch.Start));
        words.Add(0);
        words.AddRange(
            stretches.Select(stretch => exposure += FixedPoint.Multiply(stretch.End - stretch.Start, stretch.Weight))
        );
        foreach (var (start, _, weight, lastRow) in stretches)
        {
            long inverse = Math.Min(LargestFactor, FixedPoint.One * FixedPoint.One / Math.Max(1, weight));
            words.AddRange(start, weight, inverse, log.Rows + (lastRow * TimedLog.RowWords));
        }

        var outlasting = new Stack<int>();
        foreach (var (index, row) in own.Index())
        {
            while (outlasting.TryPeek(out int earlier) && own[earlier].End <= row.End)
            {
                outlasting.Pop();
            }

            words.AddRange(
                row.End,
                row.Weight,
                row.Neighbour,
                log.Rows + (outlasting.FirstOrDefault() * TimedLog.RowWords)
            );
            outlasting.Push(index);
        }
    }

    /// <summary>Those in which any row is live, or one of no length for an agent who meets nobody.</summary>
    private static List<(long Start, long End, long Weight, int LastRow)> StretchesOf(LiveRow[] own)
    {
        var stretches = new List<(long, long, long, int)>();
        var live = new PriorityQueue<long, long>();
        long now = 0,
            weight = 0;
        for (int next = 0; next < own.Length || live.Count > 0;)
        {
            long firstEnd = live.TryPeek(out _, out long end) ? end : long.MaxValue,
                change = Math.Min(firstEnd, next < own.Length ? own[next].Start : long.MaxValue);
            if (weight > 0 && change > now)
            {
                stretches.Add((now, change, weight, next - 1));
            }

            now = change;
            if (change == firstEnd)
            {
                weight -= live.Dequeue();
            }
            else
            {
                live.Enqueue(own[next].Weight, own[next].End);
                weight += own[next++].Weight;
            }
        }

        return stretches.Count > 0 ? stretches : [(0, 0, 0, 0)];
    }

    private readonly record struct LiveRow(int Agent, int Neighbour, long Start, long End, long Weight);
}
