using AgentEpi.Deterministic;
using AgentEpi.Engine;
using AgentEpi.Scenarios;
using static System.FormattableString;
using static AgentEpi.Validation.Measurement;

namespace AgentEpi.Validation;

/// <summary>What no deterministic curve shows: offspring, extinction and small outbreaks.</summary>
internal static class ChanceChecks
{
    /// <summary>
    /// With this latent period, the people whom the initial cases infect never infect anyone in turn.
    /// </summary>
    public const string OneGeneration =
        "initial.exposed = 0\ndisease.latent = { mean = 1_000, distribution = 'fixed' }\n";

    public static Check[] All =>
        [
            new("chance/offspring", "Offspring at R0 2.5 against the negative binomial", Offspring),
            new("chance/extinction", "Extinction from one case at R0 2.5 against branching theory", Extinction),
            new("chance/small-outbreaks", "Final sizes among 20 people against the exact Markov chain", SmallOutbreaks),
            new("chance/boarding-school", "The boarding school against the exact stochastic model", BoardingSchool),
        ];

    /// <summary>How many people each case of one generation infected. The initial cases are generation 0.</summary>
    public static int[] OffspringIn(ValidationRuns agents, Scenario scenario, int replicates, int generation) =>
        [
            .. agents
                .Run(scenario, replicates, replicate => OffspringOf(replicate, generation), withTree: true)
                .SelectMany(counts => counts),
        ];

    private static int[] OffspringOf(Replicate replicate, int generation)
    {
        var generations = new Dictionary<int, int>();
        var offspring = new Dictionary<int, int>();
        foreach (var record in replicate.Tree)
        {
            int own = generations[record.Agent] = record.Infector is int infector ? generations[infector] + 1 : 0;
            if (own == generation)
            {
                offspring[record.Agent] = 0;
            }
            else if (own == generation + 1)
            {
                offspring[record.Infector!.Value]++;
            }
        }

        return [.. offspring.Values];
    }

    private static IEnumerable<Measurement> Offspring(ValidationRuns agents)
    {
        // So few cases in each replicate that 999 contacts in 1,000 find someone susceptible.
        var scenario = ValidationRuns.Reference(
            $"{OneGeneration}days = 70\npopulation.size = 200_000\ninitial.infectious = 100"
        );
        int[] Counts(Scenario of, int replicates) => OffspringIn(agents, of, replicates, generation: 0);

        int[] spread = Counts(scenario.With("disease.dispersion", 0.16), 2_000),
            plain = Counts(scenario, 1_000);
        decimal[] probabilities = [0.6378m, 0.0959m, 0.0523m, 0.0354m];
        yield return ByChance("k 0.16, mean", 2.5, IndependentDraws.Of(spread.Select(count => (double)count)));
        foreach (var (offspring, probability) in probabilities.Index())
        {
            yield return ByChance(
                Invariant($"k 0.16, P({offspring})"),
                probability,
                IndependentDraws.ShareOf(spread, count => count == offspring)
            );
        }

        yield return ByChance("geometric, mean", 2.5, IndependentDraws.Of(plain.Select(count => (double)count)));
        yield return ByChance("geometric, P(0)", 1 / 3.5, IndependentDraws.ShareOf(plain, count => count == 0));
    }

    private static IEnumerable<Measurement> Extinction(ValidationRuns agents)
    {
        (string Label, decimal Probability, string Disease)[] cases =
        [
            ("k 0.1", 0.8607m, "dispersion = 0.1, infectious = { mean = 5, distribution = 'fixed' }"),
            ("k 0.16", 0.7945m, "dispersion = 0.16"),
            ("k 0.5", 0.5583m, "dispersion = 0.5, infectious = { mean = 5, distribution = 'gamma', shape = 4 }"),
            ("k 1", 0.4000m, "infectious = 5"),
            ("Poisson", 0.1074m, "infectious = { mean = 5, distribution = 'fixed' }"),
        ];
        foreach (var (label, probability, disease) in cases)
        {
            var scenario = ValidationRuns.Reference(
                $"population.size = 1_000\ninitial.exposed = 1\ndisease = {{ {disease} }}"
            );
            var sizes = agents.Run(scenario, 20_000, replicate => replicate.FinalSize);
            yield return ToDigits($"{label}, closed form", probability, ClosedForms.Of(scenario).ExtinctionFromOneCase);
            yield return ByChance($"{label}, agents", probability, IndependentDraws.ShareOf(sizes, size => size < 200));
        }
    }

    private static IEnumerable<Measurement> SmallOutbreaks(ValidationRuns agents)
    {
        var scenario = ValidationRuns.Reference(
            "days = 30\npopulation.size = 20\ninitial.exposed = 1\ndisease = { r0 = 2, latent = 0, infectious = 1 }"
        );
        var sizes = agents.Run(scenario, 200_000, replicate => (double)replicate.FinalSize);
        (int, decimal)[] exact = [(1, 0.3333m), (2, 0.0796m), (10, 0.0146m), (19, 0.0752m), (20, 0.0529m)];
        foreach (var (size, probability) in exact)
        {
            yield return ByChance(
                Invariant($"P({size})"),
                probability,
                IndependentDraws.ShareOf(sizes, found => found == size)
            );
        }

        yield return ByChance("mean", 8.6073m, IndependentDraws.Of(sizes));
    }

    private static IEnumerable<Measurement> BoardingSchool(ValidationRuns agents)
    {
        const int Replicates = 40_000,
            ReferenceRuns = 100_000;
        var scenario = Scenario.Load("boarding-school");
        var runs = agents.Run(scenario, Replicates, replicate =>
            (replicate.FinalSize, InBed: replicate.Curves[Series.Infectious][..11].ToArray())
        );

        foreach (var (day, mean) in new[] { (2, 11.03m), (4, 78.3m), (6, 181.0m), (8, 163.2m), (10, 95.7m) })
        {
            var inBed = IndependentDraws.Of(runs.Select(run => run.InBed[day]));
            double error = inBed.StandardDeviation / Math.Sqrt(ReferenceRuns);
            yield return AgainstSimulation(Invariant($"mean I on day {day}"), mean, error, inBed);
        }

        var minor = IndependentDraws.ShareOf(runs, run => run.FinalSize < scenario.PopulationSize / 10.0);
        yield return AgainstShareOfRuns("share that infects under a tenth", 0.265m, ReferenceRuns, minor);
    }
}
