using AgentEpi.Engine;
using AgentEpi.Ensembles;
using AgentEpi.Scenarios;
using AgentEpi.Tables.Writing;

namespace AgentEpi.Results.Tabulation;

/// <summary>Writes the tables that have rows for every replicate of one scenario.</summary>
internal sealed class ReplicateTables(TableSet tables, int member)
{
    private static readonly Column ReplicateColumn = new("replicate", ColumnType.Whole);

    private readonly Scenario scenario = tables.Scenarios[member];
    private readonly Outcome[] outcomes = Outcome.In(tables.Scenarios[member]);
    private readonly EarlyExtinction extinction = new(tables.Scenarios[member]);

    public void Add(Replicate replicate)
    {
        if (tables.Choice.Keeps(TableKinds.Trajectories))
        {
            AddTrajectory(replicate);
        }

        if (tables.Choice.Keeps(TableKinds.Outcomes))
        {
            AddOutcomes(replicate);
        }

        if (tables.Choice.Keeps(TableKinds.Groups))
        {
            foreach (var grouping in Grouping.All)
            {
                AddGroups(grouping, replicate);
            }
        }
    }

    private TableWriter Row(TableWriter table, Replicate replicate) => tables.Row(table, member).Whole(replicate.Index);

    private void AddTrajectory(Replicate replicate)
    {
        var table = tables.Table("trajectories", set =>
            [ReplicateColumn, .. set.DayColumns, .. set.SeriesColumnsAs(ColumnType.Whole)]
        );
        for (int day = 0; day <= scenario.Days; day++)
        {
            tables.EndWithDay(Row(table, replicate), member, replicate.Curves, day, areWhole: true);
        }
    }

    private void AddOutcomes(Replicate replicate)
    {
        var table = tables.Table("outcomes", set =>
            [
                .. TableSet.Columns(
                    ColumnType.Whole,
                    ["replicate", .. set.Outcomes.Select(outcome => outcome.ColumnName), "died_out_early"]
                ),
                .. TableSet.Columns(ColumnType.Number, set.UncertainKeys),
            ]
        );
        Row(table, replicate);
        foreach (var outcome in tables.Outcomes)
        {
            _ =
                outcome == Outcome.Infections || outcomes.Contains(outcome)
                    ? table.Whole(outcome.Of(scenario, replicate))
                    : table.Missing();
        }

        table.Whole(extinction.Befell(replicate) ? 1 : 0);
        foreach (string name in tables.UncertainKeys)
        {
            var key = scenario.Uncertain?.Keys.FirstOrDefault(key => key.Key == name);
            table.Number(key?.In(replicate.Index, scenario.Seed).Value ?? double.NaN);
        }

        table.EndRow();
    }

    private void AddGroups(Grouping grouping, Replicate replicate)
    {
        var (curves, finalSizes) = grouping.Of(replicate);
        for (int group = 0; group < curves.Length; group++)
        {
            Row(GroupTable(grouping.Name), replicate)
                .Text(grouping.NameOf(scenario.People, group))
                .Whole(GroupMean.PeopleIn(curves[group]))
                .Whole(finalSizes[group])
                .EndRow();
        }
    }

    private TableWriter GroupTable(string kind) =>
        tables.Table($"outcomes_by_{kind}", _ =>
            [ReplicateColumn, new(kind, ColumnType.Text), .. TableSet.Columns(ColumnType.Whole, "people", "final_size")]
        );
}
