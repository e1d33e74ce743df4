using System.Runtime.CompilerServices;
using AgentEpi.Scenarios;
using static System.FormattableString;

namespace AgentEpi.Populations;

/// <summary>Says where there were too few people to build a layer as the scenario asks.</summary>
internal static class LayerShortfalls
{
    private const double Tolerance = 0.1;

    public static IEnumerable<string> Of(Scenario scenario, Population population)
    {
        int agents = scenario.People.Size;
        foreach (var (index, layer) in scenario.Layers.Index())
        {
            string? Sizes(string groups, double asked, string cause) =>
                MeanGroupSize(population, index) is > 0 and double built && Math.Abs(built - asked) > Tolerance * asked
                    ? Invariant($"the {groups} have {built:0.#} members on average, not {asked:0.#}: {cause}.")
                    : null;

            string? shortfall = layer switch
            {
                { Listed: not null } => null,
                HouseholdLayer { SizeShares: var shares } => Sizes(
                    "households",
                    shares.Select((share, others) => share * (others + 1)).Sum() / shares.Sum(),
                    "there are few of them in a region, and its last takes whoever is left"
                ),
                VenueLayer { IsSchool: true } school => Sizes(
                    "classes",
                    school.MeanSize,
                    "the pupils of each age band and region are divided evenly, and there are few of them"
                ),
                VenueLayer work => Sizes(
                    "workplaces",
                    work.MeanSize,
                    "there are few of them in a region, and its last takes whoever is left"
                ),
                LatticeLayer lattice
                    when (1 - lattice.JumpProbability) * (1 - ShareOnGrid(lattice, agents))
                        is > Tolerance
                            and double lost => Invariant(
                    $"{100 * lost:0}% of this lattice's contacts leave the grid and are lost, though R0 counts them."
                ) + " Lower the radius, or make the grid larger or more nearly square.",
                GeneratedNetworkLayer { Model: NetworkModel.Regular, MeanDegree: var degree }
                    when degree * agents % 2 == 1 => Invariant(
                    $"{agents:N0} people cannot all have {degree} neighbours, since both numbers are odd. One differs."
                ),
                _ => null,
            };
            if (shortfall is not null)
            {
                yield return layer.Place.Says(shortfall);
            }
        }
    }

    /// <summary>The share of the places within the radius that hold someone, over all agents.</summary>
    public static double ShareOnGrid(LatticeLayer lattice, int agents)
    {
        // Ordered pairs within the radius, of a place among the first so many of a line and one among the first others.
        double Pairs(int first, int second) =>
            Enumerable
                .Range(-lattice.Radius, (2 * lattice.Radius) + 1)
                .Sum(step => (double)Math.Max(0, Math.Min(first, (long)second - step) - Math.Max(0, -step)));

        var (rows, rest) = Math.DivRem(agents, lattice.Width);
        double pairs =
            (Pairs(rows, rows) * Pairs(lattice.Width, lattice.Width))
            + (2.0 * Math.Min(rows, lattice.Radius) * Pairs(rest, lattice.Width))
            + Pairs(rest, rest);
        return (pairs - agents) / agents / (4.0 * lattice.Radius * (lattice.Radius + 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double MeanGroupSize(Population population, int layer)
    {
        var (records, field, agents) = (
            population.Records,
            population.Layouts[layer].Field,
            population.Demography.Size
        );
        int members = 0,
            groups = 0;
        for (int agent = 0; agent < agents; agent++)
        {
            var seat = new GroupSeat(records[agent, field]);
            members += seat.Size > 0 ? 1 : 0;
            groups += seat.Index == seat.Size - 1 ? 1 : 0;
        }

        return (double)members / groups;
    }
}
