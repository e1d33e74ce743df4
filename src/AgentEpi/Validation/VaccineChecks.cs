using AgentEpi.Deterministic;
using AgentEpi.Scenarios;
using static AgentEpi.Validation.Measurement;
using static AgentEpi.Validation.ValidationRuns;

namespace AgentEpi.Validation;

/// <summary>How a vaccine protects and whom it reaches, against closed forms.</summary>
internal static class VaccineChecks
{
    public static Check[] All =>
        [
            new("interventions/leaky", "Leaky and all-or-nothing vaccines against the final-size equations", Leaky),
            new("interventions/ring", "A ring dose in a household of two against its closed form", Ring),
        ];

    private static IEnumerable<Measurement> Leaky(ValidationRuns agents)
    {
        foreach (var (protection, share) in new[] { ("leaky", 0.4266m), ("all_or_nothing", 0.3182m) })
        {
            string vaccine =
                "intervention = [{ type = 'vaccination', coverage = 0.6, efficacy = 0.7, "
                + $"protection = '{protection}' }}]";
            var endless = Reference($"days = 1_000\n{vaccine}").With("population.size", Limits.Agents);
            double finalShare = DeterministicTwin.Solve(endless).FinalSize / Limits.Agents;
            yield return ToDigits($"final size / N, {protection}, twin", share, finalShare);

            var beside = new TwinComparison(agents, Outbreak($"population.size = 500_000\n{vaccine}"));
            yield return beside.FinalSize() with
            {
                What = $"final size, {protection}, agents",
            };
        }
    }

    private static IEnumerable<Measurement> Ring(ValidationRuns agents)
    {
        var scenario = Scenario.Parse(
            """
            days = 12
            population.size = 2
            initial.infectious = 1
            disease.infectious = { mean = 10, distribution = 'fixed' }
            layer = [{ type = 'household', sizes = [0, 1], rate = 0.1 }]
            [[intervention]]
            type = 'isolation'
            probability = 1
            effectiveness = 0
            delay = { mean = 3, distribution = 'fixed' }
            [[intervention]]
            type = 'vaccination'
            ring = 'household'
            coverage = 1
            efficacy = 0.9
            delay = { mean = 2, distribution = 'fixed' }
            """
        );

        // The housemate is exposed for 5 days, and one in ten for 5 more.
        foreach (var (what, coverage, attack) in new[] { ("with the dose", 1, 0.4173m), ("without it", 0, 0.6321m) })
        {
            var sizes = agents.Run(scenario.With("intervention.1.coverage", coverage), 200_000, run => run.FinalSize);
            var infected = IndependentDraws.ShareOf(sizes, size => size == 2);
            yield return ByChance($"secondary attack, {what}", attack, infected);
        }
    }
}
