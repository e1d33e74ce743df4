using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AgentEpi.Viewer.Playback;

/// <summary>A stretch in which a case is infectious and has infected many already.</summary>
internal record struct Superspreader(int Agent, int FromTick, int UntilTick, int Offspring);

internal static class Superspreaders
{
    /// <summary>
    /// How many a case must have infected to stand out: well beyond what chance gives an average case.
    /// </summary>
    public static int ThresholdFor(double r0) => (int)Math.Max(10, Math.Ceiling(4 * r0));

    /// <summary>
    /// In order of time. A case counts only once it has earned it, so no later action changes the past.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Superspreader[] Find(
        CaseHistories histories,
        int agents,
        int threshold,
        CancellationToken cancellation
    )
    {
        var tree = histories.Tree;
        var found = new List<(int Record, int FromTick, int Offspring)>();

        // Index is of the agent's latest record, and from the threshold on, of its entry among those found.
        var cases = new (int Index, int Offspring)[agents];
        for (int index = 0; index < tree.Length; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            ref readonly var record = ref tree[index];
            cases[record.Agent] = (index, 0);
            if (record.Infector is not int infector)
            {
                continue;
            }

            ref var source = ref cases[infector];
            if (++source.Offspring == threshold)
            {
                found.Add((source.Index, record.Tick, threshold));
                source.Index = found.Count - 1;
            }
            else if (source.Offspring > threshold)
            {
                CollectionsMarshal.AsSpan(found)[source.Index].Offspring++;
            }
        }

        return
        [
            .. found
                .SelectMany(
                    one => histories.InfectiousSpans(tree[one.Record]),
                    (one, span) =>
                        new Superspreader(
                            tree[one.Record].Agent,
                            Math.Max(one.FromTick, span.From),
                            span.Until,
                            one.Offspring
                        )
                )
                .Where(spreader => spreader.FromTick < spreader.UntilTick),
        ];
    }
}
