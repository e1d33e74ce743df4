using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AgentEpi.Numerics;
using AgentEpi.Scenarios;

namespace AgentEpi.Populations;

/// <summary>Sends agents to school classes and workplaces in their own region. Nobody attends two.</summary>
internal sealed class Venues(Scenario scenario, Demography demography, AgentRecords records)
{
    private readonly int[] firstYears = [.. scenario.People.Ages.Select(band => band.From)];
    private readonly int[] yearsInBand = [.. scenario.People.Ages.Select(band => band.End - band.From)];
    private bool[]? attends;

    /// <summary>Returns the members, each venue's side by side.</summary>
    public int[] Fill(VenueLayer layer, int field, Dice dice)
    {
        var members = new List<int>();
        var cohorts = new List<int>[layer.IsSchool ? demography.Ages : 1];
        for (int region = 0; region < demography.Regions; region++)
        {
            for (int cohort = 0; cohort < cohorts.Length; cohort++)
            {
                cohorts[cohort] = [];
            }

            Enrol(layer, region, cohorts, ref dice);
            foreach (var cohort in cohorts)
            {
                dice.Shuffle(CollectionsMarshal.AsSpan(cohort));
                Seat(layer, field, CollectionsMarshal.AsSpan(cohort), members.Count, ref dice);
                members.AddRange(cohort);
            }
        }

        return [.. members];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enrol(VenueLayer layer, int region, List<int>[] cohorts, ref Dice dice)
    {
        attends ??= new bool[demography.Size];
        var (first, count) = demography.AgentsOf(region);
        var (youngest, oldest) = demography.Ages == 1 ? (0, int.MaxValue) : (layer.Youngest, layer.Oldest);
        for (int agent = first; agent < first + count; agent++)
        {
            // The year within the band is the same in every layer, so school ends where work begins.
            int band = records.TraitsOf(agent).Age;
            int age = firstYears[band] + Dice.Scale(Dice.Mix((ulong)agent), yearsInBand[band]);
            if ((age >= youngest) & (age <= oldest) & !attends[agent] & (dice.Uniform() < layer.Coverage))
            {
                attends[agent] = true;
                cohorts[layer.IsSchool ? band : 0].Add(agent);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Seat(VenueLayer layer, int field, ReadOnlySpan<int> cohort, int firstPlace, ref Dice dice)
    {
        double logOfGrowing = PortableMath.Log(1 - (1 / (layer.MeanSize - 1)));
        for (int start = 0, size; start < cohort.Length; start += size)
        {
            // Classes are as even as can be. Workplaces have two people and a geometric number more.
            int left = cohort.Length - start;
            size = layer.IsSchool
                ? (int)Math.Round(left / Math.Max(1, Math.Round(left / layer.MeanSize)))
                : (int)Math.Min(Math.Min(left, Limits.GroupSize), 2 + (PortableMath.Log(1 - dice.Uniform()) / logOfGrowing));
            for (int index = 0; index < size; index++)
            {
                int agent = cohort[start + index];
                records[agent, field] = new Seat(index, size).Bits;
                records[agent, field + AgentRecords.PlaceAfterSeat] = firstPlace + start + index;
            }
        }
    }
}
