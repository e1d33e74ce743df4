using AgentEpi.Ensembles;
using AgentEpi.Results.Journals;
using AgentEpi.Results.Tabulation;

namespace AgentEpi.Results;

/// <summary>The shards of one study, found to be all there, each once, and whole.</summary>
internal sealed class ShardSet
{
    private readonly List<JournalSection> journal = [];
    private readonly List<(string Folder, Manifest Manifest)> shards;
    private readonly CancellationToken cancellation;

    /// <exception cref="BadInputException">
    /// Naming every shard that is missing, repeated, unfinished or of other work.
    /// </exception>
    public ShardSet(IEnumerable<string> folders, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        var problems = new List<string>();
        shards = [.. Agreeing(Read(folders, problems), problems).OrderBy(shard => shard.Manifest.Shard!.Index)];
        CheckCoverage(problems);
        ThrowIfAny(problems);
        var (firstFolder, first) = shards[0];
        Study = first.ReadStudy(firstFolder);
        if (first.DifferenceFrom(Manifest.Of(Study, null, first.Tables), "in the shards", "now") is { } changed)
        {
            throw new BadInputException(new SourceLocation(firstFolder), $"cannot merge, since {changed}.");
        }

        foreach (var (folder, manifest) in shards)
        {
            if (manifest.WhyOutdated(Study) is { } outdated)
            {
                problems.Add(
                    new SourceLocation(folder).Says(
                        $"cannot merge, since {outdated}. Run shard {manifest.Shard} again, with --force."
                    )
                );
                continue;
            }

            var expected = Study.Stretches(manifest.Shard);
            var found = Journal.Check(Path.Combine(folder, Journal.FileName), expected, cancellation);
            journal.AddRange(found.Sections);
            if (found.Replicates < Journal.Count(expected))
            {
                problems.Add(
                    new SourceLocation(found.Path).Says(
                        $"this is missing or damaged. Copy it again, or run shard {manifest.Shard} again with --resume."
                    )
                );
            }
        }

        ThrowIfAny(problems);
    }

    public Study Study { get; }

    public TableChoice TablesFor(StudyOptions options) => options.TablesOver(shards[0].Manifest.Tables);

    public StudyResult Merge(OutputFolder folder, StudyOptions options)
    {
        var facts = shards.Aggregate(new RunFacts(), (sum, shard) => sum.Plus(shard.Manifest.Facts));
        StudyWriter.SaveScenarios(Study, folder);
        return new StudyWriter(
            Study,
            Manifest.Of(Study, null, TablesFor(options)),
            journal,
            options,
            cancellation
        ).Write(folder, facts, member =>
            DeterministicCurves.Of(Study.Members[member], population: null, options.Engine.Warn)
        );
    }

    private static List<(string Folder, Manifest Manifest)> Read(IEnumerable<string> folders, List<string> problems)
    {
        var found = new List<(string, Manifest)>();
        foreach (string folder in folders)
        {
            var complete = Manifest.Read(Path.Combine(folder, Manifest.FileName));
            var manifest = complete ?? Manifest.Read(Path.Combine(folder, OutputFolder.Unfinished));
            string? problem =
                !Directory.Exists(folder) ? "there is no such folder."
                : manifest is null ? "this folder holds no results."
                : manifest.Shard is null ? "this is not a shard: it was run without --shard."
                : complete is null ? $"shard {manifest.Shard} is unfinished. Run it again with --resume."
                : null;
            if (problem is not null)
            {
                problems.Add(new SourceLocation(folder).Says(problem));
            }

            if (manifest?.Shard is not null)
            {
                found.Add((folder, manifest));
            }
        }

        return found;
    }

    /// <summary>
    /// The largest set that agree, so that the odd one out is the one named even where it comes first.
    /// </summary>
    private static List<(string Folder, Manifest Manifest)> Agreeing(
        List<(string Folder, Manifest Manifest)> found,
        List<string> problems
    )
    {
        static string? Difference(Manifest odd, (string Folder, Manifest Manifest) usual) =>
            odd.DifferenceFrom(usual.Manifest, "here", $"in {usual.Folder}")
            ?? (
                odd.Shard!.Count == usual.Manifest.Shard!.Count
                    ? null
                    : $"this is shard {odd.Shard} and {usual.Folder} is shard {usual.Manifest.Shard}"
            );

        var sets = new List<List<(string Folder, Manifest Manifest)>>();
        foreach (var shard in found)
        {
            if (sets.Find(set => Difference(shard.Manifest, set[0]) is null) is { } same)
            {
                same.Add(shard);
            }
            else
            {
                sets.Add([shard]);
            }
        }

        var largest = sets.MaxBy(set => set.Count) ?? [];
        problems.AddRange(
            sets.Where(set => set != largest)
                .SelectMany(set => set)
                .Select(odd =>
                    new SourceLocation(odd.Folder).Says(
                        $"this shard does not match the others: {Difference(odd.Manifest, largest[0])}."
                    )
                )
        );
        return largest;
    }

    private static void ThrowIfAny(List<string> problems)
    {
        if (problems.Count > 0)
        {
            throw new BadInputException(problems);
        }
    }

    private void CheckCoverage(List<string> problems)
    {
        var byIndex = shards.ToLookup(shard => shard.Manifest.Shard!.Index);
        problems.AddRange(
            byIndex
                .Where(same => same.Count() > 1)
                .Select(same =>
                    $"Shard {same.First().Manifest.Shard} is repeated: "
                    + $"{string.Join(" and ", same.Select(shard => shard.Folder))}."
                )
        );
        int count = shards.Count == 0 ? 0 : shards[0].Manifest.Shard!.Count;
        int[] missing = [.. Enumerable.Range(0, count).Where(index => !byIndex.Contains(index))];
        if (missing.Length > 0)
        {
            problems.Add(
                missing.Length == 1
                    ? $"Shard {new Shard(missing[0], count)} is missing."
                    : FormattableString.Invariant($"Shards {Shard.Ranges(missing)} of {count} are missing.")
            );
        }
    }
}
