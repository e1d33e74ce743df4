using System.Runtime.InteropServices;
using AgentEpi.Engine;
using AgentEpi.Engine.Steps;
using AgentEpi.Scenarios;

namespace AgentEpi.Results.Journals;

/// <summary>A replicate's counts as bytes: each as its change from the day before, in seven bits a byte.</summary>
internal sealed class JournalRecord
{
    /// <summary>A tree can be longer than any span of bytes, so it goes in pieces.</summary>
    public const int ItemsPerPiece = 1 << 15;

    private const int LongestNumber = 10;

    private byte[] bytes = new byte[1024];
    private int position;

    public static Span<byte> Piece<T>(T[] items, int first)
        where T : struct => MemoryMarshal.AsBytes(items.AsSpan(first, Math.Min(ItemsPerPiece, items.Length - first)));

    /// <summary>Valid until the next call.</summary>
    public ReadOnlySpan<byte> Encode(Replicate replicate, Series[] columns)
    {
        position = 0;
        Put(replicate.FinalSize);
        Put(replicate.Infections);
        Put(replicate.Curves, columns);
        Put(replicate.ByAge, replicate.FinalSizeByAge, columns);
        Put(replicate.ByRegion, replicate.FinalSizeByRegion, columns);

        // Release 1's records end here, and so do all that have nothing more to say.
        if (replicate.ByActivity.Length > 0)
        {
            Put(replicate.ByActivity, replicate.FinalSizeByActivity, columns);
        }

        return bytes.AsSpan(0, position);
    }

    public Replicate Read(Stream stream, Series[] columns, int days)
    {
        var header = RecordHeader.Read(stream) ?? throw new EndOfStreamException();
        bytes = bytes.Length < header.CountBytes ? new byte[header.CountBytes + (header.CountBytes / 4)] : bytes;
        stream.ReadExactly(bytes, 0, header.CountBytes);
        position = 0;
        long[] finalByActivity = [];
        return new()
        {
            Index = header.Replicate,
            FinalSize = Take(),
            Infections = Take(),
            Curves = TakeCurves(columns, days),
            ByAge = TakeGroups(columns, days, out long[] finalByAge),
            FinalSizeByAge = finalByAge,
            ByRegion = TakeGroups(columns, days, out long[] finalByRegion),
            FinalSizeByRegion = finalByRegion,
            ByActivity = position < header.CountBytes ? TakeGroups(columns, days, out finalByActivity) : [],
            FinalSizeByActivity = finalByActivity,
            Tree = ReadAll<CaseRecord>(stream, header.Cases),
            Histories = ReadAll<CaseEvent>(stream, header.Events),
        };
    }

    private static T[] ReadAll<T>(Stream stream, int count)
        where T : struct
    {
        T[] items = count == 0 ? [] : new T[count];
        for (int first = 0; first < count; first += ItemsPerPiece)
        {
            stream.ReadExactly(Piece(items, first));
        }

        return items;
    }

    private void Put(Curves[] groups, long[] finalSizes, Series[] columns)
    {
        Put(groups.Length);
        for (int group = 0; group < groups.Length; group++)
        {
            Put(finalSizes[group]);
            Put(groups[group], columns);
        }
    }

    private Curves[] TakeGroups(Series[] columns, int days, out long[] finalSizes)
    {
        int count = (int)Take();
        (var groups, finalSizes) = count == 0 ? ([], []) : (new Curves[count], new long[count]);
        for (int group = 0; group < count; group++)
        {
            (finalSizes[group], groups[group]) = (Take(), TakeCurves(columns, days));
        }

        return groups;
    }

    private void Put(Curves curves, Series[] columns)
    {
        foreach (var series in columns)
        {
            double before = 0;
            foreach (double value in curves[series])
            {
                Put((long)(value - before));
                before = value;
            }
        }
    }

    private Curves TakeCurves(Series[] columns, int days)
    {
        var curves = new Curves(columns, days);
        foreach (var series in columns)
        {
            long soFar = 0;
            foreach (ref double value in curves.Edit(series))
            {
                value = soFar += Take();
            }
        }

        return curves;
    }

    /// <summary>The sign goes in the lowest bit, so that a small fall is as short as a small rise.</summary>
    private void Put(long value)
    {
        if (position + LongestNumber > bytes.Length)
        {
            Array.Resize(ref bytes, 2 * bytes.Length);
        }

        ulong rest = (ulong)((value << 1) ^ (value >> 63));
        for (; rest >= 0x80; rest >>= 7)
        {
            bytes[position++] = (byte)(rest | 0x80);
        }

        bytes[position++] = (byte)rest;
    }

    private long Take()
    {
        long folded = 0;
        for (int shift = 0; ; shift += 7)
        {
            byte next = bytes[position++];
            folded |= (long)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return (folded >>> 1) ^ -(folded & 1);
            }
        }
    }
}
