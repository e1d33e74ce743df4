using AgentEpi.Ensembles;
using AgentEpi.Ensembles.Trees;
using AgentEpi.Scenarios;
using AgentEpi.Tables.Writing;

namespace AgentEpi.Results.Tabulation;

/// <summary>Writes the tables that sum up one scenario's ensemble, and its deterministic curves.</summary>
internal static class EnsembleTables
{
    public static void Add(TableSet tables, int member, Ensemble ensemble)
    {
        if (tables.Choice.Keeps(TableKinds.Summary))
        {
            AddSummary(tables, "summary", member, ensemble.Summary);
            if (ensemble.MajorOutbreaks is { } major && (ensemble.ShareDiedOutEarly > 0 || tables.Scenarios.Count > 1))
            {
                AddSummary(tables, "summary_major", member, major);
            }
        }

        if (tables.Choice.Keeps(TableKinds.Deterministic))
        {
            AddCurves(tables, "deterministic", member, ensemble.Twin?.Curves);
            AddCurves(tables, "daily", member, ensemble.DailyModel);
        }

        if (tables.Choice.Keeps(TableKinds.Groups))
        {
            Array.ForEach(Grouping.All, by => AddGroups(tables, by.Name, member, ensemble.Groups[by]));
        }

        if (ensemble.Trees is { } trees)
        {
            AddTransmission(tables, member, trees.Daily, ensemble.Summary.Replicates);
        }
    }

    private static void AddSummary(TableSet tables, string name, int member, EnsembleSummary summary)
    {
        var table = tables.Table(name, set =>
            [
                .. set.DayColumns,
                new("series", ColumnType.Text),
                .. TableSet.Columns(ColumnType.Number, "mean", "q025", "q25", "median", "q75", "q975"),
            ]
        );
        var columns = SeriesColumns.Of(tables.Scenarios[member]);
        for (int day = 0; day <= summary.Mean.Days; day++)
        {
            foreach (var series in columns)
            {
                tables
                    .Day(tables.Row(table, member), member, day)
                    .Text(series.ColumnName())
                    .Number(summary.Mean[series][day]);
                foreach (var quantile in summary.Quantiles)
                {
                    table.Number(quantile[series][day]);
                }

                table.EndRow();
            }
        }
    }

    private static void AddCurves(TableSet tables, string name, int member, Curves? curves)
    {
        for (int day = 0; day <= curves?.Days; day++)
        {
            var table = tables.Table(name, set => [.. set.DayColumns, .. set.SeriesColumnsAs(ColumnType.Number)]);
            tables.EndWithDay(tables.Row(table, member), member, curves, day, areWhole: false);
        }
    }

    /// <summary>
    /// Long, with a row for each measure, since layers have the user's names and differ between scenarios.
    /// </summary>
    private static void AddTransmission(TableSet tables, int member, DailyTransmission daily, int replicates)
    {
        var table = tables.Table("transmission", set =>
            [
                .. set.DayColumns,
                .. TableSet.Columns(ColumnType.Text, "measure", "layer"),
                new("value", ColumnType.Number),
            ]
        );
        var (layers, caseRt, instantaneousRt) = (
            tables.Scenarios[member].Layers,
            daily.CaseRt(),
            daily.InstantaneousRt()
        );
        for (int day = 0; day < caseRt.Length; day++)
        {
            TableWriter Row(string measure) => tables.Day(tables.Row(table, member), member, day).Text(measure);
            Row("case_rt").Missing().Number(caseRt[day]).EndRow();
            Row("instantaneous_rt").Missing().Number(instantaneousRt[day]).EndRow();
            for (int layer = 0; layer < layers.Count; layer++)
            {
                Row("infections")
                    .Text(layers[layer].Name)
                    .Number(daily.InfectionsByLayer[layer][day] / (double)replicates)
                    .EndRow();
            }
        }
    }

    private static void AddGroups(TableSet tables, string kind, int member, IReadOnlyList<GroupMean> groups)
    {
        foreach (var group in groups)
        {
            var table = tables.Table($"by_{kind}", set =>
                [new(kind, ColumnType.Text), .. set.DayColumns, .. set.SeriesColumnsAs(ColumnType.Number)]
            );
            for (int day = 0; day <= group.Mean.Days; day++)
            {
                tables.EndWithDay(tables.Row(table, member).Text(group.Name), member, group.Mean, day, areWhole: false);
            }
        }
    }
}
