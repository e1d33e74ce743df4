using AgentEpi.Numerics;
using AgentEpi.Populations;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;
using static AgentEpi.Numerics.PortableMath;

namespace AgentEpi.Deterministic;

/// <summary>
/// What theory says without solving over time. It holds for one strain, lasting immunity and no intervention, among
/// people who all mix alike unless a member says that it counts activity. A member is null where it has no value.
/// </summary>
internal sealed class ClosedForms(Scenario scenario, double r0)
{
    private readonly Course course = scenario.Disease.Course;
    private readonly double size = scenario.People.Size;
    private readonly ActivityClass[] activity = Normalised(scenario.People.Activity);

    public double R0 => r0;

    /// <summary>What each infectious stage contributes to R0, by its share of the average case's contacts.</summary>
    public IReadOnlyList<(string Name, double R0)> R0ByStage =>
        [
            .. course
                .Stages.Zip(Cases.InfectiousDays)
                .Where(stage => stage.First.IsInfectious)
                .GroupBy(stage => stage.First.Name, stage => stage.Second)
                .Select(named => (named.Key, named.Sum() > 0 ? r0 * named.Sum() / Cases.InfectiousDays.Sum() : 0)),
        ];

    public EndemicState? Endemic => EndemicState.Of(scenario, r0, Cases);

    /// <summary>
    /// Whether the outbreak is one wave at least at first, so that a final size and a peak mean something.
    /// </summary>
    public bool HasOneWave =>
        scenario.People.Lifespan is null
        && scenario.Disease.Immunity is not { IsNone: true }
        && !course.CanEndIn(Ending.Susceptible);

    /// <summary>R0 times the share that starts susceptible.</summary>
    public double InitialRt => r0 * SusceptibleShare;

    /// <summary>The susceptible people below whom cases fall.</summary>
    public double? Threshold => r0 > 0 ? size / r0 : null;

    /// <summary>The share that must be immune, if chosen at random, for cases to fall.</summary>
    public double HerdImmunity => r0 > 1 ? 1 - (1 / r0) : 0;

    /// <summary>The same where the infection chooses, and takes the most active first.</summary>
    public double? DiseaseInducedHerdImmunity =>
        HasActivity
            ? AttackRate(
                r0 <= 1 ? 0 : Roots.Between(0, 1e6, force => (r0 * Escaping(force, 2) / Escaping(0, 2)) - 1, 100)
            )
            : null;

    /// <summary>The share of everyone ever infected, initial cases included.</summary>
    public double FinalShare =>
        r0 == 0
            ? CaseShare
            : SusceptibleShare
                + CaseShare
                + (Roots.LambertW(-InitialRt * Exp(-r0 * (SusceptibleShare + SeedShare))) / r0);

    /// <summary>The same, counting activity classes.</summary>
    public double? FinalShareWithActivity =>
        HasActivity ? CaseShare + (SusceptibleShare * AttackRate(FinalForce)) : null;

    /// <summary>The same within each activity class.</summary>
    public double[] FinalShareByActivity
    {
        get
        {
            double force = FinalForce;
            return [.. activity.Select(c => CaseShare + (SusceptibleShare * (1 - Exp(-force * c.Level))))];
        }
    }

    /// <summary>The most people infectious at once, in SIR with an exponential period.</summary>
    public double? PeakInfectious =>
        HasOneWave
        && new Networks.CourseNetwork(course, turnoverPerDay: 0)
            is
        {
            HasOneInfectiousPeriod: true,
            Nodes: [{ Duration.IsNone: true }, { Duration.IsExponential: true }, ..]
        }
            ? size * (CaseShare + (InitialRt > 1 ? SusceptibleShare - ((1 + Log(InitialRt)) / r0) : 0))
            : null;

    /// <summary>
    /// The early growth rate, from the Euler-Lotka equation, with everyone susceptible but the initial recovered. A
    /// lognormal period's tail is too long for cases to fall exponentially.
    /// </summary>
    public double? GrowthRatePerDay
    {
        get
        {
            double perDay = EarlyRt / Cases.DiscountedDays(0);
            double Excess(double rate) => (perDay * Cases.DiscountedDays(rate)) - 1;
            return EarlyRt == 1 ? 0
                : EarlyRt > 1 ? Roots.Between(0, perDay * Cases.HighestLevel, Excess)
                : EarlyRt == 0 || Cases.HasLongTail ? null
                : Roots.Between(-1e6, 0, Excess, 100);
        }
    }

