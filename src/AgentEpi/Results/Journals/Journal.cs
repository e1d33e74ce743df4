using AgentEpi.Engine;
using AgentEpi.Ensembles;
using AgentEpi.Scenarios;

namespace AgentEpi.Results.Journals;

/// <summary>
/// The finished replicates of a study or a shard, in order, in one file that is only ever appended to. Every table is
/// made by reading it back, so an unbroken run, a resumed one and a merge cannot differ.
/// </summary>
/// <param name="Path">The file.</param>
/// <param name="Sections">The replicates in it that are whole.</param>
/// <param name="Bytes">Where they end.</param>
internal sealed record Journal(string Path, List<JournalSection> Sections, long Bytes)
{
    public const string FileName = "replicates.journal";

    public long Replicates => Count(Sections.Select(section => section.Stretch));

    public static long Count(IEnumerable<ReplicateRange> stretches) => stretches.Sum(stretch => (long)stretch.Count);

    public static FileStream Open(string path, int replicates = 64) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: Math.Min(replicates, 64) << 10);

    /// <summary>
    /// Reads up to the first record that is cut short, damaged or not the one expected. A missing file is empty.
    /// </summary>
    public static Journal Check(string path, List<ReplicateRange> expected, CancellationToken cancellation)
    {
        var sections = new List<JournalSection>();
        if (!File.Exists(path))
        {
            return new(path, sections, 0);
        }

        using var file = Open(path);
        byte[] buffer = new byte[1 << 16];
        long end = 0;
        foreach (var stretch in expected)
        {
            long start = end;
            int whole = 0;
            for (; whole < stretch.Count && IsNext(file, stretch.Member, stretch.First + whole, buffer); whole++)
            {
                cancellation.ThrowIfCancellationRequested();
                end = file.Position;
            }

            sections.Add(new(path, stretch with { Count = whole }, start));
            if (whole < stretch.Count)
            {
                break;
            }
        }

        return new(path, sections, end);
    }

    private static bool IsNext(FileStream file, int member, int replicate, byte[] buffer)
    {
        if (RecordHeader.Read(file) is not { } header)
        {
            return false;
        }

        uint checksum = header.BeginChecksum();
        long left = header.BytesAfter;
        for (int read; left > 0 && (read = file.Read(buffer, 0, (int)Math.Min(left, buffer.Length))) > 0; left -= read)
        {
            checksum = RecordHeader.ContinueChecksum(checksum, buffer.AsSpan(0, read));
        }

        return left == 0 && checksum == header.Checksum && header.Member == member && header.Replicate == replicate;
    }
}

/// <summary>Where in a journal one scenario's replicates lie.</summary>
internal sealed record JournalSection(string Path, ReplicateRange Stretch, long Offset)
{
    public IEnumerable<Replicate> Read(Scenario scenario, CancellationToken cancellation)
    {
        using var file = Journal.Open(Path, Stretch.Count);
        file.Position = Offset;
        var (record, columns) = (new JournalRecord(), SeriesColumns.Of(scenario));
        for (int count = 0; count < Stretch.Count; count++)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return record.Read(file, columns, scenario.Days);
        }
    }
}
