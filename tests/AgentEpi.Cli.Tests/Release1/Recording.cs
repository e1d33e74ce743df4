using System.Security.Cryptography;

namespace AgentEpi.Cli.Tests.Release1;

/// <summary>One command on one scenario, and the hash of each table that release 1 wrote for it.</summary>
internal sealed record RecordedCommand(string[] Arguments, Dictionary<string, string> HashOfTable)
{
    private const int HashDigits = 10;

    public static RecordedCommand Parse(string line)
    {
        string[] halves = line.Split(" | ");
        var tables = halves[1].Split(' ').Select(entry => entry.Split('='));
        return new(halves[0].Split(' '), tables.ToDictionary(entry => entry[0], entry => entry[1]));
    }

    /// <summary>The tables that the folder lacks, or holds with other bytes than release 1 wrote.</summary>
    public string[] TablesThatDifferIn(string folder) =>
        [.. HashOfTable.Keys.Where(table => HashOf(Path.Combine(folder, table)) != HashOfTable[table])];

    private static string? HashOf(string path) =>
        File.Exists(path) ? Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path)))[..HashDigits] : null;
}

/// <summary>One block of Fixtures/scenarios.txt. A built-in scenario's has no TOML.</summary>
internal sealed record RecordedScenario(string Name, string Toml, RecordedCommand[] Commands)
{
    private const string CommandMark = "#> ";

    public RecordedCommand Run => Commands.Single(command => command.Arguments[0] == "run");

    public static RecordedScenario Parse(string block)
    {
        string[] lines = block.Split('\n');
        var isCommand = lines.Skip(1).ToLookup(line => line.StartsWith(CommandMark, StringComparison.Ordinal));
        return new(
            lines[0],
            string.Join('\n', isCommand[false]),
            [.. isCommand[true].Select(line => RecordedCommand.Parse(line[CommandMark.Length..]))]
        );
    }
}

/// <summary>What was recorded from release 1. README.md says how.</summary>
internal static class Recording
{
    private static readonly string Folder = Path.Combine(
        Needs.RepositoryRoot,
        "tests/AgentEpi.Cli.Tests/Release1/Fixtures"
    );

    public static IReadOnlyDictionary<string, RecordedScenario> Scenarios { get; } =
        File.ReadAllText(PathOf("scenarios.txt"))
            .Split("#: ", StringSplitOptions.RemoveEmptyEntries)
            .Select(RecordedScenario.Parse)
            .ToDictionary(scenario => scenario.Name);

    public static string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>Copies a folder of the fixtures, so that no test can change the original.</summary>
    public static void CopyFixtures(this Scratch scratch, string fixtures, string to)
    {
        Directory.CreateDirectory(scratch.PathOf(to));
        foreach (string file in Directory.GetFiles(PathOf(fixtures)))
        {
            File.Copy(file, Path.Combine(scratch.PathOf(to), Path.GetFileName(file)));
        }
    }
}
