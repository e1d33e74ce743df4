using AgentEpi.Ensembles;
using AgentEpi.Results.Tabulation;

namespace AgentEpi.Results;

/// <summary>How a study is run and written. None of this changes a value in its tables.</summary>
internal sealed record StudyOptions
{
    public EnsembleOptions Engine { get; init; } = new();

    /// <summary>Where null, the study's default, or in a merge what the shards were asked for.</summary>
    public TableKinds? Tables { get; init; }

    public bool? IsParquet { get; init; }

    /// <summary>Hears the share of the tables that is written.</summary>
    public Action<double>? WritingProgress { get; init; }

    /// <summary>Hears which device was chosen, and what a resume kept.</summary>
    public Action<string>? Note { get; init; }

    /// <summary>Adds figures and a report, before the folder is marked complete.</summary>
    public Action<StudyResult, OutputFolder>? Report { get; init; }

    public TableChoice TablesOver(TableChoice usual) => new(Tables ?? usual.Kinds, IsParquet ?? usual.IsParquet);
}

/// <summary>
/// What a study found: one of three kinds, or none for a shard or a folder that was complete already.
/// </summary>
internal sealed record StudyResult(Manifest Manifest)
{
    public Ensemble? Ensemble { get; init; }

    public Comparison? Comparison { get; init; }

    public Sweep? Sweep { get; init; }

    public bool WasComplete { get; init; }
}
