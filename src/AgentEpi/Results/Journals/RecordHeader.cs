using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AgentEpi.Engine.Steps;

namespace AgentEpi.Results.Journals;

/// <summary>
/// What stands before each replicate in a journal. Its counts follow, then its tree, and then its histories. On disk it
/// is the five words of release 1. Where there are histories, the third is complemented and a sixth counts them.
/// </summary>
internal readonly record struct RecordHeader(int Member, int Replicate, int CountBytes, int Cases, int Events)
{
    private const int FixedWords = 5;

    /// <summary>CRC-32C of the other fields and of all that follows them.</summary>
    public uint Checksum { get; init; }

    public long BytesAfter =>
        CountBytes + ((long)Cases * Unsafe.SizeOf<CaseRecord>()) + ((long)Events * Unsafe.SizeOf<CaseEvent>());

    private int MarkedCountBytes => Events == 0 ? CountBytes : ~CountBytes;

    private int ExtraWords => Events == 0 ? 0 : 1;

    /// <summary>Null where the stream ends first.</summary>
    public static RecordHeader? Read(Stream stream)
    {
        Span<int> words = stackalloc int[FixedWords + 1];
        bool Fills(Span<int> part) =>
            stream.ReadAtLeast(MemoryMarshal.AsBytes(part), sizeof(int) * part.Length, throwOnEndOfStream: false)
            == sizeof(int) * part.Length;

        if (!Fills(words[..FixedWords]) || (words[2] < 0 && !Fills(words[FixedWords..])))
        {
            return null;
        }

        var (countBytes, events) = words[2] < 0 ? (~words[2], words[FixedWords]) : (words[2], 0);
        return new(words[0], words[1], countBytes, words[3], events) { Checksum = (uint)words[4] };
    }

    public static uint ContinueChecksum(uint checksum, ReadOnlySpan<byte> bytes)
    {
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            checksum = BitOperations.Crc32C(checksum, BitConverter.ToUInt64(bytes));
        }

        foreach (byte last in bytes)
        {
            checksum = BitOperations.Crc32C(checksum, last);
        }

        return checksum;
    }

    public void Write(Stream stream)
    {
        ReadOnlySpan<int> words = [Member, Replicate, MarkedCountBytes, Cases, (int)Checksum, Events];
        stream.Write(MemoryMarshal.AsBytes(words[..(FixedWords + ExtraWords)]));
    }

    /// <summary>Starts from all ones, so that a stretch of zeros left by a power cut does not pass.</summary>
    public uint BeginChecksum()
    {
        ReadOnlySpan<int> words = [Member, Replicate, MarkedCountBytes, Cases, Events];
        return ContinueChecksum(uint.MaxValue, MemoryMarshal.AsBytes(words[..(FixedWords - 1 + ExtraWords)]));
    }
}
