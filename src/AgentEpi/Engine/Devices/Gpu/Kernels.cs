using System.Numerics;
using System.Runtime.CompilerServices;
using AgentEpi.Engine.Steps;
using ILGPU;
using ILGPU.Algorithms;
using ILGPU.Algorithms.ScanReduceOperations;

namespace AgentEpi.Engine.Devices.Gpu;

/// <summary>
/// The kernels around the step. Their grids have a fixed size and stride over lists whose lengths stay on the device,
/// so the host can queue many windows without reading anything back.
/// </summary>
internal static class Kernels
{
    private static int ThreadIndex => (Grid.IdxX * Group.DimX) + Group.IdxX;

    private static int ThreadCount => Grid.DimX * Group.DimX;

    public static void Fill<T>(ArrayView<T> view, T value)
        where T : unmanaged
    {
        for (int index = ThreadIndex; index < view.IntLength; index += ThreadCount)
        {
            view[index] = value;
        }
    }

    public static void Arrive<TSpecialisation>(StepArguments launch, ArrivalSlice slice)
        where TSpecialisation : struct, ISpecialisation
    {
        for (int item = ThreadIndex; item < slice.Count * slice.Slots; item += ThreadCount)
        {
            int slot = slice.FirstSlot + (item / slice.Count);
            var step = StepWithoutTallies<TSpecialisation>(launch, launch.Batch.Cell(slot, 0));
            if (step.Arrive(slice.Arrival, slot, slice.First + (item % slice.Count), out var claim, out var details))
            {
                step.Deliver(claim, details);
            }
        }
    }

    /// <summary>Leaves the orders of the events that fall in the window, and keeps the others waiting.</summary>
    public static void Respond<TSpecialisation>(StepArguments launch)
        where TSpecialisation : struct, ISpecialisation
    {
        int count = Math.Min(launch.Lists.Before(WindowCounter.Pending), launch.Lists.PendingBefore.IntLength);
        for (int item = ThreadIndex; item < count; item += ThreadCount)
        {
            var pending = launch.Lists.PendingBefore[item];
            var step = StepWithoutTallies<TSpecialisation>(launch, pending.Cell);
            if (pending.Window > launch.Window)
            {
                step.Memory.Schedule(pending);
            }
            else
            {
                step.Respond(pending);
            }
        }
    }

    public static void Obey<TSpecialisation>(StepArguments launch)
        where TSpecialisation : struct, ISpecialisation
    {
        for (int item = ThreadIndex; item < launch.Lists.Now(WindowCounter.Ordered); item += ThreadCount)
        {
            int cell = launch.Lists.Due[item].Cell;
            var step = StepWithoutTallies<TSpecialisation>(launch, cell);
            step.Obey(cell, launch.Window);
        }
    }

    /// <summary>Makes the window's contacts for the cursors that the window before left waiting.</summary>
    public static void Resume<TSpecialisation>(StepArguments launch)
        where TSpecialisation : struct, ISpecialisation
    {
        int count = Math.Min(launch.Lists.Before(WindowCounter.Waiting), launch.Lists.WaitingBefore.IntLength),
            contacts = 0;
        for (int item = ThreadIndex; item < count; item += ThreadCount)
        {
            var cursor = launch.Lists.WaitingBefore[item];
            var step = StepWithoutTallies<TSpecialisation>(launch, cursor.Cell);
            contacts += MakeContacts(ref step, ref cursor, step.Memory.Channel(cursor.Channel), launch);
        }

        CountContacts(launch, contacts);
    }

