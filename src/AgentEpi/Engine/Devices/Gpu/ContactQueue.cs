using System.Runtime.CompilerServices;
using AgentEpi.Engine.Steps;
using ILGPU;

namespace AgentEpi.Engine.Devices.Gpu;

/// <summary>
/// A group's unfinished cursors, in a ring in shared memory. Cases differ widely in their number of contacts, so a
/// thread that kept its own would leave most lanes idle. Instead each round makes one contact for each of the first
/// cursors, on neighbouring threads, and queues those again that go on. When few are left, as a superspreader's are,
/// each gets several threads, which draw its next contacts side by side.
/// </summary>
internal struct ContactQueue
{
    private const int Room = 2 * Kernels.LargestGroup,
        LanesPerWarp = 32,
        MostLaneBits = 4;

    private ArrayView<PaddedCursor> cursors;
    private ArrayView<long> gaps;
    private ArrayView<int> end;
    private int start;

    /// <summary>How many there were before the latest round, which cannot have added to them.</summary>
    public int Count;

    /// <summary>Whether each thread may add one before the next round.</summary>
    public readonly bool HasRoom => Count <= Group.DimX;

    /// <summary>It may be used after the group's next barrier.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ContactQueue Open()
    {
        ContactQueue queue;
        queue.cursors = SharedMemory.Allocate<PaddedCursor>(Room);
        queue.gaps = SharedMemory.Allocate<long>(Kernels.LargestGroup);
        queue.end = SharedMemory.Allocate<int>(1);
        queue.start = queue.Count = 0;
        if (Group.IdxX == 0)
        {
            queue.end[0] = 0;
        }

        return queue;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Add(ContactCursor cursor) => cursors[Atomic.Add(ref end[0], 1) & (Room - 1)].Cursor = cursor;

    /// <summary>Every thread calls this, after a barrier. Returns 1 if this thread made a contact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int RunRound<TSpecialisation>(in StepArguments launch, GroupScratch scratch)
        where TSpecialisation : struct, ISpecialisation
    {
        Count = end[0] - start;
        int taken = Math.Min(Count, Group.DimX),
            lanesEach = Math.Min(Group.DimX, LanesPerWarp) >> CeilingLog2(taken);
        int laneBits = Math.Min(MostLaneBits, CeilingLog2(lanesEach)),
            lastLane = (1 << laneBits) - 1;
        int place = Group.IdxX >> laneBits,
            lane = Group.IdxX & lastLane;
        ContactCursor cursor = default;
        RandomBlock draws = default;
        long instant = 0;
        if (place < taken)
        {
            cursor = cursors[(start + place) & (Room - 1)].Cursor;
            cursor.Made += (uint)lane;
            var step = GpuMemory.StepOf<TSpecialisation>(launch, scratch, cursor.Cell);
            draws = Philox.Scramble(step.ContactCounter(ref cursor), step.Model.Seed);
            instant = step.NextContact(ref cursor, draws);
            gaps[Group.IdxX] = instant - cursor.Instant;
        }

        start += taken;
        Group.Barrier();
        int made = 0;
        if (place < taken)
        {
            for (int earlier = Group.IdxX - lane; earlier < Group.IdxX; earlier++)
            {
                instant += gaps[earlier];
            }

            if (instant <= cursor.EndInstant)
            {
                var step = GpuMemory.StepOf<TSpecialisation>(launch, scratch, cursor.Cell);
                made = Kernels.MakeContact(ref step, ref cursor, instant, draws);
                if (lane == lastLane)
                {
                    Add(cursor);
                }
            }
        }

        return made;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CeilingLog2(int count) =>
        32 - System.Numerics.BitOperations.LeadingZeroCount((uint)Math.Max(count - 1, 0));

    /// <summary>An odd number of longs apart, neighbouring cursors lie in different banks of shared memory.</summary>
    internal struct PaddedCursor
    {
        public long Padding;
        public ContactCursor Cursor;
    }
}
