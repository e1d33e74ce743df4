using System.Runtime.CompilerServices;
using AgentEpi.Scenarios;

namespace AgentEpi.Populations.Branching;

internal enum TieKind
{
    /// <summary>Contacts with strangers, which never repeat. A person's count is their weight in the layer.</summary>
    Mixing,

    /// <summary>An edge to one other person.</summary>
    Pair,

    /// <summary>A seat in a household, class or workplace.</summary>
    Group,
}

/// <summary>A class of ties to other people: those of one layer with about the same weight or group size.</summary>
internal sealed class Tie(int layer, TieKind kind, int ages)
{
    public int Layer => layer;

    public TieKind Kind => kind;

    /// <summary>By age, how many of these ties people have.</summary>
    public double[] Counts { get; } = new double[ages];

    /// <summary>By age and for each class of tie, the sum over people of their counts of both, multiplied.</summary>
    public double[][] Products { get; } = [.. Enumerable.Repeat<double[]>([], ages)];

    /// <summary>By age, a sample of the groups of such members, as the ages of all, with that member's first.</summary>
    public List<byte[]>[] Groups { get; } = [.. Enumerable.Range(0, ages).Select(_ => new List<byte[]>())];

    /// <summary>By age, the shares of the ties that lead to each band. Null is in proportion to the counts.</summary>
    public double[][]? AgeChoice { get; set; }

    public double TotalWeight { get; set; }

    public double MeanWeight => TotalWeight / Counts.Sum();
}

/// <summary>Which ties people have together: all that the branching process needs to know of a population.</summary>
internal sealed class TieCensus
{
    /// <summary>A larger group holds an outbreak of its own, so it counts as a network that joins all its members.</summary>
    private const int LargestGroup = 200;

    private const int MostGroupsKept = 512;

    private readonly Dictionary<(int Layer, TieKind Kind, int Class), int> places = [];
    private readonly List<int> held = [];
    private readonly Demography demography;
    private double[] own = [];

    /// <param name="scenario">The scenario at its full size.</param>
    /// <param name="population">Its people or a smaller number of the like. Null for community layers alone.</param>
    public TieCensus(Scenario scenario, Population? population)
    {
        demography = population?.Demography ?? new(scenario.People);
        PeopleByAge = [.. Enumerable.Range(0, demography.Ages).Select(demography.PeopleAged)];
        Action<int, Traits>[] counters =
        [
            .. scenario.Layers.Select((layer, index) => CounterOf(layer, index, scenario.People.Size, population!)),
        ];
        for (int row = 0; row < (population is null ? demography.GroupSizes.Length : demography.Size); row++)
        {
            var traits = population?.Records.TraitsOf(row) ?? demography.TraitsOf(row);
            foreach (var count in counters)
            {
                count(row, traits);
            }

            AddUp(traits.Age, population is null ? demography.GroupSizes[row] : 1);
        }
    }

    public List<Tie> Ties { get; } = [];

    public int[] PeopleByAge { get; }

    /// <summary>Classes that are a factor of √2 wide, with no border near a whole number.</summary>
    private static int ClassOf(double weight) => Math.ILogB(1.3 * weight * weight);

