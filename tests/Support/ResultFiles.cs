using System.Globalization;

namespace AgentEpi.Tests.Support;

/// <summary>Reads and compares the tables in result folders.</summary>
internal static class ResultFiles
{
    public static string[] NamesIn(this Scratch scratch, string folder, string pattern = "*") =>
        [
            .. Directory
                .GetFiles(scratch.PathOf(folder), pattern)
                .Select(path => Path.GetFileName(path))
                .Order(StringComparer.Ordinal),
        ];

    public static void AssertSameTables(this Scratch scratch, string expected, string actual, string pattern = "*.csv")
    {
        Assert.NotEmpty(scratch.NamesIn(expected, pattern));
        Assert.Equal(scratch.NamesIn(expected, pattern), scratch.NamesIn(actual, pattern));
        Assert.All(scratch.NamesIn(expected, pattern), name =>
            scratch.AssertSameFile($"{expected}/{name}", $"{actual}/{name}")
        );
    }

    public static void AssertSameFile(this Scratch scratch, string expected, string actual) =>
        Assert.True(
            File.ReadAllBytes(scratch.PathOf(expected))
                .AsSpan()
                .SequenceEqual(File.ReadAllBytes(scratch.PathOf(actual))),
            $"{actual} differs from {expected}."
        );

    /// <summary>The rows of a table that has no quoted cells, by column name.</summary>
    public static List<Dictionary<string, string>> Rows(this Scratch scratch, string name)
    {
        string[][] lines = [.. File.ReadLines(scratch.PathOf(name)).Select(line => line.Split(','))];
        Assert.All(lines, cells => Assert.Equal(lines[0].Length, cells.Length));
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);
}
