using System.Runtime.CompilerServices;
using AgentEpi.Numerics;
using AgentEpi.Scenarios;
using static AgentEpi.Populations.AgentRecords;

namespace AgentEpi.Populations;

/// <summary>Gives agents their traits, in exactly the numbers of the <see cref="Demography"/>.</summary>
internal static class GroupAssignment
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void InOrder(Demography demography, AgentRecords records)
    {
        for (int group = 0; group < demography.GroupSizes.Length; group++)
        {
            int traits = demography.TraitsOf(group).Bits;
            for (int agent = demography.GroupStarts[group]; agent < demography.GroupStarts[group + 1]; agent++)
            {
                records[agent, TraitsField] = traits;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AsListed(Roster roster, Demography demography, AgentRecords records)
    {
        // Without activity in the file, all start in the first class of their band.
        int stride = demography.Classes / roster.ClassCount;
        for (int agent = 0; agent < demography.Size && records.WordsPerAgent > 0; agent++)
        {
            records[agent, TraitsField] = demography.TraitsOf(roster.Groups[agent] * stride).Bits;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ShuffleWithinRegions(Demography demography, AgentRecords records, ref SplitMix dice)
    {
        for (int region = 0; region < demography.Regions; region++)
        {
            var (first, count) = demography.AgentsOf(region);
            for (int last = count - 1; last > 0; last--)
            {
                ref int one = ref records[first + last, TraitsField];
                ref int other = ref records[first + dice.Below(last + 1), TraitsField];
                (one, other) = (other, one);
            }
        }
    }

    /// <summary>
    /// Lines up agents who have a region and an age, and deals out the activity classes within each band.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] LineUp(Demography demography, AgentRecords records, ref SplitMix dice)
    {
        int[] lineUp = HugePages.NewArray(demography.Size),
            nextPlace = [.. demography.GroupStarts];
        for (int agent = 0; agent < lineUp.Length; agent++)
        {
            var traits = records.TraitsOf(agent);
            lineUp[nextPlace[demography.Group(traits.Region, traits.Age, 0)]++] = agent;
        }

        for (int group = 0; group < demography.GroupSizes.Length && demography.Classes > 1; group++)
        {
            var traits = demography.TraitsOf(group);
            if (traits.Activity == 0)
            {
                var (first, count) = demography.LineUpOf(traits.Region, traits.Age);
                dice.Shuffle(lineUp.AsSpan(first, count));
            }

            foreach (int agent in lineUp.AsSpan(demography.GroupStarts[group], demography.GroupSizes[group]))
            {
                records[agent, TraitsField] = traits.Bits;
            }
        }

        return lineUp;
    }
}
