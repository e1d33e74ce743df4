using System.Globalization;
using AgentEpi.Engine.Devices;
using AgentEpi.Ensembles;
using AgentEpi.Populations;
using AgentEpi.Results.Tabulation;
using AgentEpi.Scenarios;
using AgentEpi.Tables.Writing;

namespace AgentEpi.Results;

/// <summary>
/// Everything that decides a folder of results: one scenario, several to compare, or a grid. Its replicates stand in
/// one line, scenario after scenario, so that running, resuming and sharding are the same for all three.
/// </summary>
internal sealed record Study
{
    public const string Run = "run",
        Compare = "compare",
        Sweep = "sweep";

    private Study(string command, IReadOnlyList<Scenario> sources, IReadOnlyList<Scenario> members) =>
        (Command, Sources, Members) = (command, sources, members);

    /// <summary>The command that runs it.</summary>
    public string Command { get; }

    /// <summary>The scenarios that the command is given.</summary>
    public IReadOnlyList<Scenario> Sources { get; }

    /// <summary>The scenarios that are run: a sweep's points, and otherwise the sources.</summary>
    public IReadOnlyList<Scenario> Members { get; }

    public IReadOnlyList<SweepAxis> Axes { get; private init; } = [];

    /// <summary>Runs this member of the ensemble alone.</summary>
    public int? OnlyReplicate { get; init; }

    public bool RecordsTree { get; init; }

    public string Title => Command == Run ? Sources[0].Name : $"{Command} {Sources[0].Name}";

    public long Replicates => Members.Sum(member => (long)CountOf(member));

    /// <summary>Why its results differ from release 1's, for any of its members.</summary>
    public IEnumerable<string> Corrections => Members.SelectMany(member => member.Corrections).Distinct();

    /// <summary>A sweep has so many scenarios that their daily tables are seldom wanted.</summary>
    public TableKinds DefaultTables => Command == Sweep ? TableKinds.Outcomes : TableKinds.All;

    /// <summary>The columns that tell the members apart in every table.</summary>
    public KeyColumn[] Keys =>
        Command == Compare
            ? [new(new("scenario", ColumnType.Text), (table, member) => table.Text(Members[member].Name))]
            : [.. Axes.Select(KeyOf)];

    public static Study Of(Scenario scenario) => new(Run, [scenario], [scenario]);

    public static Study Comparing(
        IReadOnlyList<Scenario> scenarios,
        Action<string>? warn = null,
        ParameterDraws? draws = null
    )
    {
        var members = Comparison.Aligned(scenarios, draws, warn);
        return new(Compare, members, members);
    }

    /// <exception cref="BadInputException">With the problems of every point, before any is run.</exception>
    public static Study Sweeping(Scenario scenario, IReadOnlyList<SweepAxis> axes) =>
        new(Sweep, [scenario], SweepGrid.Points(scenario, axes)) { Axes = axes };

    /// <summary>The name under which a source is saved.</summary>
    public static string ScenarioFile(string command, int source) =>
        command == Compare ? string.Create(CultureInfo.InvariantCulture, $"scenario-{source}.toml") : "scenario.toml";

    /// <exception cref="BadInputException">A member refuses the values of one of the replicates to be run.</exception>
    public void CheckDraws(Shard? shard) =>
        Stretches(shard).ForEach(stretch => Members[stretch.Member].CheckDraws(stretch.First, stretch.Count));

    /// <summary>So that a later member does not fail hours in.</summary>
    public void RequireMemory()
    {
        foreach (var member in Members.Skip(1))
        {
            HostMemory.Require(member, Population.BytesToBuild(member));
        }
    }

    /// <summary>
    /// A shard's replicates, or all of them, in order and without the first <paramref name="skipped"/>.
    /// </summary>
    public List<ReplicateRange> Stretches(Shard? shard, long skipped = 0)
    {
        long all = Replicates,
            start = 0;
        var (from, to) = shard is null
            ? (skipped, all)
            : ((all * shard.Index / shard.Count) + skipped, all * (shard.Index + 1) / shard.Count);
        var stretches = new List<ReplicateRange>();
        for (int member = 0; member < Members.Count; start += CountOf(Members[member++]))
        {
            long first = Math.Max(from, start),
                end = Math.Min(to, start + CountOf(Members[member]));
            if (first < end)
            {
                stretches.Add(new(member, (OnlyReplicate ?? 0) + (int)(first - start), (int)(end - first)));
            }
        }

        return stretches;
    }

    private int CountOf(Scenario member) => OnlyReplicate is null ? member.Replicates : 1;

    private KeyColumn KeyOf(SweepAxis axis, int index)
    {
        int PositionOf(int member) => SweepGrid.Position(Axes, index, member);
        return axis.Numbers is { } numbers && numbers.All(number => Math.Abs(number) < 1e15)
            ? new(new(axis.Key, ColumnType.Number), (table, member) => table.Number(numbers[PositionOf(member)]))
            : new(new(axis.Key, ColumnType.Text), (table, member) => table.Text(axis.LabelOf(PositionOf(member))));
    }
}