    /// <summary>
    /// Lists the due cells side by side, so that no thread of the next kernel idles beside a busy one.
    /// </summary>
    public static void Compact(CompactArguments scan)
    {
        int first = Math.Min(scan.Blocks, ThreadIndex * scan.BlocksPerThread),
            end = Math.Min(scan.Blocks, first + scan.BlocksPerThread);
        int found = 0,
            lowestKey = Claim.Open;
        for (int block = first; block < end; block++)
        {
            int mask = scan.LowestKeys[block] <= scan.LastKey ? FindDue(scan, block) : 0;
            scan.DueMasks[block] = mask;
            found += BitOperations.PopCount((uint)mask);
            lowestKey = Math.Min(lowestKey, scan.LowestKeys[block]);
        }

        ref int groupStart = ref SharedMemory.Allocate<int>();
        int place = GroupExtensions.ExclusiveScan<int, AddInt32>(found);
        lowestKey = GroupExtensions.AllReduce<int, MinInt32>(lowestKey);
        if (Group.IdxX == Group.DimX - 1)
        {
            groupStart = place + found == 0 ? 0 : Atomic.Add(ref scan.Counters[(int)WindowCounter.Due], place + found);
            Atomic.Min(ref scan.Counters[(int)WindowCounter.LowestKey], lowestKey);
        }

        Group.Barrier();
        place += groupStart;
        for (int block = first, last = place + found; place < last; block++)
        {
            for (int mask = scan.DueMasks[block]; mask != 0; mask &= mask - 1)
            {
                int cell = (block << StepViews.BlockBits) + 31 - BitOperations.LeadingZeroCount((uint)(mask & -mask));
                scan.Due[place++] = new(cell, scan.Keys[cell]);
                scan.Keys[cell] = scan.KeyAfterTakeUp;
            }
        }
    }

