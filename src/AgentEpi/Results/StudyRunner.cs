using AgentEpi.Engine;
using AgentEpi.Ensembles;
using AgentEpi.Results.Journals;
using AgentEpi.Scenarios;

namespace AgentEpi.Results;

/// <summary>Simulates whatever a folder's journal still lacks, and then has the tables written from it.</summary>
internal sealed class StudyRunner(
    Study study,
    Shard? shard,
    OutputFolder folder,
    StudyOptions options,
    CancellationToken cancellation
)
{
    private readonly PopulationCache populations = new();
    private readonly Manifest manifest = Manifest.Of(study, shard, options.TablesOver(new(study.DefaultTables)));
    private readonly List<ReplicateRange> stretches = study.Stretches(shard);
    private Task<DeterministicCurves>? firstCurves;
    private string? device;

    /// <param name="resumes">Whether to go on with what the folder holds. An empty folder is begun either way.</param>
    public StudyResult Run(bool resumes)
    {
        var complete = resumes ? Saved(Manifest.FileName) : null;
        if (complete is not null && (shard is null || ReadJournal().Replicates == Journal.Count(stretches)))
        {
            ClearWorkingFiles();
            return new(complete) { WasComplete = true };
        }

        bool goesOn = resumes && (complete ?? Saved(OutputFolder.Unfinished)) is not null;
        if (resumes && !goesOn && folder.Files.Count > 0)
        {
            throw new BadInputException(
                new SourceLocation(folder.Path),
                "what this folder holds cannot be resumed. Use --force to replace it."
            );
        }

        study.RequireMemory();
        var facts = Simulate(goesOn ? ReadJournal() : new(folder.PathOf(Journal.FileName), [], Bytes: 0), goesOn);
        var journal = ReadJournal();
        if (journal.Replicates < Journal.Count(stretches))
        {
            throw new RunFailedException($"{journal.Path} does not read back as it was written. Check the disk.");
        }

        var writer = new StudyWriter(study, manifest, journal.Sections, options, cancellation);
        var result = shard is null ? writer.Write(folder, facts, CurvesOf) : writer.WriteShard(folder, facts);
        ClearWorkingFiles();
        return result;
    }

    private Journal ReadJournal() => Journal.Check(folder.PathOf(Journal.FileName), stretches, cancellation);

    /// <summary>The folder's manifest of that name, if it has one, once it is known to be of the same work.</summary>
    private Manifest? Saved(string name)
    {
        var saved = folder.Files.Contains(name) ? Manifest.Read(folder.PathOf(name)) : null;
        string? difference = saved?.DifferenceFrom(manifest, "in the folder", "now") ?? saved?.WhyOutdated(study);
        if (difference is null && saved is not null && saved.Shard != shard)
        {
            difference =
                $"--shard is {saved.Shard?.ToString() ?? "not given"} in the folder "
                + $"and {shard?.ToString() ?? "not given"} now";
        }

        return difference is null
            ? saved
            : throw new BadInputException(
                new SourceLocation(folder.Path),
                $"cannot resume, since {difference}. Use --force to start again, or another --out."
            );
    }

    private RunFacts Simulate(Journal kept, bool goesOn)
    {
        long done = kept.Replicates,
            all = Journal.Count(stretches);
        if (goesOn)
        {
            options.Note?.Invoke(FormattableString.Invariant($"Resuming: {done:N0} of {all:N0} replicates are kept."));
        }

        // The first is prepared before anything is written, since that is where the last bad input shows.
        var remaining = study.Stretches(shard, done);
        var simulation = remaining.Count > 0 ? Prepare(remaining[0].Member) : null;
        Begin(goesOn);
        using var journal = new JournalWriter(kept);
        var facts = new RunFacts();
        foreach (var (member, first, count) in remaining)
        {
            var (scenario, columns) = (study.Members[member], SeriesColumns.Of(study.Members[member]));
            simulation ??= Prepare(member);
            simulation.Run(
                first,
                count,
                replicate => journal.Append(member, replicate, columns, scenario.PopulationSize),
                share => options.Engine.Progress?.Invoke((done + (share * count)) / all),
                cancellation
            );
            facts = facts.Plus(RunFacts.Of(simulation, scenario, count));
            (done, simulation) = (done + count, null);
        }

        // A shard's journal is its result. Any other is about to be replaced by tables.
        if (shard is not null)
        {
            journal.Sync();
        }

        return facts;
    }

    private Simulation Prepare(int member)
    {
        var scenario = study.Members[member];
        var simulation = new Simulation(
            scenario,
            options.Engine.ForEngine with
            {
                RecordsTree = study.RecordsTree || scenario.Output.HasLineList,
                Population = populations.For(scenario),
            }
        );
        var population = simulation.Population;
        populations.Keep(scenario, population);
        if (device != simulation.DeviceDescription)
        {
            options.Note?.Invoke($"Device: {device = simulation.DeviceDescription}");
        }

        if (member == 0 && shard is null)
        {
            firstCurves = Task.Factory.StartNew(
                () => DeterministicCurves.Of(scenario, population, options.Engine.Warn),
                cancellation,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }

        cancellation.ThrowIfCancellationRequested();
        return simulation;
    }

    /// <summary>
    /// The old journal goes before the new manifest comes, so that the two are never taken for a pair.
    /// </summary>
    private void Begin(bool goesOn)
    {
        folder.Clear(goesOn ? [OutputFolder.Unfinished, Journal.FileName] : []);
        manifest.Write(folder, OutputFolder.Unfinished);
        folder.Reserve(Journal.FileName);
        StudyWriter.SaveScenarios(study, folder);
    }

    private DeterministicCurves CurvesOf(int member) =>
        member == 0 && firstCurves is not null
            ? firstCurves.WaitAsync(cancellation).GetAwaiter().GetResult()
            : DeterministicCurves.Of(
                study.Members[member],
                populations.For(study.Members[member]),
                options.Engine.Warn
            );

    private void ClearWorkingFiles()
    {
        folder.Remove(OutputFolder.Unfinished);
        if (shard is null)
        {
            folder.Remove(Journal.FileName);
        }
    }
}
