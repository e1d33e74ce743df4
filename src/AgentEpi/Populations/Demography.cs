using AgentEpi.Numerics;
using AgentEpi.Scenarios;

namespace AgentEpi.Populations;

/// <summary>
/// How many people are in each group: one region, age band and activity class. It holds no agents, so the twin can
/// use it at any size.
/// </summary>
internal sealed class Demography
{
    public Demography(People people)
    {
        (Size, Regions, Ages, Classes) = (people.Size, people.Regions.Count, people.Ages.Count, people.Activity.Count);
        double[] ageShares = [.. people.Ages.Select(band => band.Share)];
        double[] classShares = [.. people.Activity.Select(activity => activity.Share)];
        GroupSizes = people.Roster switch
        {
            null =>
            [
                .. people
                    .Regions.SelectMany(region => Apportion.Among(region.Size, ageShares))
                    .SelectMany(band => Apportion.Among(band, classShares)),
            ],
            var roster when roster.ClassCount == Classes => roster.GroupSizes,
            var roster =>
            [
                .. roster
                    .GroupSizes.Chunk(roster.ClassCount)
                    .SelectMany(band => Apportion.Among(band.Sum(), classShares)),
            ],
        };
        GroupStarts = new int[GroupSizes.Length + 1];
        double totalLevel = 0;
        for (int group = 0; group < GroupSizes.Length; group++)
        {
            GroupStarts[group + 1] = GroupStarts[group] + GroupSizes[group];
            totalLevel += GroupSizes[group] * people.Activity[group % Classes].Level;
        }

        Levels = [.. people.Activity.Select(activity => totalLevel > 0 ? activity.Level * Size / totalLevel : 1)];
    }

    public int Size { get; }

    public int Regions { get; }

    public int Ages { get; }

    public int Classes { get; }

    public int[] GroupSizes { get; }

    /// <summary>Where each group starts when everyone is lined up by group, and last, the population's size.</summary>
    public int[] GroupStarts { get; }

    /// <summary>Each class's activity level over the mean level.</summary>
    public double[] Levels { get; }

    public int Group(int region, int age, int activity) => (((region * Ages) + age) * Classes) + activity;

    public Traits TraitsOf(int group) => new(group / Classes / Ages, group / Classes % Ages, group % Classes);

    /// <summary>A region's agents are always consecutive.</summary>
    public (int First, int Count) AgentsOf(int region) => Between(Group(region, 0, 0), Group(region + 1, 0, 0));

    /// <summary>The stretch of the line-up by group that holds one age band of one region.</summary>
    public (int First, int Count) LineUpOf(int region, int age) =>
        Between(Group(region, age, 0), Group(region, age + 1, 0));

    public int PeopleAged(int age) => Enumerable.Range(0, Regions).Sum(region => LineUpOf(region, age).Count);

    public int PeopleInClass(int activity) => GroupSizes.Where((_, group) => group % Classes == activity).Sum();

    private (int First, int Count) Between(int group, int endGroup) =>
        (GroupStarts[group], GroupStarts[endGroup] - GroupStarts[group]);
}
