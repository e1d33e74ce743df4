using System.Runtime.CompilerServices;
using AgentEpi.Engine.Steps;

namespace AgentEpi.Engine.Devices;

/// <summary>Puts a batch's log, which threads wrote in any order, into one that every device agrees on.</summary>
internal static class TreeOrder
{
    /// <summary>Each slot's records, by tick and then agent. The log is used up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CaseRecord[][] BySlot(CaseRecord[] log, Batch batch, ReadOnlySpan<CaseRecord> past = default)
    {
        if (batch.Slots == 1)
        {
            var tree = GC.AllocateUninitializedArray<CaseRecord>(past.Length + log.Length);
            past.CopyTo(tree);
            Sort(log, tree.AsSpan(past.Length));
            return [tree];
        }

        int[] counts = new int[batch.Slots];
        foreach (ref var record in log.AsSpan())
        {
            counts[batch.SlotOf(record.Agent)]++;
        }

        var trees = Array.ConvertAll(counts, count => GC.AllocateUninitializedArray<CaseRecord>(count));
        var spare = GC.AllocateUninitializedArray<CaseRecord>(log.Length);
        Sort(log, spare);
        Array.Clear(counts);
        foreach (ref var record in spare.AsSpan())
        {
            int slot = batch.SlotOf(record.Agent);
            trees[slot][counts[slot]++] = record with { Agent = batch.AgentOf(record.Agent) };
        }

        return trees;
    }

    /// <summary>Each slot's events, by the start of what they belong to and then agent. The log is used up.</summary>
    public static CaseEvent[][] BySlot(CaseEvent[] log, Batch batch)
    {
        // Stages are numbered in the order in which they can come, and all else follows them.
        static int RankOf(CaseEventKind kind) => kind >= 0 ? (int)kind : byte.MaxValue - (int)kind;

        var keys = Array.ConvertAll(log, change =>
            ((UInt128)(uint)batch.SlotOf(change.Agent) << 96)
            | ((UInt128)(uint)change.StartTick << 64)
            | ((ulong)(uint)change.Agent << 32)
            | (uint)RankOf(change.Kind)
        );
        Array.Sort(keys, log);
        var histories = new CaseEvent[batch.Slots][];
        for (int slot = 0, first = 0, end = 0; slot < histories.Length; slot++, first = end)
        {
            for (; end < log.Length && batch.SlotOf(log[end].Agent) == slot; end++)
            {
                log[end] = new(batch.AgentOf(log[end].Agent), log[end].StartTick, log[end].Tick, log[end].Kind);
            }

            histories[slot] = log[first..end];
        }

        return histories;
    }

    /// <summary>
    /// One counting pass on the leading bits of the tick, then a sort of each short run. The log is nearly in order
    /// already.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sort(CaseRecord[] log, Span<CaseRecord> sorted)
    {
        int lastTick = 0,
            shift = 0;
        foreach (ref var record in log.AsSpan())
        {
            lastTick = Math.Max(lastTick, record.Tick);
        }

        while (lastTick >> shift > log.Length)
        {
            shift++;
        }

        int[] ends = new int[(lastTick >> shift) + 2];
        foreach (ref var record in log.AsSpan())
        {
            ends[(record.Tick >> shift) + 1]++;
        }

        for (int run = 1; run < ends.Length; run++)
        {
            ends[run] += ends[run - 1];
        }

        foreach (ref var record in log.AsSpan())
        {
            sorted[ends[record.Tick >> shift]++] = record;
        }

        for (int run = 0, start = 0; run < ends.Length; start = ends[run++])
        {
            SortRun(sorted[start..ends[run]]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long KeyOf(in CaseRecord record) => ((long)record.Tick << 32) + record.Agent;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SortRun(Span<CaseRecord> run)
    {
        const int LongestByInsertion = 64;
        if (run.Length > LongestByInsertion)
        {
            long[] keys = new long[run.Length];
            for (int index = 0; index < keys.Length; index++)
            {
                keys[index] = KeyOf(run[index]);
            }

            keys.AsSpan().Sort(run);
            return;
        }

        for (int next = 1; next < run.Length; next++)
        {
            var record = run[next];
            int place = next;
            for (; place > 0 && KeyOf(run[place - 1]) > KeyOf(record); place--)
            {
                run[place] = run[place - 1];
            }

            run[place] = record;
        }
    }
}
