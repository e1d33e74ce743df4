using System.Runtime.CompilerServices;
using AgentEpi.Numerics;
using AgentEpi.Populations;
using AgentEpi.Populations.Branching;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Documents;
using AgentEpi.Scenarios.Reading;
using static System.FormattableString;

namespace AgentEpi.Engine.Rates;

/// <summary>Finds the beta that gives a scenario its realised R0 or doubling time, the same on every machine.</summary>
internal sealed class RateSearch
{
    private const int CasesInGroups = 200_000,
        CasesMeasured = 30_000,
        CasesOfPilot = 2_000;

    /// <summary>Any other key may change the rate, so a key added later is safe by default.</summary>
    private static readonly string[] Unrelated =
    [
        "name",
        "description",
        "days",
        "replicates",
        "intervention",
        "variant",
        "observed",
        "output",
    ];

    /// <summary>The last search of each scenario file, for the next point of a sweep or fit.</summary>
    private static readonly ConditionalWeakTable<FileCache, Tuple<string, RateSearch>> Last = [];

    /// <summary>The searches to make in turn, each from the answer of the one before.</summary>
    private readonly RateGrid[] grids;

    private RateSearch(Scenario scenario, SpreadTarget target)
    {
        if (target.IsDoublingTime && scenario.People.DifferInTransmission)
        {
            const string Cause =
                "no rate is found for it where people have a susceptibility or infectiousness of their own";
            throw Unreachable(target, $"{Cause}. Give r0 or realised_r0");
        }

        if (!target.IsDoublingTime && !GrowsSteadily(scenario))
        {
            var early = new EarlyOffspring(scenario);
            grids =
            [
                new(beta => early.RealisedR0(beta, CasesOfPilot)),
                new(beta => early.RealisedR0(beta, CasesMeasured)),
            ];
            return;
        }

        var sample = new PopulationSample(scenario);
        BranchingProcess At(double beta) =>
            sample.ProcessAt(sample.RatesOf(scenario.Disease.WithBeta(beta)), CasesInGroups);
        grids =
        [
            new(beta => target.IsDoublingTime ? At(beta).FactorOver(GrowthPerDay(target)) : At(beta).RealisedR0()),
        ];
    }

    /// <summary>The scenario with a beta in place of its target, if it has one.</summary>
    /// <exception cref="BadInputException">No beta reaches the target.</exception>
    public static Scenario WithRate(Scenario scenario) =>
        scenario.Disease.Target is { } target
            ? scenario with
            {
                Disease = scenario.Disease.WithBeta(For(scenario, target).Beta(scenario, target)),
            }
            : scenario;

    /// <summary>
    /// The same for the twin. A homogeneous stand-in gets the R0 at which it meets the target itself, so that fitting
    /// the key to data gives the data's own figure.
    /// </summary>
    public static Scenario ForTwin(Scenario scenario)
    {
        if (scenario.Disease.Target is not { } target || ContactRates.IsByGroups(scenario))
        {
            return WithRate(scenario);
        }

        if (scenario.Layers.Any(layer => layer.RatePerDay is not null))
        {
            double[] shares = new PopulationSample(scenario).RatesOf(WithRate(scenario).Disease).LayerShares;
            scenario = scenario with
            {
                Layers = [.. scenario.Layers.Select((layer, i) => layer with { Share = shares[i], RatePerDay = null })],
            };
        }

        double r0 = MixingBeta(scenario, target) * MeanDays(scenario, 0);
        return r0 <= Limits.ReproductionNumber
            ? scenario with
            {
                Disease = scenario.Disease with { R0 = r0, Target = null },
            }
            : throw Unreachable(target, Invariant($"it would take an R0 above {Limits.ReproductionNumber:N0}"));
    }

