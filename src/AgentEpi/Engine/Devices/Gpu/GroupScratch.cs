using System.Runtime.CompilerServices;
using AgentEpi.Engine.Steps;
using ILGPU;

namespace AgentEpi.Engine.Devices.Gpu;

/// <summary>
/// What a group counts in its shared memory and writes out once, because every thread would fight over it: the ends of
/// its lists, its contacts, the tallies of the next few days and the gauges of the next few windows.
/// </summary>
internal struct GroupScratch
{
    private const int NearTallies = 2_048,
        NearGauges = 256;

    // The first words are the lengths of the three lists, in the order of GroupCounter.
    private const int Lists = (int)GroupCounter.Events + 1,
        ContactsWord = Lists,
        FirstTallyWord = Lists + 1;

    private ArrayView<int> words;
    private int firstTally,
        tallies,
        firstGauge,
        gauges;

    /// <summary>Every thread of the group calls this, and then <see cref="Close"/>.</summary>
    /// <param name="launch">The kernel's argument.</param>
    /// <param name="items">How many the group will step. For a few, clearing much would not pay.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static GroupScratch Open(in StepArguments launch, int items)
    {
        GroupScratch scratch;
        var (model, views) = (launch.Model, launch.Views);
        int worthwhile = Math.Min(items, NearTallies) * 8;
        scratch.words = SharedMemory.Allocate<int>(FirstTallyWord + NearTallies + NearGauges);
        scratch.firstTally = model.TallyIndex(Clock.DayOf(model.EndOf(launch.Window)), launch.Batch.Slots, 0, 0);
        scratch.tallies = Math.Min(Math.Min(worthwhile, NearTallies), views.Tallies.IntLength - scratch.firstTally);
        scratch.firstGauge = model.GaugeIndex(launch.Window, launch.Batch.Slots, slot: 0);
        scratch.gauges = model.Has(Features.Switches) ? Math.Min(worthwhile, NearGauges) : 0;
        for (int word = Group.IdxX; word < Lists; word += Group.DimX)
        {
            scratch.words[word] = launch.Lists.Own((GroupCounter)word);
        }

        int end = FirstTallyWord + scratch.tallies + scratch.gauges;
        for (int word = Lists + Group.IdxX; word < end; word += Group.DimX)
        {
            scratch.words[word] = 0;
        }

        Group.Barrier();
        return scratch;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Close(in StepArguments launch, int contacts)
    {
        if (contacts != 0)
        {
            Atomic.Add(ref words[ContactsWord], contacts);
        }

        Group.Barrier();
        WriteOut(FirstTallyWord, tallies, launch.Views.Tallies, firstTally);
        WriteOut(FirstTallyWord + tallies, gauges, launch.Views.Gauges, firstGauge);
        if (Group.IdxX == 0)
        {
            long made = (long)launch.Lists.Own(GroupCounter.ContactsLow) + words[ContactsWord];
            launch.Lists.Own(GroupCounter.ContactsLow) = (int)(made & int.MaxValue);
            launch.Lists.Own(GroupCounter.ContactsHigh) += (int)(made >> 31);
            launch.Lists.Own(GroupCounter.Waiting) = words[(int)GroupCounter.Waiting];
            launch.Lists.Own(GroupCounter.Pending) = words[(int)GroupCounter.Pending];
            launch.Lists.Own(GroupCounter.Events) = words[(int)GroupCounter.Events];
        }
    }

    /// <summary>What does not fit is dropped. The host sees that from the count, and runs the batch again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Append<T>(ArrayView<T> list, GroupCounter length, int room, T item)
        where T : unmanaged
    {
        int place = Atomic.Add(ref words[(int)length], 1);
        if (place < room)
        {
            list[(Grid.IdxX * room) + place] = item;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void AddToTally(ArrayView<int> all, int index, int change) =>
        Add(FirstTallyWord, tallies, all, firstTally, index, change);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void AddToGauge(ArrayView<int> all, int index, int change) =>
        Add(FirstTallyWord + tallies, gauges, all, firstGauge, index, change);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Add(int firstWord, int count, ArrayView<int> all, int first, int index, int change)
    {
        if ((uint)(index - first) < (uint)count)
        {
            Atomic.Add(ref words[firstWord + index - first], change);
        }
        else
        {
            Atomic.Add(ref all[index], change);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void WriteOut(int firstWord, int count, ArrayView<int> all, int first)
    {
        for (int index = Group.IdxX; index < count; index += Group.DimX)
        {
            int change = words[firstWord + index];
            if (change != 0)
            {
                Atomic.Add(ref all[first + index], change);
            }
        }
    }
}
