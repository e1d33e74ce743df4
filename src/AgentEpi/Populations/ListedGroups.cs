using System.Runtime.CompilerServices;
using AgentEpi.Scenarios;
using AgentEpi.Tables;

namespace AgentEpi.Populations;

/// <summary>The households, classes or workplaces that a column of the people file gives.</summary>
internal sealed class ListedGroups(Membership membership, AgentRecords records)
{
    /// <summary>Each group's members side by side, and then those who are in none.</summary>
    private readonly int[] members = LabelOrder.ByRank(
        [.. Enumerable.Range(0, membership.GroupOf.Length)],
        membership.GroupOf,
        membership.Sizes.Length
    );

    /// <summary>Fills in the records, and returns the links. Households need none, being consecutive agents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ArraySegment<int> Seat(int field, bool areHouseholds)
    {
        int place = 0;
        foreach (int size in membership.Sizes)
        {
            for (int index = 0; index < size; index++, place++)
            {
                records[members[place], field] = new GroupSeat(index, size).Bits;
                if (!areHouseholds)
                {
                    records[members[place], field + AgentRecords.PlaceAfterSeat] = place;
                }
            }
        }

        if (!areHouseholds)
        {
            return new(members, 0, place);
        }

        // Whoever is in no household lives alone, and can be confined alone.
        foreach (int agent in members.AsSpan(place))
        {
            records[agent, field] = new GroupSeat(0, 1).Bits;
        }

        return [];
    }

    /// <summary>The shares of each band's contacts in these groups that go to each band.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[][] MeasureAgeChoice(int bands)
    {
        double[][] contacts = [.. Enumerable.Range(0, bands).Select(_ => new double[bands])];
        int[] counts = new int[bands];
        var present = new List<int>();
        int place = 0;
        foreach (int size in membership.Sizes)
        {
            for (int end = place + size; place < end; place++)
            {
                if (records.TraitsOf(members[place]).Age is var age && counts[age]++ == 0)
                {
                    present.Add(age);
                }
            }

            foreach (int own in present)
            {
                foreach (int other in present)
                {
                    contacts[own][other] +=
                        counts[own] * (counts[other] - (own == other ? 1.0 : 0)) / Math.Max(1, size - 1);
                }
            }

            Array.Clear(counts);
            present.Clear();
        }

        return Array.ConvertAll(contacts, CommunityMixing.Normalised);
    }
}
