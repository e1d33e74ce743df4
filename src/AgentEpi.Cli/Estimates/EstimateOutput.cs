using System.Text.Json.Nodes;
using AgentEpi.Estimates;
using AgentEpi.Observations;
using AgentEpi.Reports.Figures;
using AgentEpi.Tables.Writing;

namespace AgentEpi.Cli.Estimates;

/// <summary>What a command found, in each form that a user can ask for.</summary>
internal abstract class EstimateOutput
{
    /// <summary>Lines for a person to read.</summary>
    public abstract IEnumerable<string> Summary();

    /// <summary>Lines of CSV, from the header on.</summary>
    public abstract IEnumerable<string> Table();

    public abstract JsonObject Json();

    public abstract FigureSheet Figure();

    protected static void Add(JsonObject json, string name, Estimate estimate)
    {
        json[name] = JsonText.Finite(estimate.Value);
        json[$"{name}_low"] = JsonText.Finite(estimate.Low);
        json[$"{name}_high"] = JsonText.Finite(estimate.High);
    }

    /// <summary>A day as JSON: the date as text, or the number.</summary>
    protected static JsonNode Time(CaseSeries series, int day) => series.HasDates ? series.Label(day) : day;

    /// <summary>Seven significant digits, for a table.</summary>
    protected static string Cell(double value) => Math.Abs(value) is >= 1e7 and < 1e15 ? $"{value:0}" : $"{value:G7}";

    protected static string Cells(Estimate estimate) =>
        $"{Cell(estimate.Value)},{Cell(estimate.Low)},{Cell(estimate.High)}";

    /// <summary>Four significant digits, for a person.</summary>
    protected static string Show(double value) =>
        Math.Abs(value) switch
        {
            double.PositiveInfinity => "infinity",
            >= 1000 and < 1e15 => $"{value:N0}",
            _ => $"{value:G4}",
        };

    protected static string Show(Estimate estimate) =>
        $"{Show(estimate.Value)} (95% interval {Show(estimate.Low)} to {Show(estimate.High)})";

    protected static string Row(string label, string text) => $"  {label,-22} {text}";
}
