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

    /// <summary>The user's own names for the first agents, where a network file gave them.</summary>
    public IReadOnlyList<string>? Ids { get; init; }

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
