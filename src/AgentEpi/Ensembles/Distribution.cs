using AgentEpi.Ensembles.Counting;

namespace AgentEpi.Ensembles;

/// <summary>How one number, such as the final size, varies between replicates. The quantiles are exact.</summary>
public sealed record Distribution
{
    internal Distribution() { }

    /// <summary>The average.</summary>
    public double Mean { get; internal init; }

    /// <summary>The spread between replicates; not a number where there is only one.</summary>
    public double StandardDeviation { get; internal init; }

    /// <summary>The smallest value.</summary>
    public double Least { get; internal init; }

    /// <summary>The 2.5% quantile.</summary>
    public double Q025 { get; internal init; }

    /// <summary>The lower quartile.</summary>
    public double Q25 { get; internal init; }

    /// <summary>The middle value.</summary>
    public double Median { get; internal init; }

    /// <summary>The upper quartile.</summary>
    public double Q75 { get; internal init; }

    /// <summary>The 97.5% quantile.</summary>
    public double Q975 { get; internal init; }

    /// <summary>The largest value.</summary>
    public double Most { get; internal init; }

    /// <summary>
    /// For a histogram: the values, ascending. In a very large ensemble they are the middles of fine bins.
    /// </summary>
    internal IReadOnlyList<Frequency> Frequencies { get; init; } = [];
}
