using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AgentEpi.Viewer.Playback;

/// <summary>A stretch in which a case is infectious and has infected many already.</summary>
internal record struct Superspreader(int Agent, int FromTick, int UntilTick, int Offspring, int CaseEndTick);

internal static class Superspreaders
{
    /// <summary>
    /// How many a case must have infected to stand out: well beyond what chance gives an average case.
    /// </summary>
    public static int ThresholdFor(double r0) => (int)Math.Max(10, Math.Ceiling(4 * r0));

    /// <summary>
    /// In order of time. A case counts only once it has earned it, so no later action changes the past, and those
    /// who had finished by the end of a past that still holds are taken from it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Superspreader[] Find(
        CaseHistories histories,
        int agents,
        int threshold,
        Reel? past,
        CancellationToken cancellation
    )
    {
        var tree = histories.Tree;
        var found = new List<(int Record, int FromTick, int Offspring)>();

        // Index is of the agent's latest record, and from the threshold on, of its entry among those found.
        var cases = GC.AllocateUninitializedArray<(int Index, int Offspring)>(agents);
        var isOpen = new BitArray(agents);
        int keptTick = past is null ? -1 : past.TrueUntilStep * PlaybackSteps.Ticks;
        for (int index = 0; index < tree.Length; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            ref readonly var record = ref tree[index];
            if (isOpen[record.Agent] = record.EndTick > keptTick)
            {
                cases[record.Agent] = (index, 0);
            }

            if (record.Infector is not int infector || !isOpen[infector])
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
            .. (past?.Outbreak.Spreaders ?? []).Where(spreader => spreader.CaseEndTick <= keptTick),
            .. found
                .SelectMany(
                    one => histories.InfectiousSpans(tree[one.Record]),
                    (one, span) =>
                        new Superspreader(
                            tree[one.Record].Agent,
                            Math.Max(one.FromTick, span.From),
                            span.Until,
                            one.Offspring,
                            tree[one.Record].EndTick
                        )
                )
                .Where(spreader => spreader.FromTick < spreader.UntilTick),
        ];
    }
}
