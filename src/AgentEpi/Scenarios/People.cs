using System.Globalization;

namespace AgentEpi.Scenarios;

/// <summary>
/// Who is in the population. Each list has one entry where the scenario does not divide people that way.
/// </summary>
internal sealed record People
{
    public required int Size { get; init; }

    public required IReadOnlyList<AgeBand> Ages { get; init; }

    public required IReadOnlyList<ActivityClass> Activity { get; init; }

    public required IReadOnlyList<Region> Regions { get; init; }

    /// <summary>
    /// Row r holds the shares of the community contacts of region r's residents that go to each region.
    /// </summary>
    public required double[][] Travel { get; init; }

    /// <summary>
    /// Whoever reaches its end, in any state, is replaced by a susceptible newborn. Null is for ever.
    /// </summary>
    public Period? Lifespan { get; init; }

    /// <summary>Births, and deaths from other causes than the disease, for each person and day.</summary>
    public double TurnoverPerDay => Lifespan is null ? 0 : 1 / Lifespan.MeanDays;

    /// <summary>By age band, the chance that a contact infects. Null where it is 1 for all.</summary>
    public double[]? Susceptibility { get; init; }

    /// <summary>The user's own names for the first agents, where a file of people or edges gave them.</summary>
    public IReadOnlyList<string>? Ids { get; init; }

    /// <summary>The people themselves, where a file lists them.</summary>
    public Roster? Roster { get; init; }

    /// <summary>By agent, in years, where a file of people gives them.</summary>
    public double[]? ExactAges => Roster?.Ages;

    /// <summary>
    /// Whether people have a susceptibility or an infectiousness of their own, which no group can follow.
    /// </summary>
    public bool DifferInTransmission => (Roster?.Susceptibility ?? Roster?.Infectiousness) is not null;

    /// <summary>Fixes the population apart from the outbreaks. Null is the scenario's seed.</summary>
    public long? Seed { get; init; }

    /// <summary>Whether each replicate has a population of its own.</summary>
    public bool IsRedrawn { get; init; }

    public string NameOf(int agent) =>
        Ids is not null && agent < Ids.Count
            ? Ids[agent]
            : string.Create(CultureInfo.InvariantCulture, $"{(Ids is null ? "" : "#")}{agent}");
}

/// <summary>
/// Ages from <paramref name="From"/> up to but not including <paramref name="To"/>, which may be open.
/// </summary>
internal sealed record AgeBand(int From, int? To, double Share)
{
    /// <summary>Where an open band is taken to end, for sharing it between age ranges.</summary>
    public int End => To ?? Math.Max(From + 10, 85);

    public string Label =>
        string.Create(CultureInfo.InvariantCulture, $"{From}{(To is null ? "+" : To == From + 1 ? "" : $"-{To - 1}")}");
}

internal sealed record ActivityClass(double Share, double Level);

internal sealed record Region(string Name, int Size, double? Latitude = null, double? Longitude = null);
