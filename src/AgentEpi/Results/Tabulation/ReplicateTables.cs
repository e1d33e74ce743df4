using AgentEpi.Engine;
using AgentEpi.Ensembles;
using AgentEpi.Scenarios;
using AgentEpi.Tables.Writing;

namespace AgentEpi.Results.Tabulation;

/// <summary>Writes the tables that have rows for every replicate of one scenario.</summary>
internal sealed class ReplicateTables(TableSet tables, int member, bool withTree)
{
    private static readonly Column ReplicateColumn = new("replicate", ColumnType.Whole);

    private readonly Scenario scenario = tables.Scenarios[member];
    private readonly Outcome[] outcomes = Outcome.In(tables.Scenarios[member]);
    private readonly long majorSize = EarlyExtinction.MajorSize(tables.Scenarios[member]);
    private readonly bool hasIds = withTree && tables.Scenarios.Any(scenario => scenario.People.Ids is not null);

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
            AddGroups("age", replicate, replicate.ByAge, replicate.FinalSizeByAge, age =>
                scenario.People.Ages[age].Label
            );
            AddGroups("region", replicate, replicate.ByRegion, replicate.FinalSizeByRegion, region =>
                scenario.People.Regions[region].Name
            );
        }

        if (withTree)
        {
            AddTree(replicate);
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
            TableSet.Columns(
                ColumnType.Whole,
                ["replicate", .. set.Outcomes.Select(outcome => outcome.ColumnName), "died_out_early"]
            )
        );
        Row(table, replicate);
        foreach (var outcome in tables.Outcomes)
        {
            _ =
                outcome == Outcome.Infections || outcomes.Contains(outcome)
                    ? table.Whole(outcome.Of(scenario, replicate))
                    : table.Missing();
        }

        table.Whole(EarlyExtinction.Befell(replicate, majorSize) ? 1 : 0).EndRow();
    }

    private void AddGroups(
        string kind,
        Replicate replicate,
        Curves[] curves,
        long[] finalSizes,
        Func<int, string> nameOf
    )
    {
        for (int group = 0; group < curves.Length; group++)
        {
            Row(GroupTable(kind), replicate)
                .Text(nameOf(group))
                .Whole(GroupMean.PeopleIn(curves[group]))
                .Whole(finalSizes[group])
                .EndRow();
        }
    }

    private TableWriter GroupTable(string kind) =>
        tables.Table($"outcomes_by_{kind}", _ =>
            [ReplicateColumn, new(kind, ColumnType.Text), .. TableSet.Columns(ColumnType.Whole, "people", "final_size")]
        );

    private void AddTree(Replicate replicate)
    {
        var table = tables.Table("tree", _ =>
            [
                ReplicateColumn,
                .. TableSet.Columns(hasIds ? ColumnType.Text : ColumnType.Whole, "agent", "infector"),
                .. TableSet.Columns(ColumnType.Number, "time", "onset", "end"),
                new("layer", ColumnType.Text),
                new("variant", ColumnType.Whole),
            ]
        );
        foreach (ref readonly var record in replicate.Tree.AsSpan())
        {
            if (record.IsInfection)
            {
                Agent(Agent(Row(table, replicate), record.Agent), record.Infector)
                    .Number(record.Day)
                    .Number(record.InfectiousDay)
                    .Number(record.EndDay);
                (record.Layer is int layer ? table.Text(scenario.Layers[layer].Name) : table.Missing())
                    .Whole(record.IsVariant ? 1 : 0)
                    .EndRow();
            }
        }
    }

    private TableWriter Agent(TableWriter table, int? agent) =>
        agent is not int known ? table.Missing()
        : hasIds ? table.Text(scenario.People.NameOf(known))
        : table.Whole(known);
}