    private Action<int, Traits> CounterOf(Layer layer, int index, int fullSize, Population population)
    {
        switch (layer)
        {
            case CommunityLayer community:
                var mixing = new CommunityMixing(community, demography);
                Hold(index, TieKind.Mixing, 0, 0, 0).AgeChoice =
                [
                    .. PeopleByAge.Select((_, a) => mixing.AgeChoiceOverall(a)),
                ];
                return (_, traits) =>
                    Hold(
                        index,
                        TieKind.Mixing,
                        0,
                        mixing.AgeWeights[traits.Age] * demography.Levels[traits.Activity],
                        0
                    );
            case LatticeLayer lattice:
                double around = 4.0 * lattice.Radius * (lattice.Radius + 1),
                    neighbours = around * LayerShortfalls.ShareOnGrid(lattice, fullSize);
                return (_, _) =>
                {
                    Hold(index, TieKind.Mixing, 0, lattice.JumpProbability, 0);
                    Hold(index, TieKind.Pair, 0, neighbours, (1 - lattice.JumpProbability) / around);
                };
            case HouseholdLayer or VenueLayer:
                return (agent, traits) => HoldSeat(population, layer, index, agent, traits.Age);
            default:
                return (agent, _) => HoldEdges(population, index, agent);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void HoldSeat(Population population, Layer layer, int index, int agent, int age)
    {
        var (records, layout) = (population.Records, population.Layouts[index]);
        var seat = new GroupSeat(records[agent, layout.Field]);
        if (seat.Size < 2)
        {
            return;
        }

        if (seat.Size > Math.Min(LargestGroup, demography.Size / 2))
        {
            var pairs = Hold(index, TieKind.Pair, ClassOf(seat.Size), seat.Size - 1, 1.0 / (seat.Size - 1));
            pairs.AgeChoice ??= layer is VenueLayer { IsSchool: true } ? OwnAgeOnly() : null;
            return;
        }

        var kept = Hold(index, TieKind.Group, ClassOf(seat.Size * seat.Size), 1, 0).Groups[age];
        if (kept.Count < MostGroupsKept)
        {
            bool isHome = layer is HouseholdLayer;
            int place = isHome ? agent : layout.FirstLink + records[agent, layout.Field + AgentRecords.PlaceAfterSeat];
            byte[] ages = new byte[seat.Size];
            for (int member = 0; member < ages.Length; member++)
            {
                int other = place - seat.Index + ((seat.Index + member) % seat.Size);
                ages[member] = (byte)records.TraitsOf(isHome ? other : population.Links[other]).Age;
            }

            kept.Add(ages);
        }
    }

    private double[][] OwnAgeOnly() =>
        [.. PeopleByAge.Select((_, a) => PeopleByAge.Select((_, b) => a == b ? 1.0 : 0).ToArray())];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void HoldEdges(Population population, int index, int agent)
    {
        var (records, layout) = (population.Records, population.Layouts[index]);
        int degree = records[agent, layout.Field];
        if (layout.WeightedEdges == 0)
        {
            Hold(index, TieKind.Pair, 0, degree, 1);
            return;
        }

        double unit = layout.LargestWeight / AgentRecords.FullWeight / AgentRecords.FullWeight,
            perStep = unit * records[agent, layout.Field + AgentRecords.WeightAfterDegree];
        int first =
            layout.FirstLink + layout.WeightedEdges + records[agent, layout.Field + AgentRecords.EdgesAfterDegree];
        for (int edge = 0, before = 0; edge < degree; before = population.Links[first + edge++])
        {
            if ((population.Links[first + edge] - before) * perStep is > 0 and double weight)
            {
                Hold(index, TieKind.Pair, ClassOf(weight), 1, weight);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Tie Hold(int layer, TieKind kind, int tieClass, double count, double weight)
    {
        if (!places.TryGetValue((layer, kind, tieClass), out int place))
        {
            places[(layer, kind, tieClass)] = place = Ties.Count;
            Ties.Add(new(layer, kind, demography.Ages));
            Array.Resize(ref own, Ties.Count);
        }

        if (own[place] == 0 && count > 0)
        {
            held.Add(place);
        }

        own[place] += count;
        Ties[place].TotalWeight += count * weight;
        return Ties[place];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUp(int age, int people)
    {
        foreach (int place in held)
        {
            var tie = Ties[place];
            tie.Counts[age] += own[place] * people;
            Array.Resize(ref tie.Products[age], Ties.Count);
            foreach (int other in held)
            {
                tie.Products[age][other] += own[place] * own[other] * people;
            }
        }

        Array.Clear(own);
        held.Clear();
    }
}
