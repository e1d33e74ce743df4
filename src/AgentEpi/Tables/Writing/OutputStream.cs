namespace AgentEpi.Tables.Writing;

/// <summary>
/// What every file and the printed result are written through, so that a full disk or a limit on file sizes is an
/// <see cref="IOException"/> that names the file and the cause.
/// </summary>
/// <param name="target">Unbuffered, so that closing it after a failed write does not try that write again.</param>
/// <param name="name">What to call it in an error.</param>
internal sealed class OutputStream(Stream target, string name) : Stream
{
    /// <summary>ENOSPC; EDQUOT on Linux and on macOS; and Windows' codes for a full disk or quota.</summary>
    private static readonly uint[] NoRoomCodes = [28, 122, 69, 0x80070070, 0x80070027, 0x8007050F];

    private const uint TooLargeOnWindows = 0x800700DF;

    public override bool CanRead => target.CanRead;

    public override bool CanSeek => target.CanSeek;

    public override bool CanWrite => target.CanWrite;

    public override long Length => target.Length;

    public override long Position
    {
        get => target.Position;
        set => target.Position = value;
    }

    public static OutputStream Open(
        string path,
        FileMode mode,
        FileShare share,
        FileAccess access = FileAccess.Write
    ) => new(new FileStream(path, mode, access, share, bufferSize: 0), path);

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            target.Write(buffer);
        }
        catch (Exception failure) when (CauseOf(failure) is { } cause)
        {
            throw new IOException(cause, failure);
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    /// <summary>A network file system may report a full disk only now.</summary>
    public void FlushToDisk()
    {
        try
        {
            (target as FileStream)?.Flush(flushToDisk: true);
        }
        catch (Exception failure) when (CauseOf(failure) is { } cause)
        {
            throw new IOException(cause, failure);
        }
    }

    public override void Flush() => target.Flush();

    public override int Read(byte[] buffer, int offset, int count) => target.Read(buffer, offset, count);

    public override long Seek(long offset, SeekOrigin origin) => target.Seek(offset, origin);

    public override void SetLength(long value) => target.SetLength(value);

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            target.Dispose();
        }

        base.Dispose(disposing);
    }

    private string? CauseOf(Exception failure) =>
        // On Unix, .NET reports EFBIG as an argument out of range. Neither call above has one that could be.
        failure is ArgumentOutOfRangeException or IOException { HResult: unchecked((int)TooLargeOnWindows) }
            ? $"{name}: this has grown larger than this file system or account allows."
        : failure is IOException && Array.IndexOf(NoRoomCodes, (uint)failure.HResult) >= 0
            ? $"No space left for {name}: the disk or your quota is full. Free some space, or use another disk."
        : null;
}
