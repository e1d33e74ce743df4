using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AgentEpi.Engine.Steps;

namespace AgentEpi.Viewer.Playback;

/// <summary>A case from the tick at which it had infected many, to the end of its infectious period.</summary>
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
    public static Superspreader[] Find(CaseRecord[] tree, int agents, int threshold, CancellationToken cancellation)
    {
        var found = new List<Superspreader>();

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
                ref readonly var own = ref tree[source.Index];
                source.Index = found.Count;
                found.Add(new(infector, Math.Max(record.Tick, own.InfectiousTick), own.EndTick, threshold));
            }
            else if (source.Offspring > threshold)
            {
                CollectionsMarshal.AsSpan(found)[source.Index].Offspring++;
            }
        }

        return [.. found.Where(spreader => spreader.FromTick < spreader.UntilTick)];
    }
}
