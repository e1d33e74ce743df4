using System.Text.Json.Nodes;
using AgentEpi.Observations;
using AgentEpi.Reports.Estimates;
using AgentEpi.Reports.Figures;

namespace AgentEpi.Cli.Estimates;

internal sealed class SeriesOutput(CaseSeries series) : EstimateOutput
{
    public override IEnumerable<string> Summary() => [];

    public override IEnumerable<string> Table() =>
        series
            .Days.Zip(series.Values, (day, value) => $"{series.Label(day)},{value:G15}")
            .Prepend($"{series.TimeTitle},value");

    public override FigureSheet Figure() => EstimateSheets.Series(series);

    public override JsonObject Json() =>
        new() { ["name"] = series.Name, ["values"] = new JsonArray([.. series.Days.Select(ValueJson)]) };

    private JsonObject ValueJson(int day, int index)
    {
        var json = new JsonObject { [series.TimeTitle] = Time(series, day), ["value"] = series.Values[index] };
        if (series.Periods?[index] is { } period)
        {
            (json["from"], json["to"]) = (Time(series, period.First), Time(series, period.Last));
        }

        return json;
    }
}