    public static void TakeUp<TSpecialisation>(StepArguments launch)
        where TSpecialisation : struct, ISpecialisation
    {
        var nearTallies = SharedMemory.Allocate<int>(GpuMemory.NearTallies);
        int due = launch.Lists.Now(WindowCounter.Due),
            logged = launch.Lists.Now(WindowCounter.Logged),
            contacts = 0;

        // A group takes one stretch of the list, so it mostly stays within one replicate and one part of memory.
        int share = (due + ThreadCount - 1) / ThreadCount * Group.DimX;
        int first = Grid.IdxX * share,
            end = Math.Min(due, first + share);
        int nearCount = first < end ? GpuMemory.NearTallies : 0;
        for (int index = Group.IdxX; index < nearCount; index += Group.DimX)
        {
            nearTallies[index] = 0;
        }

        Group.Barrier();
        int firstNear = launch.Model.TallyIndex(
            Clock.DayOf(launch.Model.EndOf(launch.Window)),
            launch.Batch.Slots,
            slot: 0,
            row: 0
        );
        for (int item = first + Group.IdxX; item < end; item += Group.DimX)
        {
            var claim = launch.Lists.Due[item];
            var step = StepOf<TSpecialisation>(launch, claim.Cell, nearTallies, firstNear);
            step.Memory.LogIndex = logged + item;
            contacts += TakeUpOne(ref step, claim, launch);
        }

        Group.Barrier();
        for (int index = Group.IdxX; index < nearCount; index += Group.DimX)
        {
            if (nearTallies[index] != 0)
            {
                Atomic.Add(ref launch.Views.Tallies[firstNear + index], nearTallies[index]);
            }
        }

        CountContacts(launch, contacts);
        if (ThreadIndex == 0)
        {
            PrepareNextWindow(launch.Lists, logged + due);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Step<GpuMemory, TSpecialisation> StepWithoutTallies<TSpecialisation>(StepArguments launch, int cell)
        where TSpecialisation : struct, ISpecialisation =>
        StepOf<TSpecialisation>(launch, cell, launch.Views.Tallies, firstNearTally: -GpuMemory.NearTallies);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Step<GpuMemory, TSpecialisation> StepOf<TSpecialisation>(
        StepArguments launch,
        int cell,
        ArrayView<int> nearTallies,
        int firstNearTally
    )
        where TSpecialisation : struct, ISpecialisation
    {
        SlotScenario own = default;
        (own.Model, own.Batch) = (launch.Model, launch.Batch);
        if (default(TSpecialisation).IsMixed)
        {
            own = launch.Views.Scenarios[launch.Batch.SlotOf(cell)];
        }

        return new(own.Model, own.Batch, new(launch.Views, launch.Lists, own.Starts, nearTallies, firstNearTally));
    }

    /// <summary>Returns which of a block's cells are due, and notes the lowest key of the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FindDue(CompactArguments scan, int block)
    {
        int mask = 0,
            lowestKey = Claim.Open;
        for (int offset = 0; offset < StepViews.BlockSize; offset++)
        {
            int key = scan.Keys[(block << StepViews.BlockBits) + offset];
            mask |= (Claim.IsDue(key, scan.LastKey) ? 1 : 0) << offset;
            lowestKey = Math.Min(lowestKey, key <= scan.LastKey ? Claim.Open : key);
        }

        scan.LowestKeys[block] = lowestKey;
        return mask;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TakeUpOne<TSpecialisation>(
        ref Step<GpuMemory, TSpecialisation> step,
        Claim claim,
        StepArguments launch
    )
        where TSpecialisation : struct, ISpecialisation
    {
        int contacts = 0;
        Case infection = default;
        var draws = Philox.Scramble(step.CourseCounter(claim.Cell), step.Model.Seed);
        for (
            bool goesOn = step.TakeUp(claim, draws, ref infection);
            goesOn;
            goesOn = step.NextInfectiousStage(ref infection)
        )
        {
            for (int index = 0; index < step.Model.ChannelCount; index++)
            {
                var channel = step.Memory.Channel(index);
                if (step.HasContacts(ref infection, channel))
                {
                    ContactCursor cursor = default;
                    step.StartContacts(ref infection, index, channel, ref cursor);
                    contacts += MakeContacts(ref step, ref cursor, channel, launch);
                }
            }
        }

        return contacts;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int MakeContacts<TSpecialisation>(
        ref Step<GpuMemory, TSpecialisation> step,
        ref ContactCursor cursor,
        ContactChannel channel,
        StepArguments launch
    )
        where TSpecialisation : struct, ISpecialisation
    {
        for (int made = 0; ; )
        {
            var draws = Philox.Scramble(step.ContactCounter(ref cursor), step.Model.Seed);
            long instant = step.NextContact(ref cursor, draws);
            if (instant > cursor.EndInstant)
            {
                return made;
            }

            if (
                step.Has(Features.Feedback)
                && step.TickOf(ref cursor, channel, instant) > step.Model.EndOf(launch.Window)
            )
            {
                GpuMemory.Put(launch.Lists.Waiting, launch.Lists.NextPlace(WindowCounter.Waiting), cursor);
                return made;
            }

            if (step.MakeContact(ref cursor, channel, instant, draws, out var claim))
            {
                step.Deliver(claim, step.DetailsOf(ref cursor, channel, claim, draws));
                made++;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CountContacts(StepArguments launch, int contacts)
    {
        contacts = GroupExtensions.AllReduce<int, AddInt32>(contacts);
        if (Group.IdxX == 0)
        {
            launch.Lists.Contacts[Grid.IdxX] += contacts;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PrepareNextWindow(Worklists lists, int logged)
    {
        ref int mostWaiting = ref lists.Before(WindowCounter.MostWaiting),
            mostPending = ref lists.Before(WindowCounter.MostPending);
        mostWaiting = Math.Max(mostWaiting, lists.Before(WindowCounter.Waiting));
        mostPending = Math.Max(mostPending, lists.Before(WindowCounter.Pending));
        lists.Before(WindowCounter.Due) = 0;
        lists.Before(WindowCounter.Waiting) = 0;
        lists.Before(WindowCounter.Pending) = 0;
        lists.Before(WindowCounter.Ordered) = 0;
        lists.Before(WindowCounter.Logged) = logged;
        lists.Before(WindowCounter.LowestKey) = Claim.Open;
    }
}
