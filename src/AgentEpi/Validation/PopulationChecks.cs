using AgentEpi.Deterministic;
using AgentEpi.Engine;
using AgentEpi.Numerics;
using AgentEpi.Scenarios;
using static System.FormattableString;
using static AgentEpi.Validation.Measurement;
using static MathNet.Numerics.SpecialFunctions;

namespace AgentEpi.Validation;

/// <summary>Who meets whom.</summary>
internal static class PopulationChecks
{
    public const string ActivityClasses = """
        population.activity = [
          { share = 0.25, level = 0.5 }, { share = 0.5, level = 1 }, { share = 0.25, level = 2 },
        ]

        """;

    /// <summary>
    /// Made-up figures, not reciprocal, in which children meet the most people and the old the fewest.
    /// </summary>
    public const string AgeBands = """
        population.ages = [[0, 25], [20, 30], [40, 27], [65, 18]]
        population.contact_matrix = [[9, 3, 3, 0.5], [2, 6, 4, 0.7], [2, 3.5, 5, 1], [1, 1.5, 2, 2]]

        """;

    private const int HouseholdSize = 5;

    public static Check[] All =>
        [
            new("population/activity", "Activity of 1/2, 1 and 2 in shares of 1/4, 1/2 and 1/4, at R0 2.5", Activity),
            new("population/ages", "Attack rates by age against the twin, at 5,000,000 agents", agents =>
                new TwinComparison(
                    agents,
                    ValidationRuns.Outbreak($"{AgeBands}population.size = 5_000_000"),
                    4
                ).AttackRatesByAge()
            ),
            new("population/regions", "Regions, ages, two layers and local measures, against the twin", Regions),
            new(
                "population/households",
                "Final sizes in households of five against the exact distribution",
                Households
            ),
            new("population/network", "Final size on a random regular network against bond percolation", Network),
        ];

    private static IEnumerable<Measurement> Activity(ValidationRuns agents)
    {
        var scenario = ValidationRuns.Reference($"{ActivityClasses}days = 300");
        var endless = scenario.With("population.size", 1e9);
        var theory = ClosedForms.Of(endless);
        yield return ToDigits("herd immunity, classical", 0.600m, theory.HerdImmunity);
        yield return ToDigits("herd immunity, by the disease", 0.463m, theory.DiseaseInducedHerdImmunity);
        yield return ToDigits("attack rate, closed form", 0.7542m, theory.FinalShareWithActivity);
        yield return ToDigits(
            "attack rate, twin",
            0.7542m,
            DeterministicTwin.Solve(endless).FinalSize / endless.PopulationSize
        );

        // Agents are numbered class by class.
        (decimal Rate, int First, int Count)[] classes =
        [
            (0.5232m, 0, 250_000),
            (0.7727m, 250_000, 500_000),
            (0.9483m, 750_000, 250_000),
        ];
        double[] AttackRates(Replicate replicate) =>
            Array.ConvertAll(classes, group =>
                replicate.Tree.Count(record => record.Agent >= group.First && record.Agent < group.First + group.Count)
                / (double)group.Count
            );
        var ensemble = agents.Run(scenario, 8, AttackRates, withTree: true);
        foreach (var (index, (rate, _, _)) in classes.Index())
        {
            string label = Invariant($"attack rate at level {scenario.People.Activity[index].Level}");
            yield return ToDigits($"{label}, closed form", rate, theory.FinalShareByActivity[index]);
            yield return InTheLimit(
                $"{label}, agents",
                (double)rate,
                IndependentDraws.Of(ensemble.Select(rates => rates[index]))
            );
        }
    }

    private static Measurement[] Regions(ValidationRuns agents)
    {
        var beside = new TwinComparison(
            agents,
            ValidationRuns.Outbreak(
                AgeBands
                    + """
                    initial.region = 'north'
                    region = [
                      { name = 'north', size = 450_000 },
                      { name = 'middle', size = 250_000 },
                      { name = 'south', size = 300_000 },
                    ]
                    travel.matrix = [[0.93, 0.06, 0.01], [0.1, 0.8, 0.1], [0, 0.05, 0.95]]
                    layer = [
                      { type = 'community', name = 'day', share = 0.6 },
                      { type = 'community', name = 'evening', share = 0.4, contact_matrix = [
                        [1, 1, 0, 0], [1, 8, 2, 0], [0, 2, 3, 1], [0, 0, 1, 4],
                      ] },
                    ]
                    intervention = [
                      { type = 'contacts', day = 15, until = 60, factor = 0.4, layer = 'day', region = 'middle' },
                      { type = 'contacts', day = 25, factor = 0.6, region = 'south', ages = '40+' },
                    ]
                    """
            )
        );
        return [.. beside.Usual(), .. beside.Regions()];
    }

    private static IEnumerable<Measurement> Households(ValidationRuns agents)
    {
        var scenario = ValidationRuns
            .Reference(
                """
                initial.exposed = 200_000
                disease.infectious = { mean = 5, shape = 2 }
                layer = [{ type = 'household', sizes = [0, 0, 0, 0, 1], rate = 0.4 }, { type = 'community' }]
                """
            )
            .With("disease.beta", 0);

        // Housemates are numbered one after another. Only the homes that start with exactly one case are counted.
        static int[] FinalSizes(Replicate replicate) =>
            [
                .. replicate
                    .Tree.GroupBy(record => record.Agent / HouseholdSize)
                    .Where(home => home.Count(record => record.Infector is null) == 1)
                    .Select(home => home.Count()),
            ];
        int[] sizes = [.. agents.Run(scenario, 2, FinalSizes, withTree: true).SelectMany(found => found)];
        double[] exact = HouseholdFinalSizes(escapes: people =>
            Math.Pow(1 + (people * 0.4 / (HouseholdSize - 1) * 5 / 2), -2)
        );
        return exact.Select(
            (probability, others) =>
                ByChance(
                    Invariant($"P({others + 1})"),
                    probability,
                    IndependentDraws.ShareOf(sizes, size => size == others + 1)
                )
        );
    }

    /// <summary>
    /// The chance that one case leads to 0, 1, ... more, from the triangular equations of the general stochastic
    /// epidemic, given the chance that so many people all escape one case.
    /// </summary>
    private static double[] HouseholdFinalSizes(Func<int, double> escapes)
    {
        const int Others = HouseholdSize - 1;
        double[] chances = new double[HouseholdSize];
        for (int most = 0; most <= Others; most++)
        {
            double Weight(int more) =>
                Binomial(Others - more, most - more) / Math.Pow(escapes(Others - most), more + 1);
            double known = Enumerable.Range(0, most).Sum(more => chances[more] * Weight(more));
            chances[most] = (Binomial(Others, most) - known) / Weight(most);
        }

        return chances;
    }

    private static IEnumerable<Measurement> Network(ValidationRuns agents)
    {
        var scenario = Scenario.Parse(
            """
            days = 400
            population.size = 1_000_000
            initial.exposed = 10_000
            disease = { latent = 1, infectious = { mean = 5, distribution = 'fixed' } }
            layer = [{ type = 'network', model = 'regular', degree = 4, rate = 0.12 }]
            """
        );

        // With a fixed period, each edge transmits independently. A neighbour spares one if the edge or they escape.
        double open = 1 - Math.Exp(-0.12 * 5),
            unseeded = 0.99;
        double spared = Roots.Between(0, 1, chance => 1 - open + (open * unseeded * Math.Pow(chance, 3)) - chance);
        double expected = 1e6 * (1 - (unseeded * Math.Pow(spared, 4)));
        return [InTheLimit("final size", expected, agents.FinalSizes(scenario, 10))];
    }
}
