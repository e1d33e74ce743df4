using AgentEpi.Engine;
using AgentEpi.Ensembles;
using AgentEpi.Results.Journals;
using AgentEpi.Results.Tabulation;

namespace AgentEpi.Results;

/// <summary>Turns the journals of a study into its tables, its report and, last of all, its run.json.</summary>
internal sealed class StudyWriter(
    Study study,
    Manifest manifest,
    List<JournalSection> journal,
    StudyOptions options,
    CancellationToken cancellation
)
{
    private readonly ILookup<int, JournalSection> sections = journal.ToLookup(section => section.Stretch.Member);
    private readonly double all = Journal.Count(journal.Select(section => section.Stretch));
    private long written;

    /// <summary>
    /// The names to keep clear of the user's own files, checked before the work rather than after it.
    /// </summary>
    public static List<string> PlannedFiles(Study study, TableChoice tables, bool withReport)
    {
        var names = new List<string> { Manifest.FileName, OutputFolder.Unfinished, Journal.FileName };
        void Plan(bool isWritten, params string[] ofTables) =>
            names.AddRange(isWritten ? ofTables.Select(tables.FileName) : []);
        bool hasCurves = tables.Keeps(TableKinds.Deterministic),
            hasGroups = tables.Keeps(TableKinds.Groups);
        Plan(tables.Keeps(TableKinds.Trajectories), "trajectories");
        Plan(tables.Keeps(TableKinds.Outcomes), "outcomes");
        Plan(tables.Keeps(TableKinds.Summary), "summary", "summary_major");
        Plan(hasCurves, "deterministic");
        Plan(hasCurves && study.Members.Any(member => member.DailyModel is not null), "daily");
        foreach (var by in Grouping.All)
        {
            Plan(hasGroups && study.Members.Any(by.IsIn), $"by_{by.Name}", $"outcomes_by_{by.Name}");
        }

        Plan(study.Members.Any(member => member.Output.HasLineList), LineList.Name);
        Plan(study.Command == Study.Compare && study.Members[0].Output.HasMeasures, "costs");
        Plan(study.Command == Study.Compare && study.Members.Any(member => member.IsUncertain), "best");
        Plan(study.RecordsTree, "tree", "transmission");
        Plan(study.Command != Study.Run, study.Command == Study.Sweep ? "sweep" : "comparison");
        names.AddRange(study.Sources.Select((_, source) => Study.ScenarioFile(study.Command, source)));
        string figure = study.Command == Study.Sweep ? "sweep" : "curves";
        names.AddRange(withReport ? ["report.html", $"{figure}.png", $"{figure}.svg"] : []);
        return names;
    }

    public static void SaveScenarios(Study study, OutputFolder folder)
    {
        for (int source = 0; source < study.Sources.Count; source++)
        {
            folder.WriteText(Study.ScenarioFile(study.Command, source), study.Sources[source].ToToml());
        }
    }

    public StudyResult Write(OutputFolder folder, RunFacts facts, Func<int, DeterministicCurves> curvesOf)
    {
        StudyResult result;
        using (var tables = new TableSet(folder, manifest.Tables, study.Members, study.Keys))
        {
            Ensemble EnsembleOf(int member) => WriteMember(tables, member, curvesOf, facts);
            result = study.Command switch
            {
                Study.Compare => new(manifest) { Comparison = Compare(tables, EnsembleOf, facts) },
                Study.Sweep => new(manifest) { Sweep = Sweep(tables, EnsembleOf, facts) },
                _ => new(manifest) { Ensemble = EnsembleOf(0) },
            };
            tables.Commit();
        }

        options.Report?.Invoke(result, folder);
        StudyJson.AddToManifest(result);
        manifest.Complete(
            folder,
            facts,
            folder.Files.Where(name => name is not (Journal.FileName or OutputFolder.Unfinished))
        );
        return result;
    }

    /// <summary>
    /// A shard gets no summary, which could be mistaken for the whole's: only its outcomes, to look at.
    /// </summary>
    public StudyResult WriteShard(OutputFolder folder, RunFacts facts)
    {
        var choice = manifest.Tables with { Kinds = manifest.Tables.Kinds & TableKinds.Outcomes };
        using var tables = new TableSet(folder, choice, study.Members, study.Keys);
        foreach (var section in journal)
        {
            ForEach(section.Stretch.Member, new ReplicateTables(tables, section.Stretch.Member).Add);
        }

        tables.Commit();
        manifest.Complete(folder, facts, folder.Files.Where(name => name != OutputFolder.Unfinished));
        return new(manifest);
    }

    private IEnumerable<Replicate> ReplicatesOf(int member) =>
        sections[member].SelectMany(section => section.Read(study.Members[member], cancellation));

    private void ForEach(int member, Action<Replicate> take)
    {
        foreach (var replicate in ReplicatesOf(member))
        {
            take(replicate);
        }
    }

    private Ensemble WriteMember(TableSet tables, int member, Func<int, DeterministicCurves> curvesOf, RunFacts facts)
    {
        var scenario = study.Members[member];
        var rows = new ReplicateTables(tables, member);
        var tree = study.RecordsTree ? new TreeTable(tables, member) : null;
        var lineList = scenario.Output.HasLineList ? new LineList(tables, member) : null;
        bool keepsDays =
            study.Command != Study.Sweep
            || study.Members.Count <= Ensembles.Sweep.MostPointsWithCurves
            || tables.Choice.Keeps(TableKinds.Summary | TableKinds.Groups);
        var builder = new EnsembleBuilder(scenario, keepsDays) { SumsUpTrees = study.RecordsTree };
        ForEach(member, replicate =>
        {
            rows.Add(replicate);
            tree?.Add(replicate);
            lineList?.Add(replicate);
            builder.Add(replicate);
            options.WritingProgress?.Invoke(++written / all);
        });
        var ensemble = builder.Build(take => ForEach(member, take), curvesOf(member), facts);
        EnsembleTables.Add(tables, member, ensemble);
        return ensemble;
    }

    private Comparison Compare(TableSet tables, Func<int, Ensemble> ensembleOf, RunFacts facts)
    {
        var ensembles = Enumerable.Range(0, study.Members.Count).Select(ensembleOf).ToList();
        var comparison = new Comparison(
            ensembles,
            member => ReplicatesOf(member).Select(each => new Outbreak(member, study.Members[member], each).Outcomes),
            study.OnlyReplicate ?? 0,
            facts
        );
        StudyTables.Add(tables, comparison);
        return comparison;
    }

    private Sweep Sweep(TableSet tables, Func<int, Ensemble> ensembleOf, RunFacts facts)
    {
        var points = new List<SweepPoint>();
        for (int member = 0; member < study.Members.Count; member++)
        {
            points.Add(new(study.Axes, member, ensembleOf(member)));
            StudyTables.Add(tables, member, points[^1]);
        }

        return new(study.Axes, points, facts);
    }
}
