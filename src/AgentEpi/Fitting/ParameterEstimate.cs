using AgentEpi.Estimates;
using AgentEpi.Fitting.Problems;

namespace AgentEpi.Fitting;

/// <summary>One key's estimate, and the reasons not to trust it.</summary>
public sealed record ParameterEstimate
{
    internal ParameterEstimate(KeyRange free, Estimate estimate, bool isOnBound, bool isLoose) =>
        (Free, Estimate, IsOnBound, IsLoose) = (free, estimate, isOnBound, isLoose);

    /// <summary>The scenario's key.</summary>
    public string Key => Free.Key;

    /// <summary>Its value and interval.</summary>
    public Estimate Estimate { get; }

    /// <summary>Whether the value is an end of the range, which then decided it.</summary>
    public bool IsOnBound { get; }

    /// <summary>Whether the data leave it open: values across much of its range fit about as well.</summary>
    public bool IsLoose { get; }

    internal KeyRange Free { get; }
}
