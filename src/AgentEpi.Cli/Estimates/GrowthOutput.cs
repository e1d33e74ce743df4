using System.Text.Json.Nodes;
using AgentEpi.Estimates;
using AgentEpi.Observations;
using AgentEpi.Reports.Estimates;
using AgentEpi.Reports.Figures;
using AgentEpi.Tables.Writing;

namespace AgentEpi.Cli.Estimates;

internal sealed class GrowthOutput(GrowthFit fit, Estimate? r0, int daysAhead) : EstimateOutput
{
    private CaseSeries Series => fit.Series;

    private int Horizon => Series.Days[^1] + daysAhead;

    public override IEnumerable<string> Summary()
    {
        yield return $"Growth of {Series.Name}: {Series.Days.Length} values, {When(Series.Days[0])} to "
            + $"{When(Series.Days[^1])}";
        yield return Row("Daily factor", Show(fit.DailyFactor));
        yield return Row("Growth rate per day", Show(fit.RatePerDay));
        yield return fit.RatePerDay.Value >= 0
            ? Row("Days to double", Show(fit.DoublingDays))
            : Row("Days to halve", Show(fit.HalvingDays));
        if (r0 is { } reproduction)
        {
            yield return Row("R0", Show(reproduction));
        }

        yield return Row("R squared (log scale)", Show(fit.RSquared));
        if (daysAhead > 0)
        {
            yield return $"On {When(Horizon)}, if nothing changes";
            yield return Row("Along the line", Show(fit.At(Horizon)));
            yield return Row("From the last value", Show(fit.FromLastValue(Horizon)));
        }
    }

    public override IEnumerable<string> Table() =>
        Series
            .Days.Select((day, index) => $"{Series.Label(day)},{Series.Values[index]:G15},{Cells(fit.Fitted(index))}")
            .Concat(
                Enumerable
                    .Range(Series.Days[^1] + 1, daysAhead)
                    .Select(day => $"{Series.Label(day)},,{Cells(fit.At(day))}")
            )
            .Prepend($"{Series.TimeTitle},observed,fitted,low,high");

    public override FigureSheet Figure() => EstimateSheets.Growth(fit, daysAhead);

    public override JsonObject Json()
    {
        var json = new JsonObject
        {
            ["name"] = Series.Name,
            ["from"] = Time(Series, Series.Days[0]),
            ["to"] = Time(Series, Series.Days[^1]),
            ["points"] = Series.Days.Length,
            ["r_squared"] = fit.RSquared,
        };
        Add(json, "daily_factor", fit.DailyFactor);
        Add(json, "growth_rate", fit.RatePerDay);
        Add(json, "doubling_days", fit.DoublingDays);
        Add(json, "halving_days", fit.HalvingDays);
        if (r0 is { } reproduction)
        {
            Add(json, "r0", reproduction);
        }

        if (daysAhead > 0)
        {
            var projection = new JsonObject { [Series.TimeTitle] = Time(Series, Horizon) };
            Add(projection, "value", fit.At(Horizon));
            projection["from_last_value"] = JsonText.Finite(fit.FromLastValue(Horizon));
            json["projection"] = projection;
        }

        return json;
    }

    private string When(int day) => Series.HasDates ? Series.Label(day) : $"day {day}";
}
