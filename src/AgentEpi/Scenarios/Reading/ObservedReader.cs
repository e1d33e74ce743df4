namespace AgentEpi.Scenarios.Reading;

/// <summary>Reads one <c>[[observed]]</c> table.</summary>
internal static class ObservedReader
{
    public static IEnumerable<ObservedSeries> Read(Section observed, Scenario scenario)
    {
        var columns = SeriesColumns.Of(scenario);
        observed.Require("series", "Name the column that the counts measure, such as \"I\".");
        int? column = observed.Choice("series", [.. columns.Select(series => series.ColumnName())]);
        string label = observed.Text("label")?.Value ?? "Observed";
        var points = ScenarioReader.ReadDailyValues(observed, "first_day", NumberBounds.Amount);
        return column is int found && points is not null ? [new(columns[found], label, points)] : [];
    }
}
