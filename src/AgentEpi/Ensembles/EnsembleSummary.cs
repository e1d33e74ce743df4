using AgentEpi.Scenarios;

namespace AgentEpi.Ensembles;

/// <summary>
/// A set of replicates, day by day and in their outcomes. The quantiles are exact, and taken for each day apart.
/// </summary>
public sealed record EnsembleSummary
{
    internal EnsembleSummary() { }

    /// <summary>How many replicates it covers.</summary>
    public int Replicates { get; internal init; }

    /// <summary>The average of each series on each day.</summary>
    public Curves Mean { get; internal init; } = null!;

    /// <summary>The lower edge of the 95% band.</summary>
    public Curves Q025 => Quantiles[0];

    /// <summary>The lower edge of the 50% band.</summary>
    public Curves Q25 => Quantiles[1];

    /// <summary>The middle value of each series on each day.</summary>
    public Curves Median => Quantiles[2];

    /// <summary>The upper edge of the 50% band.</summary>
    public Curves Q75 => Quantiles[3];

    /// <summary>The upper edge of the 95% band.</summary>
    public Curves Q975 => Quantiles[4];

    /// <summary>
    /// The people infected by the last day, initial cases included. A newborn is a new person, so with a lifespan it
    /// can pass the population's size.
    /// </summary>
    public Distribution FinalSize => Outcomes[Outcome.FinalSize];

    /// <summary>The largest daily count of infectious people.</summary>
    public Distribution PeakInfectious => Outcomes[Outcome.PeakInfectious];

    /// <summary>The first day with that count.</summary>
    public Distribution PeakDay => Outcomes[Outcome.PeakDay];

    /// <summary>Each of <see cref="Outcome.In"/> the scenario.</summary>
    public IReadOnlyDictionary<Outcome, Distribution> Outcomes { get; internal init; } = null!;

    internal Curves[] Quantiles { get; init; } = [];
}
