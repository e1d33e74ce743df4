using AgentEpi.Numerics;
using AgentEpi.Populations;
using AgentEpi.Scenarios;
using static AgentEpi.Numerics.PortableMath;

namespace AgentEpi.Deterministic;

/// <summary>
/// What theory says without solving over time. It holds for one strain, lasting immunity and no intervention, among
/// people who all mix alike unless a member says that it counts activity. A member is null where it has no value.
/// </summary>
internal sealed class ClosedForms(Scenario scenario, double r0)
{
    private readonly Disease disease = scenario.Disease;
    private readonly double size = scenario.People.Size;
    private readonly ActivityClass[] activity = Normalised(scenario.People.Activity);

    public double R0 => r0;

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
                + (Roots.LambertW(-InitialRt * Exp(-r0 * (SusceptibleShare + CaseShare))) / r0);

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
        disease is { Latent.IsNone: true, Infectious.IsExponential: true }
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
            double perDay = EarlyRt / disease.MeanInfectiousDays;
            double Excess(double rate) =>
                (
                    perDay
                    * Laplace(disease.Latent, rate)
                    * MeanDaysCompeting(disease.Infectious, rate + disease.DeathRatePerDay)
                ) - 1;
            bool hasLongTail =
                disease.Latent.Shape is UnitMeanDistribution.UnitLognormal
                || disease.Infectious.Shape is UnitMeanDistribution.UnitLognormal;
            return EarlyRt == 1 ? 0
                : EarlyRt > 1 ? Roots.Between(0, perDay, Excess)
                : EarlyRt == 0 || hasLongTail ? null
                : Roots.Between(-1e6, 0, Excess, 100);
        }
    }

    public double? DoublingDays => GrowthRatePerDay is > 0 and double rate ? Log(2) / rate : null;

    /// <summary>That the chain of infection from one case ends early by chance.</summary>
    public double ExtinctionFromOneCase => field > 0 ? field : field = FindExtinction();

    /// <summary>That the chains from all the initial cases do.</summary>
    public double Extinction => Pow(ExtinctionFromOneCase, scenario.Initial.Cases);

    private double CaseShare => scenario.Initial.Cases / size;

    private double SusceptibleShare => Math.Max(0, 1 - CaseShare - (scenario.Initial.Recovered / size));

    private double EarlyRt => r0 * (1 - (scenario.Initial.Recovered / size));

    private bool HasActivity => activity.Length > 1;

    /// <summary>The infectious contacts that a person of the mean level receives in the whole outbreak.</summary>
    private double FinalForce =>
        Roots.Between(0, r0 / Escaping(0, 2), force =>
            (r0 * (CaseShare + (SusceptibleShare * (1 - Escaping(force, 1)))) / Escaping(0, 2)) - force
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

    /// <summary>The mean of e^(−rate × period). It is infinite where a negative rate outruns the tail.</summary>
    private static double Laplace(Period period, double ratePerDay)
    {
        double x = ratePerDay * period.MeanDays;
        return period.Shape switch
        {
            UnitMeanDistribution.UnitGamma { Shape: var shape } => x > -shape
                ? Pow(1 + (x / shape), -shape)
                : double.PositiveInfinity,
            UnitMeanDistribution.UnitLognormal => 1 - (ratePerDay * period.MeanDaysCompetingWith(ratePerDay)),
            _ => Exp(-x),
        };
    }

    private static double MeanDaysCompeting(Period period, double ratePerDay) =>
        ratePerDay * period.MeanDays > -1e-9
            ? period.MeanDaysCompetingWith(ratePerDay)
            : (1 - Laplace(period, ratePerDay)) / ratePerDay;

    /// <summary>The mean of level^power × e^(−level × force).</summary>
    private double Escaping(double force, int power) =>
        activity.Sum(c => c.Share * Pow(c.Level, power) * Exp(-force * c.Level));

    private double AttackRate(double force) => 1 - Escaping(force, 0);

    /// <summary>The least fixed point of the offspring's generating function, found as a chance of survival.</summary>
    private double FindExtinction()
    {
        if (EarlyRt <= 1)
        {
            return 1;
        }

        double asymptomatic = SpreadRates.AsymptomaticShare(scenario);
        double perDay = EarlyRt / disease.MeanInfectiousDays / SpreadRates.MeanInfectiousness(scenario);
        var slices = SlicesOf(disease.Infectiousness);

        // A case's line survives if a contact that founds a surviving line comes before its period ends.
        double Founds(double rate) =>
            slices.Sum(slice =>
                slice.Share
                * rate
                * slice.Mean
                * MeanDaysCompeting(disease.Infectious, (rate * slice.Mean) + disease.DeathRatePerDay)
            );
        double Excess(double survival) =>
            ((1 - asymptomatic) * Founds(perDay * survival))
            - survival
            + (asymptomatic * Founds(perDay * survival * scenario.Severity.AsymptomaticInfectiousness));
        return 1 - Roots.Between(0, 1, Excess, halvings: 26);
    }

    /// <summary>Thin slices of a distribution, each with its own mean, so that the whole keeps its mean.</summary>
    private static List<(double Share, double Mean)> SlicesOf(UnitMeanDistribution distribution)
    {
        var slices = new List<(double Share, double Mean)>();
        double shareAbove = 1,
            meanAbove = 1;
        for (double edge = 1e-3; shareAbove > 1e-13; edge *= 1.015)
        {
            double share = distribution.Survival(edge),
                mean = distribution.MeanAbove(edge);
            if (shareAbove - share > 1e-13)
            {
                slices.Add((shareAbove - share, (meanAbove - mean) / (shareAbove - share)));
                (shareAbove, meanAbove) = (share, mean);
            }
        }

        return slices;
    }
}
