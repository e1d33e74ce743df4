using AgentEpi.Results;
using AgentEpi.Results.Tabulation;
using AgentEpi.Scenarios;
using AgentEpi.Tables.Writing;

namespace AgentEpi.Cli.Solving;

/// <summary>The tables that <c>solve</c> writes.</summary>
internal static class SolveTables
{
    public static IEnumerable<string> FilesOf(Scenario scenario) =>
        new[]
        {
            "deterministic.csv",
            "rt.csv",
            scenario.DailyModel is null ? null : "daily.csv",
            scenario.People.Ages.Count == 1 ? null : "by_age.csv",
            scenario.People.Regions.Count == 1 ? null : "by_region.csv",
        }.OfType<string>();

    public static void Write(SolveOutput solution, OutputFolder folder)
    {
        var (twin, people) = (solution.Twin, solution.Scenario.People);
        using var tables = new TableSet(folder, new(TableKinds.All), [solution.Scenario], keys: []);
        Add(tables, "deterministic", twin.Curves);
        Add(tables, "daily", solution.Daily);
        foreach (var (band, curves) in people.Ages.Zip(twin.ByAge))
        {
            Add(tables, "by_age", curves, ("age", band.Label));
        }

        foreach (var (region, curves) in people.Regions.Zip(twin.ByRegion))
        {
            Add(tables, "by_region", curves, ("region", region.Name));
        }

        var table = tables.Table("rt", set =>
            [.. set.DayColumns, .. TableSet.Columns(ColumnType.Number, "rt", "contact_factor")]
        );
        for (int day = 0; day < twin.Rt.Length; day++)
        {
            tables.Day(table, member: 0, day).Number(twin.Rt[day]).Number(twin.ContactFactor[day]).EndRow();
        }

        tables.Commit();
    }

    private static void Add(TableSet tables, string name, Curves? curves, (string Column, string Name)? group = null)
    {
        Column[] key = group is null ? [] : [new(group.Value.Column, ColumnType.Text)];
        for (int day = 0; day <= curves?.Days; day++)
        {
            var table = tables.Table(name, set =>
                [.. key, .. set.DayColumns, .. set.SeriesColumnsAs(ColumnType.Number)]
            );
            tables.EndWithDay(
                group is null ? table : table.Text(group.Value.Name),
                member: 0,
                curves,
                day,
                areWhole: false
            );
        }
    }
}
