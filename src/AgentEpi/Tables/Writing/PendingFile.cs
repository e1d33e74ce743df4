namespace AgentEpi.Tables.Writing;

/// <summary>A file that gets its name only once it is whole and on disk. Disposed before that, it is removed.</summary>
internal sealed class PendingFile(string path) : IDisposable
{
    public const string Suffix = ".partial";

    // Unbuffered, so that closing the file after a failed write does not try that write again.
    private readonly FileStream stream = new(
        path + Suffix,
        FileMode.Create,
        FileAccess.Write,
        FileShare.Read,
        bufferSize: 0
    );

    public Stream Stream => stream;

    public void Commit()
    {
        stream.Flush(flushToDisk: true);
        stream.Dispose();
        File.Move(path + Suffix, path, overwrite: true);
    }

    public void Dispose()
    {
        stream.Dispose();
        File.Delete(path + Suffix);
    }
}
