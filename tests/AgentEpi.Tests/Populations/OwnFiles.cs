using AgentEpi.Engine;
using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Tests.Populations;

/// <summary>Scenarios that read files written for one test.</summary>
internal static class OwnFiles
{
    /// <summary>A case is infectious for exactly one day, so a rate is also a number of contacts.</summary>
    public static Scenario Load(this Scratch scratch, string tables, string top = "") =>
        Scenario.Load(
            scratch.Write(
                "scenario.toml",
                $$"""
                days = 30
                initial.infectious = 1
                disease.infectious = { mean = 1, distribution = "fixed" }
                {{top}}
                {{tables}}
                """
            )
        );

    public static string Refusal(this Scratch scratch, string tables) =>
        Assert.Throws<BadInputException>(() => scratch.Load(tables)).Message;

    public static (double Mean, double Error) MeanAndError(
        this List<Replicate> outbreaks,
        Func<Replicate, double> valueOf
    )
    {
        double mean = outbreaks.Average(valueOf);
        return (
            mean,
            Math.Sqrt(outbreaks.Average(outbreak => Math.Pow(valueOf(outbreak) - mean, 2)) / (outbreaks.Count - 1))
        );
    }

    public static double R0(this Scenario scenario) => ContactRates.Of(scenario, new(scenario.People)).R0;
}
