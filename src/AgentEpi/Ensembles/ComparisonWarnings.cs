using System.Globalization;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Documents;

namespace AgentEpi.Ensembles;

/// <summary>Differences between compared scenarios that their author may not mean, or may mean and not get.</summary>
internal static class ComparisonWarnings
{
    /// <summary>Sentences that lack only their subject, the other scenario.</summary>
    public static IEnumerable<string> Of(
        (Scenario Given, Scenario Run) baseline,
        (Scenario Given, Scenario Run) other,
        ParameterDraws? draws
    )
    {
        if ((other.Given.Seed, other.Given.Replicates) != (baseline.Given.Seed, baseline.Given.Replicates))
        {
            yield return "takes the baseline's seed and number of replicates, so that their outbreaks pair up.";
        }

        if (ExtentOf(other.Given) != ExtentOf(baseline.Given))
        {
            yield return $"covers {ExtentOf(other.Given)}, and the baseline {ExtentOf(baseline.Given)}. "
                + "The difference counts in what it averts.";
        }

        foreach (
            string key in draws?.Keys.Where(key => ValueOf(baseline.Given, key) != ValueOf(other.Given, key)) ?? []
        )
        {
            yield return $"differs from the baseline in {key}, but the draws replace that key in both. "
                + "To keep the difference, make it an intervention.";
        }

        var (own, usual) = (Beliefs(other.Run), Beliefs(baseline.Run));
        foreach (string key in own.Keys.Union(usual.Keys))
        {
            // A key of a measure that only one of them takes is theirs alone.
            var (certain, isShared) = (
                own.ContainsKey(key) ? baseline.Run : other.Run,
                own.ContainsKey(key) && usual.ContainsKey(key)
            );
            if (
                isShared
                    ? own[key] != usual[key]
                    : !key.StartsWith("intervention", StringComparison.Ordinal) || ValueOf(certain, key) is not null
            )
            {
                yield return $"has {key} {own.GetValueOrDefault(key, "fixed")}, and the baseline has it "
                    + $"{usual.GetValueOrDefault(key, "fixed")}. The difference counts in what it averts.";
            }
        }
    }

    private static Dictionary<string, string> Beliefs(Scenario scenario) =>
        (scenario.Uncertain?.Keys ?? []).ToDictionary(key => key.Key, key => key.Description);

    private static double? ValueOf(Scenario scenario, string key) =>
        (DocumentEdits.Get(scenario.Document, key) as NumberNode)?.Value;

    private static string ExtentOf(Scenario scenario) =>
        FormattableString.Invariant($"{scenario.PopulationSize:N0} people for {scenario.Days:N0} days")
        + scenario.StartDate?.ToString("' from 'yyyy-MM-dd", CultureInfo.InvariantCulture);
}
