using System.Diagnostics;
using System.Runtime.InteropServices;
using AgentEpi.Engine;
using AgentEpi.Scenarios;
using AgentEpi.Tables.Writing;

namespace AgentEpi.Results.Journals;

/// <summary>Appends replicates to a journal, after cutting off whatever follows its last whole record.</summary>
internal sealed class JournalWriter : IDisposable
{
    /// <summary>
    /// Small replicates share a write. A kill loses at most this many agents' work: some milliseconds.
    /// </summary>
    private const int AgentsPerWrite = 100_000;

    /// <summary>A power cut loses at most this much.</summary>
    private const int SecondsPerSync = 30;

    private readonly OutputStream disk;
    private readonly BufferedStream file;
    private readonly JournalRecord record = new();
    private readonly Stopwatch sinceSync = Stopwatch.StartNew();
    private long agentsHeld;

    public JournalWriter(Journal journal)
    {
        disk = OutputStream.Open(journal.Path, FileMode.OpenOrCreate, FileShare.ReadWrite);
        disk.SetLength(journal.Bytes);
        disk.Position = journal.Bytes;
        file = new(disk, bufferSize: 1 << 16);
    }

    public void Append(int member, Replicate replicate, Series[] columns, int agents)
    {
        var counts = record.Encode(replicate, columns);
        var header = new RecordHeader
        {
            Member = member,
            Replicate = replicate.Index,
            CountBytes = counts.Length,
            Cases = replicate.Tree.Length,
        };
        header.Checksum = RecordHeader.ContinueChecksum(header.BeginChecksum(), counts);
        for (int first = 0; first < header.Cases; first += JournalRecord.CasesPerPiece)
        {
            header.Checksum = RecordHeader.ContinueChecksum(
                header.Checksum,
                JournalRecord.Piece(replicate.Tree, first)
            );
        }

        file.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<RecordHeader>(in header)));
        file.Write(counts);
        for (int first = 0; first < header.Cases; first += JournalRecord.CasesPerPiece)
        {
            file.Write(JournalRecord.Piece(replicate.Tree, first));
        }

        if (sinceSync.Elapsed.TotalSeconds >= SecondsPerSync)
        {
            Sync();
        }
        else if ((agentsHeld += agents) >= AgentsPerWrite)
        {
            file.Flush();
            agentsHeld = 0;
        }
    }

    public void Sync()
    {
        file.Flush();
        disk.FlushToDisk();
        sinceSync.Restart();
    }

    public void Dispose() => file.Dispose();
}
