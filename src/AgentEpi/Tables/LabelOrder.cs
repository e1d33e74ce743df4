using System.Runtime.CompilerServices;

namespace AgentEpi.Tables;

/// <summary>
/// Puts labels in an order that owes nothing to their rows: whole numbers by value, then other texts by length and by
/// their characters. Radix sorts keep the time linear.
/// </summary>
internal static class LabelOrder
{
    /// <summary>The rank of an empty label.</summary>
    public const int None = -1;

    private const ulong IsText = 1UL << 63;
    private const int CharactersInKey = 4,
        LongestNumber = 18,
        DigitBits = 11,
        FewestForRadix = 2_000;

    /// <summary>For each row, how many different labels come before its own; and how many there are in all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (int[] Ranks, int Count) Rank(int rows, CellAt labelOf)
    {
        int[] ranks = new int[rows],
            order = new int[rows];
        ulong[] keys = new ulong[rows];
        int filled = 0;
        for (int row = 0; row < rows; row++)
        {
            ranks[row] = None;
            if (labelOf(row) is [_, ..] label)
            {
                (keys[filled], order[filled++]) = (FirstKey(label), row);
            }
        }

        Sort(keys.AsSpan(..filled), order.AsSpan(..filled));
        int count = 0,
            numbers = 0;
        for (; numbers < filled && keys[numbers] < IsText; numbers++)
        {
            count += numbers == 0 || keys[numbers] != keys[numbers - 1] ? 1 : 0;
            ranks[order[numbers]] = count - 1;
        }

        // Stretches whose labels agree so far, the first on top. Each knows how many characters are still to compare.
        var open = new Stack<(int Start, int End, int Left)>();
        Split(numbers, filled, left: null);
        while (open.TryPop(out var stretch))
        {
            var (start, end, left) = stretch;
            if (left == 0 || end - start == 1)
            {
                foreach (int row in order.AsSpan(start..end))
                {
                    ranks[row] = count;
                }

                count++;
                continue;
            }

            int taken = Math.Min(left, CharactersInKey);
            for (int place = start; place < end; place++)
            {
                keys[place] = Packed(labelOf(order[place])[^left..][..taken]);
            }

            Sort(keys.AsSpan(start..end), order.AsSpan(start..end));
            Split(start, end, left - taken);
        }

        return (ranks, count);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Split(int start, int end, int? left)
        {
            for (int place = end - 1; place >= start; place--)
            {
                if (place == start || keys[place - 1] != keys[place])
                {
                    open.Push((place, end, left ?? (int)(keys[place] - IsText)));
                    end = place;
                }
            }
        }
    }

    /// <summary>Sorts keys, and the items with them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sort(Span<ulong> keys, Span<int> items)
    {
        if (keys.Length < FewestForRadix)
        {
            keys.Sort(items);
            return;
        }

        ulong differing = 0;
        foreach (ulong key in keys)
        {
            differing |= key ^ keys[0];
        }

        if (differing == 0)
        {
            return;
        }

        Span<ulong> fromKeys = keys,
            toKeys = new ulong[keys.Length];
        Span<int> fromItems = items,
            toItems = new int[keys.Length];
        const int Mask = (1 << DigitBits) - 1;
        while (differing != 0)
        {
            int shift = (int)ulong.TrailingZeroCount(differing);
            differing &= ~((ulong)Mask << shift);
            int[] places = new int[Mask + 2];
            foreach (ulong key in fromKeys)
            {
                places[((key >> shift) & Mask) + 1]++;
            }

            for (int digit = 1; digit < places.Length; digit++)
            {
                places[digit] += places[digit - 1];
            }

            for (int index = 0; index < keys.Length; index++)
            {
                int place = places[(fromKeys[index] >> shift) & Mask]++;
                (toKeys[place], toItems[place]) = (fromKeys[index], fromItems[index]);
            }

            var spareKeys = fromKeys;
            var spareItems = fromItems;
            fromKeys = toKeys;
            fromItems = toItems;
            toKeys = spareKeys;
            toItems = spareItems;
        }

        fromKeys.CopyTo(keys);
        fromItems.CopyTo(items);
    }

    /// <summary>The rows by rank, those without one last. Rows of one rank stay in the order given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] ByRank(int[] rows, int[] ranks, int count)
    {
        int[] places = new int[count + 2],
            sorted = new int[rows.Length];
        foreach (int rank in ranks)
        {
            places[(rank == None ? count : rank) + 1]++;
        }

        for (int rank = 1; rank < places.Length; rank++)
        {
            places[rank] += places[rank - 1];
        }

        foreach (int row in rows)
        {
            sorted[places[ranks[row] == None ? count : ranks[row]]++] = row;
        }

        return sorted;
    }

    /// <summary>A whole number's value, or else the length of the text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong FirstKey(ReadOnlySpan<char> label)
    {
        bool isNumber = label.Length <= LongestNumber && label is not ['0', _, ..];
        ulong number = 0;
        for (int index = 0; isNumber && index < label.Length; index++)
        {
            isNumber = char.IsAsciiDigit(label[index]);
            number = (10 * number) + label[index] - '0';
        }

        return isNumber ? number : IsText + (ulong)label.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Packed(ReadOnlySpan<char> characters)
    {
        ulong key = 0;
        foreach (char character in characters)
        {
            key = (key << 16) | character;
        }

        return key;
    }
}
