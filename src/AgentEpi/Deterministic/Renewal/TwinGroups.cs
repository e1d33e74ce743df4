using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>
/// The groups that the twin follows. A channel is one group with one strain, the first strain's first.
/// </summary>
internal sealed class TwinGroups
{
    public TwinGroups(Scenario scenario, SpreadRates spread)
    {
        // Where everyone is taken to mix alike, activity classes would be copies of each other.
        Demography = new(spread.IsStandIn ? scenario.People with { Activity = [new(1, 1)] } : scenario.People);
        Count = Demography.GroupSizes.Length;
        Strains = scenario.Variant is null ? 1 : 2;
        (Sizes, Ages) = (new double[Count], new int[Channels]);
        for (int group = 0; group < Count; group++)
        {
            Sizes[group] = Demography.GroupSizes[group];
            Ages[group] = Ages[Channels - Count + group] = Demography.TraitsOf(group).Age;
        }
    }

    public Demography Demography { get; }

    public int Count { get; }

    public int Strains { get; }

    public int Channels => Count * Strains;

    public double[] Sizes { get; }

    /// <summary>Each channel's age band.</summary>
    public int[] Ages { get; }

    /// <summary>The stretch of groups that make up a region, or everyone, and the people in them.</summary>
    public (int First, int End, int People) Within(int? region) =>
        region is int chosen
            ? (Demography.Group(chosen, 0, 0), Demography.Group(chosen + 1, 0, 0), Demography.AgentsOf(chosen).Count)
            : (0, Count, Demography.Size);

    /// <summary>A group's value, summed over the strains.</summary>
    public double Both(double[] byChannel, int group) =>
        byChannel[group] + (Strains == 2 ? byChannel[Count + group] : 0);
}
