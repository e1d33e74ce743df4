using System.Globalization;
using AgentEpi.Engine;
using AgentEpi.Scenarios;

namespace AgentEpi.Ensembles;

/// <summary>A way to divide the people, which gets tables of its own.</summary>
/// <param name="Name">The column that names a group, and the end of the tables' names.</param>
/// <param name="IsIn">Whether a scenario's replicates are counted that way.</param>
/// <param name="NameOf">What a group is called.</param>
/// <param name="Of">A replicate's counts for each group; empty where it has none.</param>
internal sealed record Grouping(
    string Name,
    Func<Scenario, bool> IsIn,
    Func<People, int, string> NameOf,
    Func<Replicate, (Curves[] Curves, long[] FinalSizes)> Of
)
{
    public static readonly Grouping Age = new(
        "age",
        scenario => scenario.People.Ages.Count > 1,
        (people, band) => people.Ages[band].Label,
        replicate => (replicate.ByAge, replicate.FinalSizeByAge)
    );

    public static readonly Grouping Region = new(
        "region",
        scenario => scenario.People.Regions.Count > 1,
        (people, region) => people.Regions[region].Name,
        replicate => (replicate.ByRegion, replicate.FinalSizeByRegion)
    );

    public static readonly Grouping Activity = new(
        "activity",
        scenario => scenario.Output.IsByActivity,
        NameOfClass,
        replicate => (replicate.ByActivity, replicate.FinalSizeByActivity)
    );

    public static readonly Grouping[] All = [Age, Region, Activity];

    /// <summary>Its level, and a count where an earlier class has the same.</summary>
    private static string NameOfClass(People people, int index)
    {
        string Level(int activity) => people.Activity[activity].Level.ToString("G6", CultureInfo.InvariantCulture);
        int copy = Enumerable.Range(0, index + 1).Count(other => Level(other) == Level(index));
        return copy == 1 ? Level(index) : FormattableString.Invariant($"{Level(index)} ({copy})");
    }
}
