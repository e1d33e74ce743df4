using System.Diagnostics;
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
    private (int Member, Series[] Columns) latest = (-1, []);
    private long agentsHeld;

    public JournalWriter(Journal journal)
    {
        disk = OutputStream.Open(journal.Path, FileMode.OpenOrCreate, FileShare.ReadWrite);
        disk.SetLength(journal.Bytes);
        disk.Position = journal.Bytes;
        file = new(disk, bufferSize: 1 << 16);
    }

    public void Append(int member, Replicate replicate, Scenario scenario)
    {
        if (member != latest.Member)
        {
            latest = (member, SeriesColumns.Of(scenario));
        }

        var counts = record.Encode(replicate, latest.Columns);
        var (tree, histories) = (replicate.Tree, replicate.Histories);
        var header = new RecordHeader(member, replicate.Index, counts.Length, tree.Length, histories.Length);
        uint checksum = RecordHeader.ContinueChecksum(header.BeginChecksum(), counts);
        (header with { Checksum = Checked(Checked(checksum, tree), histories) }).Write(file);
        file.Write(counts);
        Write(tree);
        Write(histories);

        if (sinceSync.Elapsed.TotalSeconds >= SecondsPerSync)
        {
            Sync();
        }
        else if ((agentsHeld += scenario.PopulationSize) >= AgentsPerWrite)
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

    private static uint Checked<T>(uint checksum, T[] items)
        where T : struct
    {
        for (int first = 0; first < items.Length; first += JournalRecord.ItemsPerPiece)
        {
            checksum = RecordHeader.ContinueChecksum(checksum, JournalRecord.Piece(items, first));
        }

        return checksum;
    }

    private void Write<T>(T[] items)
        where T : struct
    {
        for (int first = 0; first < items.Length; first += JournalRecord.ItemsPerPiece)
        {
            file.Write(JournalRecord.Piece(items, first));
        }
    }
}