    public double? DoublingDays => GrowthRatePerDay is > 0 and double rate ? Log(2) / rate : null;

    /// <summary>That the chain of infection from one case ends early by chance.</summary>
    public double ExtinctionFromOneCase => field > 0 ? field : field = FindExtinction();

    /// <summary>That the chains from all the initial cases do.</summary>
    public double Extinction =>
        Pow(ExtinctionFromOneCase, scenario.Initial.Exposed)
        * Pow(1 - Founds(InitialInfectious, 1 - ExtinctionFromOneCase), scenario.Initial.Infectious);

    private OffspringTheory Cases => field ??= new(scenario, course, ContactShares);

    private OffspringTheory InitialInfectious => field ??= new(scenario, course.OfInitialInfectious(), ContactShares);

    private double[] ContactShares => field ??= course.DiffersByLayer ? SpreadRates.Of(scenario).ContactShares : [1];

    private List<(double Share, double Mean)> Multiples =>
        field ??= OffspringTheory.SlicesOf(scenario.Disease.Infectiousness);

    /// <summary>The initial cases by their contacts: one that is already infectious is sure to make some.</summary>
    private double SeedShare =>
        Cases.DiscountedDays(0) is > 0 and double days
            ? (scenario.Initial.Exposed + (scenario.Initial.Infectious * InitialInfectious.DiscountedDays(0) / days))
                / size
            : CaseShare;

    private double CaseShare => scenario.Initial.Cases / size;

    private double SusceptibleShare => Math.Max(0, 1 - CaseShare - (scenario.Initial.Recovered / size));

    private double EarlyRt => r0 * (1 - (scenario.Initial.Recovered / size));

    private bool HasActivity => activity.Length > 1;

    /// <summary>The infectious contacts that a person of the mean level receives in the whole outbreak.</summary>
    private double FinalForce =>
        Roots.Between(0, r0 / Escaping(0, 2), force =>
            (r0 * (SeedShare + (SusceptibleShare * (1 - Escaping(force, 1)))) / Escaping(0, 2)) - force
        );

    public static ClosedForms Of(Scenario scenario) => new(scenario, SpreadRates.Of(scenario).R0);

    /// <summary>What the scenario has and these forms leave out.</summary>
    public static IEnumerable<string> LeftOut(Scenario scenario)
    {
        var people = scenario.People;
        bool isStructured =
            people.Regions.Count * people.Ages.Count * people.Activity.Count > 1 || !ContactRates.IsByGroups(scenario);
        string?[] features =
        [
            isStructured ? "who meets whom" : null,
            scenario.Disease.Immunity is null ? null : "waning immunity",
            scenario.Variant is null ? null : "the variant",
            .. scenario.Interventions.Select(intervention => $"\"{intervention.Name}\""),
        ];
        return features.OfType<string>().Distinct();
    }

    /// <summary>Scales the shares to a sum of 1, and the levels to a mean of 1.</summary>
    private static ActivityClass[] Normalised(IReadOnlyList<ActivityClass> classes)
    {
        double people = classes.Sum(c => c.Share),
            mean = classes.Sum(c => c.Share * c.Level) / people;
        return [.. classes.Select(c => new ActivityClass(c.Share / people, c.Level / mean))];
    }

    /// <summary>The mean of level^power × e^(−level × force).</summary>
    private double Escaping(double force, int power) =>
        activity.Sum(c => c.Share * Pow(c.Level, power) * Exp(-force * c.Level));

    private double AttackRate(double force) => 1 - Escaping(force, 0);

    /// <summary>The least fixed point of the offspring's generating function, found as a chance of survival.</summary>
    private double FindExtinction() =>
        EarlyRt <= 1 ? 1 : 1 - Roots.Between(0, 1, survival => Founds(Cases, survival) - survival, halvings: 26);

    /// <summary>A case's line survives if it makes any contact that founds a surviving line.</summary>
    private double Founds(OffspringTheory founder, double survival)
    {
        double perDay = survival > 0 ? survival * EarlyRt / Cases.DiscountedDays(0) : 0;
        return Multiples.Sum(slice => slice.Share * founder.ChanceOfAny(perDay * slice.Mean));
    }
}
