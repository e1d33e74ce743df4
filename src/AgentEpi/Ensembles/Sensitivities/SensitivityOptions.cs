namespace AgentEpi.Ensembles.Sensitivities;

/// <summary>How to measure what each uncertain key does to the outcomes.</summary>
public enum SensitivityMethod
{
    /// <summary>Partial rank correlations: which way each key pushes an outcome, and how steadily.</summary>
    Prcc,

    /// <summary>Sobol indices: the share of an outcome's variance that each key accounts for.</summary>
    Sobol,
}

/// <summary>What a sensitivity analysis is to do.</summary>
public sealed record SensitivityOptions
{
    /// <summary>Partial rank correlations, unless set.</summary>
    public SensitivityMethod Method { get; init; }

    /// <summary>Solves the deterministic twin in place of simulating the agents, so chance plays no part.</summary>
    public bool UsesTwin { get; init; }

    /// <summary>
    /// How many sets of values to draw. Where null, the scenario's replicates, or 1,000 if those are fewer than 100.
    /// </summary>
    public int? Draws { get; init; }
}
