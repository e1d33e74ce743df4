using System.Runtime.CompilerServices;
using AgentEpi.Numerics;
using AgentEpi.Scenarios;

namespace AgentEpi.Populations;

/// <summary>
/// Cuts each region's agents into households and gives them plausible ages: an adult first, a partner of a like age,
/// and children a generation younger. The age counts are kept exactly, so the last households make do with who is left.
/// </summary>
internal sealed class Households(
    IReadOnlyList<AgeBand> bands,
    Demography demography,
    AgentRecords records,
    int field,
    SplitMix dice
)
{
    private const int AdultAge = 18,
        YoungestParent = 20,
        ParentYears = 20,
        PartnerYears = 5;
    private const int Unassigned = -1;

    private readonly int[] middleAges = [.. bands.Select(band => (band.From + band.End) / 2)];
    private readonly int[] bandOfAge =
    [
        .. Enumerable
            .Range(0, 3 * Limits.OldestAge)
            .Select(age => Math.Max(0, bands.Count(band => band.From <= age) - 1)),
    ];

    private SplitMix dice = dice;

    public void Fill(HouseholdLayer layer)
    {
        int childBands = middleAges.Count(age => age < AdultAge);
        for (int region = 0; region < demography.Regions; region++)
        {
            var (first, count) = demography.AgentsOf(region);
            int[] people = [.. bands.Select((_, age) => demography.LineUpOf(region, age).Count)];
            var (children, adults) = (new AgeUrn(people, 0, childBands), new AgeUrn(people, childBands, people.Length));
            int[] seats = CutIntoHouseholds(first, first + count, layer.SizeShares);
            HouseFamilies(region, first, first + count, seats, children, adults);
            HouseTheRest(region, first, first + count, adults);
        }
    }

    /// <summary>The shares of each band's contacts at home that go to each band, from a sample of agents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[][] MeasureAgeChoice()
    {
        const int SampleSize = 100_000;
        double[][] contacts = [.. bands.Select(_ => new double[bands.Count])];
        for (long agent = 0; agent < demography.Size; agent += 1 + (demography.Size / SampleSize))
        {
            var seat = new GroupSeat(records[(int)agent, field]);
            double[] row = contacts[records.TraitsOf((int)agent).Age];
            for (int index = 0; index < seat.Size; index++)
            {
                row[records.TraitsOf((int)agent - seat.Index + index).Age] +=
                    index == seat.Index ? 0 : 1.0 / (seat.Size - 1);
            }
        }

        return Array.ConvertAll(contacts, CommunityMixing.Normalised);
    }

    /// <summary>Returns how many first, second and later seats there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] CutIntoHouseholds(int agent, int end, double[] sizeShares)
    {
        double total = sizeShares.Sum(),
            running = 0;
        double[] shareUpTo = [.. sizeShares[..^1].Select(share => (running += share) / total)];
        var (rolls, table) = (dice, records);
        int size = 0,
            index = 0,
            firsts = 0,
            seconds = 0,
            agents = end - agent;
        for (; agent < end; agent++, index++)
        {
            if (index == size)
            {
                double draw = rolls.Uniform();
                (size, index) = (1, 0);
                foreach (double share in shareUpTo)
                {
                    size += draw >= share ? 1 : 0;
                }

                size = Math.Min(size, end - agent);
                (firsts, seconds) = (firsts + 1, seconds + (size > 1 ? 1 : 0));
            }

            table[agent, field] = new GroupSeat(index, size).Bits;
            table[agent, AgentRecords.TraitsField] = Unassigned;
        }

        dice = rolls;
        return [firsts, seconds, agents - firsts - seconds];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void HouseFamilies(int region, int head, int end, int[] seats, AgeUrn children, AgeUrn adults)
    {
        // Children take the later seats, a few the second beside a lone parent, and the first only if they must.
        int[] forChildren = new int[3];
        int left = children.Count;
        forChildren[1] = Math.Min(seats[1], Math.Max(left / 12, left - seats[2]));
        forChildren[2] = Math.Min(seats[2], left - forChildren[1]);
        forChildren[0] = left - forChildren[1] - forChildren[2];
        for (int size; head < end; head += size)
        {
            size = new GroupSeat(records[head, field]).Size;
            int eldestChild = Unassigned;
            for (int index = 0; index < size; index++)
            {
                int kind = Math.Min(index, 2);
                if (forChildren[kind] > 0 && dice.Below(seats[kind]) < forChildren[kind])
                {
                    forChildren[kind]--;
                    eldestChild = Math.Max(eldestChild, House(head + index, region, children.TakeAny(ref dice)));
                }

                seats[kind]--;
            }

            if (eldestChild != Unassigned && IsUnassigned(head))
            {
                int parentAge = middleAges[eldestChild] + YoungestParent + dice.Below(ParentYears);
                HouseCouple(region, head, size, adults.TakeNearest(bandOfAge[parentAge]), adults);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void HouseTheRest(int region, int agent, int end, AgeUrn adults)
    {
        for (; agent < end; agent++)
        {
            if (IsUnassigned(agent))
            {
                var seat = new GroupSeat(records[agent, field]);
                HouseCouple(region, agent, seat.Index == 0 ? seat.Size : 1, adults.TakeAny(ref dice), adults);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void HouseCouple(int region, int head, int size, int headBand, AgeUrn adults)
    {
        House(head, region, headBand);
        if (size > 1 && IsUnassigned(head + 1))
        {
            int partnerAge = middleAges[headBand] - PartnerYears + dice.Below(2 * PartnerYears);
            House(head + 1, region, adults.TakeNearest(bandOfAge[partnerAge]));
        }
    }

    private bool IsUnassigned(int agent) => records[agent, AgentRecords.TraitsField] == Unassigned;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int House(int agent, int region, int band)
    {
        records[agent, AgentRecords.TraitsField] = new Traits(region, band, 0).Bits;
        return band;
    }
}
