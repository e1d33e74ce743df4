using System.Runtime.CompilerServices;
using AgentEpi.Engine.Steps;
using ILGPU;

namespace AgentEpi.Engine.Devices.Gpu;

// The kernels that find who is due.
internal static partial class Kernels
{
    private const int StagedClaims = 2_048;

    /// <summary>
    /// Lists a row's due cells side by side, so that no thread of the next kernel idles beside a busy one. A group
    /// gathers them in shared memory, and takes its place in the list with one atomic.
    /// </summary>
    public static void Compact(CompactArguments scan)
    {
        var staged = SharedMemory.Allocate<Claim>(StagedClaims);
        var countAndPlace = SharedMemory.Allocate<int>(2);
        int first = Grid.IdxX * (int)scan.IndexWordsPerGroup,
            end = Math.Min(scan.Calendar.IndexWords, first + (int)scan.IndexWordsPerGroup);
        int index = first + Group.IdxX;
        for (int found = first < end ? int.MaxValue : 0; found > StagedClaims;)
        {
            if (Group.IdxX == 0)
            {
                countAndPlace[0] = 0;
            }

            Group.Barrier();
            while (index < end && StageAll(scan, index, staged, countAndPlace))
            {
                index += Group.DimX;
            }

            Group.Barrier();
            found = countAndPlace[0];
            int count = Math.Min(found, StagedClaims);
            if (Group.IdxX == 0 & count > 0)
            {
                countAndPlace[1] = Atomic.Add(ref scan.Counter[0], count);
            }

            Group.Barrier();
            for (int item = Group.IdxX; item < count; item += Group.DimX)
            {
                scan.Due[countAndPlace[1] + item] = staged[item];
            }
        }
    }

    /// <summary>Finds each group's lowest key that is still to be taken up, for the host to skip ahead to.</summary>
    public static void FindLowestKeys(ArrayView<int> keys, ArrayView<int> lowestByGroup)
    {
        ref int groupLowest = ref SharedMemory.Allocate<int>();
        if (Group.IdxX == 0)
        {
            groupLowest = Claim.Open;
        }

        int lowest = Claim.Open;
        for (int cell = ThreadIndex; cell < keys.IntLength; cell += ThreadCount)
        {
            int key = keys[cell];
            lowest = Math.Min(lowest, key == Claim.Closed ? Claim.Open : key);
        }

        Group.Barrier();
        Atomic.Min(ref groupLowest, lowest);
        Group.Barrier();
        if (Group.IdxX == 0)
        {
            lowestByGroup[Grid.IdxX] = groupLowest;
        }
    }

    /// <summary>
    /// Goes through the marks under one word of the index, and leaves those of a later turn. False if the stage filled
    /// up first, and the rest are then left too.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool StageAll(in CompactArguments scan, int index, ArrayView<Claim> staged, ArrayView<int> count)
    {
        int words = scan.Calendar.Index(scan.Row, index),
            keptWords = words,
            place = 0;
        for (int wordsLeft = words; wordsLeft != 0 & place < StagedClaims; wordsLeft &= wordsLeft - 1)
        {
            int word = (index << ClaimCalendar.WordBits) + ClaimCalendar.LowestBit(wordsLeft);
            int kept = scan.Calendar.Marks(scan.Row, word);
            for (int marks = kept; marks != 0 & place < StagedClaims; marks &= marks - 1)
            {
                int cell = (word << ClaimCalendar.WordBits) + ClaimCalendar.LowestBit(marks);
                int key = scan.Keys[cell];
                bool isOfOrders = scan.Row == ClaimCalendar.OrdersRow,
                    stays;
                if (isOfOrders | Claim.IsDue(key, scan.LastKey))
                {
                    place = Atomic.Add(ref count[0], 1);
                    stays = place >= StagedClaims;
                    if (!stays)
                    {
                        staged[place] = new(cell, key);
                        scan.Keys[cell] = isOfOrders ? key : scan.KeyAfterTakeUp;
                    }
                }
                else
                {
                    int row = ClaimCalendar.RowOf(new(cell, key), scan.WindowBits);
                    stays = key != Claim.Open & key != Claim.Closed & row == scan.Row;
                }

                kept ^= stays ? 0 : marks & -marks;
            }

            scan.Calendar.Marks(scan.Row, word) = kept;
            keptWords ^= kept != 0 ? 0 : wordsLeft & -wordsLeft;
        }

        if (keptWords != words)
        {
            scan.Calendar.Index(scan.Row, index) = keptWords;
        }

        return place < StagedClaims;
    }
}