    /// <summary>Null unless the agents may miss the target by more than chance.</summary>
    public static string? Warning(Scenario scenario) =>
        scenario.Disease.Target is { IsDoublingTime: true } target && PopulationSample.HasLoops(scenario)
            ? target.Place.Says(
                "the rate for this doubling time is found as if neighbours shared no neighbours and hubs never ran "
                    + "out, so the agents may well be slower. \"realised_r0\" is met on any network or lattice."
            )
            : null;

    /// <summary>
    /// Whether the early cases are those of steady growth, which the branching process describes. They are not if many
    /// of them were infected by initial cases, or meet each other's neighbours.
    /// </summary>
    private static bool GrowsSteadily(Scenario scenario) =>
        ContactRates.IsByGroups(scenario)
        || (
            !PopulationSample.HasLoops(scenario)
            && !scenario.People.DifferInTransmission
            && EarlyOffspring.MostCases(scenario) >= 5 * Math.Max(4, scenario.Initial.Cases)
        );

    private static RateSearch For(Scenario scenario, SpreadTarget target)
    {
        var document = Unrelated.Aggregate(scenario.Document, (rest, key) => rest.Without(key));
        string shape = TomlWriter.Write(
            target.IsDoublingTime
                ? document
                : DocumentEdits.Set(document, $"disease.{target.Key}", new NumberNode(default, 0, 0))
        );
        if (!Last.TryGetValue(scenario.Files, out var last) || last.Item1 != shape)
        {
            Last.AddOrUpdate(scenario.Files, last = new(shape, new(scenario, target)));
        }

        return last.Item2;
    }

    private static double GrowthPerDay(SpreadTarget target) => PortableMath.Log(2) / target.Value;

    /// <summary>The beta that meets the target if everyone mixes alike.</summary>
    private static double MixingBeta(Scenario scenario, SpreadTarget target) =>
        target.IsDoublingTime ? 1 / MeanDays(scenario, GrowthPerDay(target)) : target.Value / MeanDays(scenario, 0);

    /// <summary>
    /// The average case's infectious contacts at a beta of 1 that would infect, discounted by growth.
    /// </summary>
    private static double MeanDays(Scenario scenario, double growthPerDay)
    {
        var course = new InfectiousCourse(scenario);
        double Days(int layer) =>
            course
                .Days(layer, growthPerDay)
                .Select((days, age) => days * scenario.People.Ages[age].Share * course.Susceptibility[age])
                .Sum();
        return scenario.Layers.Select((layer, index) => layer.Share * Days(index)).Sum();
    }

    private static BadInputException Unreachable(SpreadTarget target, string cause) =>
        new(target.Place, Invariant($"\"disease.{target.Key}\" cannot be {target.Value}: {cause}."));

    private double Beta(Scenario scenario, SpreadTarget target)
    {
        // Contacts cost time to simulate, and at 30 times those needed where all mix, nearly all are wasted.
        double wanted = target.IsDoublingTime ? 1 : target.Value,
            guess = MixingBeta(scenario, target),
            highest = Math.Min(Limits.RatePerDay, Limits.ReproductionNumber / MeanDays(scenario, 0));
        highest = grids.Length > 1 && guess > 0 ? Math.Min(highest, 30 * guess) : highest;
        var (beta, value) = (guess < highest ? guess : highest, wanted);
        for (int turn = 0; turn < grids.Length && Math.Abs(value - wanted) <= 0.1 * wanted; turn++)
        {
            (beta, value) = grids[turn].Find(wanted, beta, highest);
        }

        if (value == wanted)
        {
            return beta;
        }

        string reached = target.IsDoublingTime
            ? $"make cases double {(value > wanted ? "faster" : "more slowly, if at all")}"
            : Invariant($"realise {value:G3}");
        throw Unreachable(
            target,
            value > wanted
                ? $"the layers with a rate of their own already {reached}"
                : Invariant($"even {beta:G3} infectious contacts a day {reached}. ")
                    + (target.IsDoublingTime ? "Check the latent period, and" : "Check")
                    + " whether the layers let a case reach enough people"
        );
    }
}
