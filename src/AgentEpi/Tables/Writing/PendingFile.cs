namespace AgentEpi.Tables.Writing;

/// <summary>A file that gets its name only once it is whole and on disk. Disposed before that, it is removed.</summary>
internal sealed class PendingFile(string path) : IDisposable
{
    public const string Suffix = ".partial";

    private readonly OutputStream stream = new(
        new FileStream(path + Suffix, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0),
        name: path
    );

    public Stream Stream => stream;

    public void Commit()
    {
        stream.FlushToDisk();
        stream.Dispose();
        File.Move(path + Suffix, path, overwrite: true);
    }

    public void Dispose()
    {
        stream.Dispose();
        File.Delete(path + Suffix);
    }
}
