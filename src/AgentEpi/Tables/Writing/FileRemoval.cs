namespace AgentEpi.Tables.Writing;

/// <summary>
/// Removes a set of files whole or not at all. No system says beforehand whether a file can be removed, but renaming it
/// needs the same rights, fails too where a program on Windows has it open, and can be undone.
/// </summary>
internal static class FileRemoval
{
    private const string AsideSuffix = ".agentepi-removed";

    /// <summary>Leaves the files as they were.</summary>
    /// <exception cref="BadInputException">Naming each file that cannot be removed.</exception>
    public static void RequirePossible(IEnumerable<string> paths) => PutBack(SetAside(paths));

    /// <param name="paths">They go in this order. Those that are missing are passed over.</param>
    /// <exception cref="BadInputException">Naming each file that cannot be removed. All then stay.</exception>
    public static void RemoveAll(IReadOnlyList<string> paths)
    {
        SetAside(paths);

        // Not only those that were just set aside: a process that was killed here may have left others.
        foreach (string aside in paths.Select(path => path + AsideSuffix).Where(File.Exists))
        {
            File.Delete(aside);
        }
    }

    private static List<string> SetAside(IEnumerable<string> paths)
    {
        List<string> moved = [],
            problems = [];
        foreach (string path in paths.Where(Path.Exists))
        {
            if (TrySetAside(path) is { } obstacle)
            {
                problems.Add(new SourceLocation(path).Says($"this cannot be removed, so nothing was. {obstacle}"));
            }
            else
            {
                moved.Add(path);
            }
        }

        if (problems.Count > 0)
        {
            PutBack(moved);
            throw new BadInputException(problems);
        }

        return moved;
    }

    /// <summary>What stands in the way, or null once the file is aside.</summary>
    private static string? TrySetAside(string path)
    {
        if (Directory.Exists(path))
        {
            return "It is a folder, where a file was written. Move it.";
        }

        // Windows renames such a file, and then does not delete it.
        if (OperatingSystem.IsWindows() && new FileInfo(path).IsReadOnly)
        {
            return "It is marked read-only.";
        }

        try
        {
            File.Move(path, path + AsideSuffix, overwrite: true);
            return null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string cause = failure.Message.Replace(AsideSuffix, "", StringComparison.Ordinal);
            return $"Close any program that has it open, and check that you may change it. ({cause})";
        }
    }

    private static void PutBack(List<string> moved)
    {
        foreach (string path in Enumerable.Reverse(moved))
        {
            File.Move(path + AsideSuffix, path, overwrite: true);
        }
    }
}
