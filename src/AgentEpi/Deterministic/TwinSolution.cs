using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic;

/// <summary>The course that a scenario takes when chance plays no part.</summary>
public sealed record TwinSolution
{
    internal TwinSolution() { }

    /// <summary>The same series as the agents give. The value for day d is the state at exactly t = d.</summary>
    public Curves Curves { get; internal init; } = null!;

    /// <summary>The most people infectious at any instant, which may lie between two days.</summary>
    public double PeakInfectious { get; internal init; }

    /// <summary>The instant of the peak, in days.</summary>
    public double PeakDay { get; internal init; }

    /// <summary>The people ever infected by the last day, initial cases included and initial recovered not.</summary>
    public double FinalSize { get; internal init; }

    /// <summary>The basic reproduction number, before any intervention.</summary>
    public double R0 { get; internal init; }

    /// <summary>
    /// True where the scenario has households, schools, workplaces, a lattice or a network. The twin is then the curve
    /// of a population with the same R0 in which everyone mixes, and the agents are not expected to follow it.
    /// </summary>
    public bool IsHomogeneousStandIn { get; internal init; }

    /// <summary>What to call the curve in a legend.</summary>
    public string Label =>
        IsHomogeneousStandIn ? $"Homogeneous curve, {(IsAtCentralValues ? "central" : "same")} {SharedFigure}"
        : IsAtCentralValues ? "Twin at central values"
        : "Deterministic twin";

    /// <summary>Whether it has uncertain keys, each taken at its prior's median or its draws' mean.</summary>
    internal bool IsAtCentralValues { get; init; }

    /// <summary>What a homogeneous stand-in has in common with its scenario.</summary>
    internal string SharedFigure { get; init; } = "R0";

    /// <summary>Empty where there is one band.</summary>
    internal Curves[] ByAge { get; init; } = [];

    /// <summary>Empty where there is one region.</summary>
    internal Curves[] ByRegion { get; init; } = [];

    /// <summary>By day, the factor that contact changes, triggers and the Rt controller put on all contacts.</summary>
    internal double[] ContactFactor { get; init; } = [];

    /// <summary>By day, the people whom a new case would infect if everything stayed as it is on that day.</summary>
    internal double[] Rt { get; init; } = [];
}
