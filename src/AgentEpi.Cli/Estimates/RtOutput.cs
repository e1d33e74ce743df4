using System.Text.Json.Nodes;
using AgentEpi.Estimates;
using AgentEpi.Observations;
using AgentEpi.Reports.Estimates;
using AgentEpi.Reports.Figures;
using AgentEpi.Tables.Writing;

namespace AgentEpi.Cli.Estimates;

/// <summary>A further column of the table of Rt.</summary>
internal sealed record RtColumn(string Name, Func<RtPoint, double> ValueOf);

internal sealed class RtOutput(RtAnalysis analysis, RtChoice method) : EstimateOutput
{
    private CaseSeries Series => analysis.Daily;

    private IReadOnlyList<RtColumn> Columns { get; } =
        analysis.Trends.Count == 0 ? method.Columns : [.. method.Columns, new("trend", analysis.TrendAt)];

    public override IEnumerable<string> Summary()
    {
        static string Describe(TrendLine line) => $"mean {Show(line.Mean)}, change per day {Show(line.Slope)}";
        foreach (var trend in analysis.Trends)
        {
            yield return $"From {Series.Label(trend.FirstDay)} to {Series.Label(trend.LastDay)}";
            yield return Row("Rt", Describe(trend.Rt));
            if (trend.Covariate is { } line)
            {
                yield return Row(analysis.Link!.Covariate.Name, Describe(line));
            }
        }

        if (analysis.Link is { } link)
        {
            yield return $"Rt against {link.Title}, on {link.Pairs.Count} days";
            yield return Row("Pearson correlation", Show(link.Pearson));
            yield return Row("Spearman correlation", Show(link.Spearman));
        }
    }

    public override IEnumerable<string> Table() =>
        analysis
            .Points.Select(point =>
                string.Join(
                    ',',
                    [Series.Label(point.Day), Cells(point.Rt), .. Columns.Select(column => Cell(column.ValueOf(point)))]
                )
            )
            .Prepend(string.Join(',', [Series.TimeTitle, "rt,low,high", .. Columns.Select(column => column.Name)]));

    public override FigureSheet Figure() => RtSheet.Of(analysis, method.Description);

    public override JsonObject Json()
    {
        var json = new JsonObject
        {
            ["name"] = Series.Name,
            ["method"] = method.Name,
            ["estimates"] = new JsonArray([.. analysis.Points.Select(PointJson)]),
            ["trends"] = new JsonArray([.. analysis.Trends.Select(TrendJson)]),
        };
        if (analysis.Link is { } link)
        {
            var covariate = new JsonObject
            {
                ["name"] = link.Covariate.Name,
                ["lag_days"] = link.LagDays,
                ["days"] = link.Pairs.Count,
            };
            Add(covariate, "pearson", link.Pearson);
            covariate["spearman"] = JsonText.Finite(link.Spearman);
            json["covariate"] = covariate;
        }

        return json;
    }

    private JsonObject PointJson(RtPoint point) =>
        new([
            new(Series.TimeTitle, Time(Series, point.Day)),
            new("rt", JsonText.Finite(point.Rt.Value)),
            new("low", JsonText.Finite(point.Rt.Low)),
            new("high", JsonText.Finite(point.Rt.High)),
            .. Columns.Select(column => KeyValuePair.Create(column.Name, JsonText.Finite(column.ValueOf(point)))),
        ]);

    private JsonObject TrendJson(PeriodTrend trend)
    {
        var json = new JsonObject
        {
            ["from"] = Time(Series, trend.FirstDay),
            ["to"] = Time(Series, trend.LastDay),
            ["mean"] = trend.Rt.Mean,
        };
        Add(json, "slope", trend.Rt.Slope);
        if (trend.Covariate is { } line)
        {
            json["covariate_mean"] = line.Mean;
            Add(json, "covariate_slope", line.Slope);
        }

        return json;
    }
}
