namespace AgentEpi.Ensembles.Counting;

/// <summary>
/// Any number of counts (whole, and not negative) in at most <paramref name="capacity"/> words: the counts themselves
/// while they fit, and then a histogram whose bins double in width whenever a count falls beyond the last.
/// </summary>
internal sealed class CountSample(int capacity)
{
    private long[] slots = [];
    private bool isBinned,
        isSorted;
    private int widthBits;

    public int Count { get; private set; }

    /// <summary>How many neighbouring values cannot be told apart: 1 where nothing has been lost.</summary>
    public long Width => 1L << widthBits;

    public void Add(long value)
    {
        if (!isBinned && Count == capacity)
        {
            long[] kept = slots;
            (slots, isBinned) = ([], true);
            Array.ForEach(kept, AddToBin);
        }

        if (isBinned)
        {
            AddToBin(value);
        }
        else
        {
            MakeRoomAt(Count);
            (slots[Count], isSorted) = (value, Count == 0);
        }

        Count++;
    }

    /// <summary>
    /// The start of the bin that holds the value of this rank (from 0), and that value's rank in the bin.
    /// </summary>
    public (long Low, int RankInBin) Locate(int rank)
    {
        if (!isBinned)
        {
            return (Sorted()[rank], 0);
        }

        int bin = 0;
        for (; rank >= slots[bin]; bin++)
        {
            rank -= (int)slots[bin];
        }

        return ((long)bin << widthBits, rank);
    }

    /// <summary>Each value that occurs, ascending, or the middle of its bin, and how often.</summary>
    public List<Frequency> Frequencies()
    {
        var found = new List<Frequency>();
        var values = isBinned ? slots : Sorted();
        for (int index = 0; index < values.Length; index++)
        {
            if (isBinned && values[index] > 0)
            {
                found.Add(new((index * Width) + ((Width - 1) / 2.0), (int)values[index]));
            }
            else if (!isBinned && (index == 0 || values[index] != values[index - 1]))
            {
                int repeats = values[index..].IndexOfAnyExcept(values[index]);
                found.Add(new(values[index], repeats < 0 ? values.Length - index : repeats));
            }
        }

        return found;
    }

    private Span<long> Sorted()
    {
        if (!isSorted)
        {
            Array.Sort(slots, 0, Count);
            isSorted = true;
        }

        return slots.AsSpan(0, Count);
    }

    private void AddToBin(long value)
    {
        for (; value >> widthBits >= capacity; widthBits++)
        {
            for (int bin = 1; bin < slots.Length; bin++)
            {
                slots[bin / 2] += slots[bin];
                slots[bin] = 0;
            }
        }

        MakeRoomAt((int)(value >> widthBits));
        slots[value >> widthBits]++;
    }

    private void MakeRoomAt(int index)
    {
        if (index >= slots.Length)
        {
            Array.Resize(ref slots, Math.Min(capacity, 2 * (index + 1)));
        }
    }
}

internal sealed record Frequency(double Value, int Count);
