using AgentEpi.Ensembles;
using AgentEpi.Scenarios;
using AgentEpi.Tables.Writing;

namespace AgentEpi.Results.Tabulation;

/// <summary>Writes the tables that answer a comparison or a sweep.</summary>
internal static class StudyTables
{
    public static void Add(TableSet tables, Comparison comparison)
    {
        int MemberOf(Scenario scenario) =>
            tables.Scenarios.Index().First(each => each.Item.Name == scenario.Name).Index;
        foreach (var difference in comparison.Differences)
        {
            Add(tables, MemberOf(difference.Scenario), difference);
        }

        foreach (var cost in comparison.Costs)
        {
            Add(tables, MemberOf(cost.Difference.Scenario), cost);
        }

        foreach (var ranking in comparison.HasUncertainParameters ? comparison.Rankings : [])
        {
            var table = tables.Table("best", _ =>
                [
                    new("outcome", ColumnType.Text),
                    .. TableSet.Columns(ColumnType.Number, "probability_best", "probability_best_on_average"),
                ]
            );
            tables
                .Row(table, MemberOf(ranking.Scenario))
                .Text(ranking.Outcome.ColumnName)
                .Number(ranking.ProbabilityBest)
                .Number(ranking.ProbabilityBestOnAverage)
                .EndRow();
        }
    }

    /// <summary>What uncertain keys add to a difference, under the names that tables and run.json share.</summary>
    public static (string Name, double Value)[] UncertaintyOf(PairedDifference difference) =>
        [
            ("parameters_low", difference.ParameterRange.Low),
            ("parameters_high", difference.ParameterRange.High),
            ("pairs_low", difference.PairRange.Low),
            ("pairs_high", difference.PairRange.High),
            ("share_of_chance", difference.ShareOfChance),
        ];

    private static void Add(TableSet tables, int member, PairedDifference difference)
    {
        var further = tables.UncertainKeys.Length > 0 ? UncertaintyOf(difference) : [];
        var table = tables.Table("comparison", _ =>
            [
                .. TableSet.Columns(ColumnType.Text, "baseline", "outcome"),
                new("pairs", ColumnType.Whole),
                .. TableSet.Columns(
                    ColumnType.Number,
                    "baseline_mean",
                    "mean",
                    "averted",
                    "low",
                    "high",
                    "share_averted",
                    "share_of_pairs_lower",
                    "variance_reduction"
                ),
                .. further.Select(column => new Column(column.Name, ColumnType.Number)),
            ]
        );
        tables
            .Row(table, member)
            .Text(tables.Scenarios[0].Name)
            .Text(difference.Outcome.ColumnName)
            .Whole(difference.Pairs)
            .Number(difference.BaselineMean)
            .Number(difference.Mean)
            .Number(difference.Averted)
            .Number(difference.Low)
            .Number(difference.High)
            .Number(difference.ShareAverted)
            .Number(difference.ShareOfPairsLower)
            .Number(difference.VarianceReduction);
        further.Aggregate(table, (row, column) => row.Number(column.Value)).EndRow();
    }

    private static void Add(TableSet tables, int member, PairedCost cost)
    {
        var table = tables.Table("costs", _ =>
            [
                .. TableSet.Columns(ColumnType.Text, "baseline", "cost"),
                new("pairs", ColumnType.Whole),
                .. TableSet.Columns(
                    ColumnType.Number,
                    "extra",
                    "infections_averted",
                    "per_infection_averted",
                    "low",
                    "high"
                ),
            ]
        );
        tables
            .Row(table, member)
            .Text(tables.Scenarios[0].Name)
            .Text(cost.Difference.Outcome.ColumnName)
            .Whole(cost.Difference.Pairs)
            .Number(cost.Extra)
            .Number(cost.InfectionsAverted)
            .Number(cost.PerInfectionAverted)
            .Number(cost.Interval.Low)
            .Number(cost.Interval.High)
            .EndRow();
    }

    /// <summary>A row for each outcome of the point.</summary>
    public static void Add(TableSet tables, int member, SweepPoint point)
    {
        var table = tables.Table("sweep", _ =>
            [
                new("outcome", ColumnType.Text),
                new("runs", ColumnType.Whole),
                .. TableSet.Columns(
                    ColumnType.Number,
                    "share_died_out_early",
                    "mean",
                    "sd",
                    "q025",
                    "q25",
                    "median",
                    "q75",
                    "q975",
                    "twin",
                    "daily_model"
                ),
            ]
        );
        foreach (var (outcome, values) in point.Outcomes)
        {
            tables
                .Row(table, member)
                .Text(outcome.ColumnName)
                .Whole(point.Replicates)
                .Number(point.ShareDiedOutEarly)
                .Number(values.Mean)
                .Number(values.StandardDeviation)
                .Number(values.Q025)
                .Number(values.Q25)
                .Number(values.Median)
                .Number(values.Q75)
                .Number(values.Q975)
                .Number(point.Twin.GetValueOrDefault(outcome, double.NaN))
                .Number(point.DailyModel.GetValueOrDefault(outcome, double.NaN))
                .EndRow();
        }
    }
}
