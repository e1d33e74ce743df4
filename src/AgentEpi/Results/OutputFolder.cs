using System.Globalization;
using System.Text;
using AgentEpi.Tables;
using AgentEpi.Tables.Writing;

namespace AgentEpi.Results;

/// <summary>What to do where a folder holds results already.</summary>
internal enum IfOccupied
{
    Refuse,
    Replace,
    Keep,
}

/// <summary>
/// A folder that this process alone writes to. A hidden ledger lists the files written there, so that no other file is
/// ever replaced or removed. The ledger is the lock as well, which the system releases however the process ends.
/// Nothing changes before the first write, and a folder that was made for nothing is removed again.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    public const string LedgerName = ".agentepi";

    /// <summary>The file whose presence says that the work in a folder can be resumed.</summary>
    public const string Unfinished = "unfinished.json";

    /// <summary>What opening a locked file fails with on Linux, macOS and Windows.</summary>
    private static readonly int[] LockedCodes = [11, 35, unchecked((int)0x80070020)];

    private readonly List<string> names = [],
        madeFolders = [];
    private readonly OutputStream ledger;
    private bool mustClear;

    private OutputFolder(string path)
    {
        Path = path;
        for (
            string? above = System.IO.Path.GetFullPath(path);
            above is not null && !Directory.Exists(above);
            above = System.IO.Path.GetDirectoryName(above)
        )
        {
            madeFolders.Add(
                File.Exists(above) ? throw new BadInputException($"--out: {above} is a file, not a folder.") : above
            );
        }

        Directory.CreateDirectory(path);
        ledger = OutputStream.Open(PathOf(LedgerName), FileMode.OpenOrCreate, FileShare.None, FileAccess.ReadWrite);
        byte[] bytes = new byte[ledger.Length];
        ledger.ReadExactly(bytes);

        // A full disk may have cut the last line short, and a ledger that was edited must not reach outside the folder.
        ledger.Position = Array.LastIndexOf(bytes, (byte)'\n') + 1;
        string lines = Encoding.UTF8.GetString(bytes, 0, (int)ledger.Position);
        names.AddRange(
            lines
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Where(name => !System.IO.Path.IsPathRooted(name) && !name.Contains("..") && !name.Contains('\0'))
        );
    }

    /// <summary>As the user gave it.</summary>
    public string Path { get; }

    /// <summary>The files here that AgentEpi wrote, in the order in which it began them.</summary>
    public List<string> Files => names.FindAll(name => File.Exists(PathOf(name)));

    /// <summary>Takes the folder, and makes it where it is missing.</summary>
    /// <param name="path">The folder.</param>
    /// <param name="ifOccupied">Results to be replaced stay until the first write, but must be removable now.</param>
    /// <param name="planned">
    /// Files that will be written, so that a user's file of such a name is found before the work.
    /// </param>
    public static OutputFolder Claim(string path, IfOccupied ifOccupied, IEnumerable<string> planned)
    {
        var folder = TryLock(
            path is "" || path.Contains('\0') ? throw new BadInputException("--out: give the name of a folder.") : path
        )
            ?? throw new BadInputException(
                new SourceLocation(path),
                "another AgentEpi process is writing to this folder."
            );
        try
        {
            if (ifOccupied == IfOccupied.Refuse && folder.Files.Count > 0)
            {
                string resume = folder.Files.Contains(Unfinished) ? "--resume to go on with them, " : "";
                throw new BadInputException(
                    new SourceLocation(path),
                    $"this folder holds results already. Add {resume}--force to replace them, or give another --out."
                );
            }

            folder.RefuseIfAnyForeign(planned);
            folder.mustClear = ifOccupied == IfOccupied.Replace;
            if (folder.mustClear)
            {
                folder.RequireClearable();
            }

            return folder;
        }
        catch
        {
            folder.Dispose();
            throw;
        }
    }

    /// <summary>A path under <paramref name="parent"/> that is not taken, named for the work and the time.</summary>
    public static string FreshPath(string parent, string title)
    {
        string words = NameMatching.Words(title).Replace(' ', '-');
        string time = DateTime.Now.ToString("yyyyMMdd-HHmmss", CultureInfo.InvariantCulture);
        string name = $"{words[..Math.Min(words.Length, 50)].Trim('-')}-{time}".TrimStart('-');
        string stem = System.IO.Path.Combine(parent, name),
            path = stem;
        for (int copy = 2; System.IO.Path.Exists(path); copy++)
        {
            path = string.Create(CultureInfo.InvariantCulture, $"{stem}-{copy}");
        }

        return path;
    }

    /// <summary>Takes such a path. Where another process takes it first, it tries the next.</summary>
    public static OutputFolder Fresh(string parent, string title)
    {
        while (true)
        {
            var folder = TryLock(FreshPath(parent, title));
            if (folder is { names.Count: 0 })
            {
                return folder;
            }

            folder?.Dispose();
        }
    }

    public string PathOf(string name) => System.IO.Path.Combine(Path, name);

    /// <summary>Enters a file in the ledger and returns its path, for what cannot be written in one go.</summary>
    public string Reserve(string name)
    {
        lock (names)
        {
            if (mustClear)
            {
                Clear();
            }

            if (!names.Contains(name))
            {
                RefuseIfForeign(name);
                ledger.Write(Encoding.UTF8.GetBytes(name + "\n"));
                names.Add(name);
            }

            return PathOf(name);
        }
    }

    /// <summary>Fails where a file to be written is there already, and is not AgentEpi's.</summary>
    public void RefuseIfAnyForeign(IEnumerable<string> planned) => planned.ToList().ForEach(RefuseIfForeign);

    public PendingFile Begin(string name) => new(Reserve(name));

    /// <summary>Writes a whole file, or leaves none.</summary>
    public void Write(string name, Action<Stream> write)
    {
        using var file = Begin(name);
        write(file.Stream);
        file.Commit();
    }

    public void WriteText(string name, string text) =>
        Write(name, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public void WriteCsv(string name, IEnumerable<string> header, Action<TableWriter> writeRows) =>
        Write(name, stream =>
        {
            var table = new CsvWriter(stream, header);
            writeRows(table);
            table.Finish();
        });

    /// <summary>Removes a file, if it is one of AgentEpi's.</summary>
    public void Remove(string name) => FileRemoval.RemoveAll(PathsOf(own => own == name));

    /// <summary>Fails where <see cref="Clear"/> would, and removes nothing.</summary>
    public void RequireClearable() => FileRemoval.RequirePossible(PathsOf(_ => true));

    /// <summary>Removes AgentEpi's files but those named: all of them, or else none.</summary>
    public void Clear(params string[] kept)
    {
        FileRemoval.RemoveAll(PathsOf(name => Array.IndexOf(kept, name) < 0));
        mustClear = false;

        // Written over in place, so that a kill at any point leaves the kept files listed.
        names.RemoveAll(name => Array.IndexOf(kept, name) < 0);
        ledger.Position = 0;
        ledger.Write(Encoding.UTF8.GetBytes(string.Concat(names.Select(name => name + "\n"))));
        ledger.SetLength(ledger.Position);
    }

    public void Dispose()
    {
        ledger.Dispose();
        if (names.Count == 0)
        {
            File.Delete(PathOf(LedgerName));
            foreach (
                string made in madeFolders.Where(made =>
                    Directory.Exists(made) && !Directory.EnumerateFileSystemEntries(made).Any()
                )
            )
            {
                Directory.Delete(made);
            }
        }
    }

    private static OutputFolder? TryLock(string path)
    {
        try
        {
            return new(path);
        }
        catch (IOException failure) when (Array.IndexOf(LockedCodes, failure.HResult) >= 0)
        {
            return null;
        }
    }

    /// <summary>The latest come first, as they are what marks the rest complete.</summary>
    private List<string> PathsOf(Func<string, bool> isChosen) =>
        [
            .. names
                .Where(isChosen)
                .Reverse()
                .Select(PathOf)
                .SelectMany(path => new[] { path, path + PendingFile.Suffix }),
        ];

    private void RefuseIfForeign(string name)
    {
        if (!names.Contains(name) && System.IO.Path.Exists(PathOf(name)))
        {
            throw new BadInputException(
                new SourceLocation(PathOf(name)),
                "AgentEpi has no record of writing this, so it will not replace it. Move it, or choose another --out."
            );
        }
    }
}
