using System.Text.Json.Nodes;
using AgentEpi.Estimates;
using AgentEpi.Reports.Estimates;
using AgentEpi.Reports.Figures;

namespace AgentEpi.Cli.Estimates;

internal sealed class OffspringOutput(OffspringFit fit) : EstimateOutput
{
    private const double MostTransmission = 0.8;

    private double ShareInfectingNobody => fit.CasesByOffspring[0] / (double)fit.Cases;

    private double ShareBehindMost => fit.ShareOfCasesBehind(MostTransmission);

    public override IEnumerable<string> Summary() =>
        [
            $"Offspring of {fit.Cases:N0} cases, as a negative binomial",
            Row("Mean", Show(fit.Mean)),
            Row("Dispersion k", Show(fit.Dispersion)),
            Row(
                "Infect nobody",
                $"{100 * ShareInfectingNobody:0.0}% of cases ({100 * fit.Probability(0):0.0}% in the fit)"
            ),
            Row("80% of transmission", $"comes from {100 * ShareBehindMost:0.0}% of cases"),
        ];

    public override IEnumerable<string> Table() =>
        fit
            .CasesByOffspring.Select(
                (cases, offspring) => $"{offspring},{cases},{Cell(fit.Cases * fit.Probability(offspring))}"
            )
            .Prepend("offspring,cases,fitted");

    public override FigureSheet Figure() => EstimateSheets.Offspring(fit);

    public override JsonObject Json()
    {
        var json = new JsonObject { ["cases"] = fit.Cases };
        Add(json, "mean", fit.Mean);
        Add(json, "k", fit.Dispersion);
        json["share_infecting_nobody"] = ShareInfectingNobody;
        json["share_behind_80_percent"] = ShareBehindMost;
        return json;
    }
}
