using System.Runtime.CompilerServices;
using AgentEpi.Numerics;
using AgentEpi.Scenarios;

namespace AgentEpi.Populations;

/// <summary>Sends agents to school classes and workplaces in their own region. Nobody attends two.</summary>
internal sealed class Venues(Scenario scenario, Demography demography, AgentRecords records)
{
    private readonly int[] firstYears = [.. scenario.People.Ages.Select(band => band.From)];
    private readonly int[] yearsInBand = [.. scenario.People.Ages.Select(band => band.End - band.From)];
    private bool[]? attends;

    /// <summary>
    /// An agent's year within its band. It is the same in every layer, so school ends where work begins.
    /// </summary>
    public static int YearOf(int agent, AgeBand band) => YearOf(agent, band.From, band.End - band.From);

    /// <summary>Returns the members, each venue's side by side.</summary>
    public ArraySegment<int> Fill(VenueLayer layer, int field, SplitMix dice)
    {
        int[] members = HugePages.NewArray(demography.Size + 1);
        int count = 0;
        for (int region = 0; region < demography.Regions; region++)
        {
            var enrolled = members.AsSpan(count, Enrol(layer, region, members.AsSpan(count), ref dice));
            foreach (int cohortSize in layer.IsSchool ? SortByAge(enrolled) : [enrolled.Length])
            {
                dice.Shuffle(members.AsSpan(count, cohortSize));
                Seat(layer, field, members.AsSpan(count, cohortSize), count, ref dice);
                count += cohortSize;
            }
        }

        return new(members, 0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int YearOf(int agent, int firstYear, int years) =>
        firstYear + SplitMix.Scale(SplitMix.Mix((ulong)agent), years);

    /// <summary>By agent, whether the file of people gives them a school or a workplace.</summary>
    private bool[] ListedAsAttending()
    {
        bool[] listed = new bool[demography.Size];
        foreach (var venues in scenario.Layers.OfType<VenueLayer>().Select(layer => layer.Listed).OfType<Membership>())
        {
            for (int agent = 0; agent < listed.Length; agent++)
            {
                listed[agent] |= venues.GroupOf[agent] >= 0;
            }
        }

        return listed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Enrol(VenueLayer layer, int region, Span<int> members, ref SplitMix dice)
    {
        bool[] taken = attends ??= ListedAsAttending();
        double[]? exactAges = scenario.People.ExactAges;
        var (first, agents) = demography.AgentsOf(region);
        var (youngest, oldest) =
            demography.Ages == 1 && exactAges is null ? (0, int.MaxValue) : (layer.Youngest, layer.Oldest);
        var (rolls, table, coverage, count) = (dice, records, layer.Coverage, 0);
        for (int agent = first; agent < first + agents; agent++)
        {
            int band = table.TraitsOf(agent).Age;
            int age = exactAges is null ? YearOf(agent, firstYears[band], yearsInBand[band]) : (int)exactAges[agent];
            bool enrols = (age >= youngest) & (age <= oldest) & !taken[agent] & (rolls.Uniform() < coverage);
            taken[agent] |= enrols;
            members[count] = agent;
            count += enrols ? 1 : 0;
        }

        dice = rolls;
        return count;
    }

    /// <summary>Returns how many are in each band.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] SortByAge(Span<int> pupils)
    {
        int[] counts = new int[demography.Ages],
            places = new int[demography.Ages];
        foreach (int pupil in pupils)
        {
            counts[records.TraitsOf(pupil).Age]++;
        }

        for (int band = 1; band < places.Length; band++)
        {
            places[band] = places[band - 1] + counts[band - 1];
        }

        foreach (int pupil in pupils.ToArray())
        {
            pupils[places[records.TraitsOf(pupil).Age]++] = pupil;
        }

        return counts;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Seat(VenueLayer layer, int field, ReadOnlySpan<int> cohort, int firstPlace, ref SplitMix dice)
    {
        double logOfGrowing = PortableMath.Log(1 - (1 / (layer.MeanSize - 1)));
        for (int start = 0, size; start < cohort.Length; start += size)
        {
            // Classes are as even as can be. Workplaces have two people and a geometric number more.
            int left = cohort.Length - start;
            size = layer.IsSchool
                ? (int)Math.Round(left / Math.Max(1, Math.Round(left / layer.MeanSize)))
                : (int)
                    Math.Min(
                        Math.Min(left, Limits.GroupSize),
                        2 + (PortableMath.Log(1 - dice.Uniform()) / logOfGrowing)
                    );
            for (int index = 0; index < size; index++)
            {
                int agent = cohort[start + index];
                records[agent, field] = new GroupSeat(index, size).Bits;
                records[agent, field + AgentRecords.PlaceAfterSeat] = firstPlace + start + index;
            }
        }
    }
}
