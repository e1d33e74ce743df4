using AgentEpi.Engine;
using AgentEpi.Ensembles.Trees;
using AgentEpi.Scenarios;
using AgentEpi.Tables.Writing;

namespace AgentEpi.Results.Tabulation;

/// <summary>Writes who infected whom in one scenario.</summary>
internal sealed class TreeTable(TableSet tables, int member)
{
    private readonly Scenario scenario = tables.Scenarios[member];
    private readonly bool hasStages = tables.Scenarios.Any(scenario => scenario.Disease.Course.IsWrittenOut);

    public void Add(Replicate replicate)
    {
        var table = tables.Table("tree", set =>
            [
                .. set.CaseColumns,
                .. TableSet.Columns(
                    ColumnType.Number,
                    hasStages ? ["time", "onset", "infectious", "end"] : ["time", "onset", "end"]
                ),
                new("layer", ColumnType.Text),
                new("variant", ColumnType.Whole),
            ]
        );
        foreach (var history in CaseHistory.AllIn(replicate, scenario.ForReplicate(replicate.Index)))
        {
            var record = history.Record;
            tables.CaseRow(table, member, replicate.Index, record).Number(record.Day).Number(history.OnsetDay);
            bool isEverInfectious = history.IsEverInfectious;
            if (hasStages)
            {
                table.Number(isEverInfectious ? record.InfectiousDay : double.NaN);
            }

            table.Number(isEverInfectious ? record.EndDay : double.NaN);
            (record.Layer is int layer ? table.Text(scenario.Layers[layer].Name) : table.Missing())
                .Whole(record.IsVariant ? 1 : 0)
                .EndRow();
        }
    }
}
