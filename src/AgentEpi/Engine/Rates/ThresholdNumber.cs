using System.Runtime.CompilerServices;
using AgentEpi.Populations;
using AgentEpi.Populations.Branching;
using AgentEpi.Scenarios;
using static System.FormattableString;

namespace AgentEpi.Engine.Rates;

/// <summary>R0, and the number that decides whether outbreaks can take off where contacts repeat.</summary>
/// <param name="Value">The factor by which each early generation of cases exceeds the last.</param>
/// <param name="R0">The same if every contact found someone susceptible.</param>
/// <param name="IsApproximate">Whether neighbours share neighbours, or hubs matter, which it leaves out.</param>
internal sealed record ThresholdNumber(double Value, double R0, bool IsApproximate)
{
    private const int CasesDrawn = 100_000;

    private static readonly ConditionalWeakTable<Scenario, ThresholdNumber?> Known = [];

    /// <summary>Both numbers, for people to read.</summary>
    public string Text => Invariant($"R0 {Rounded(R0)}, threshold number {ValueText}");

    public string ValueText => (IsApproximate ? "about " : "") + Rounded(Value);

    /// <summary>Null unless R0 and the threshold number lie on different sides of 1.</summary>
    public string? Warning =>
        (R0 > 1) == (Value > 1)
            ? null
            : $"R0 is {Rounded(R0)}, but the threshold number is {ValueText}, so outbreaks "
                + (Value > 1 ? "can take off." : "stay small. R0 also counts contacts with people already infected.");

    /// <summary>
    /// Null where all layers are community layers, in which R0 is the threshold number; and where people have a
    /// susceptibility or infectiousness of their own, which the branching process does not follow.
    /// </summary>
    public static ThresholdNumber? Of(Scenario scenario) =>
        ContactRates.IsByGroups(scenario) || scenario.People.DifferInTransmission
            ? null
            : Known.GetValue(scenario, Find);

    /// <summary>
    /// The same with the twin's R0, which is that of everyone, unless the twin has its own for a target.
    /// </summary>
    public static ThresholdNumber? Of(Scenario scenario, double? twinR0) =>
        Of(scenario) is { } found && scenario.Disease.Target is null
            ? found with
            {
                R0 = twinR0 ?? found.R0,
            }
            : Of(scenario);

    public static double? ValueOf(Scenario scenario, double? r0) =>
        ContactRates.IsByGroups(scenario) ? r0 : Of(scenario)?.Value;

    private static string Rounded(double number) => Invariant($"{number:#,0.##}");

    private static ThresholdNumber? Find(Scenario scenario)
    {
        var disease = RateSearch.WithRate(scenario).Disease;
        try
        {
            var sample = new PopulationSample(scenario);
            var rates = sample.RatesOf(disease);
            return new(
                sample.ProcessAt(rates, CasesDrawn).ThresholdNumber(),
                rates.R0,
                PopulationSample.HasLoops(scenario)
            );
        }
        catch (BadInputException) when (PopulationSample.SizeFor(scenario) < scenario.People.Size)
        {
            // A layer so small that the sample missed it must not cost a finished run its results.
            return null;
        }
    }
}
