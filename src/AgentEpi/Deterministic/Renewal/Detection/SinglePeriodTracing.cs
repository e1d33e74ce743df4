using AgentEpi.Deterministic.Networks;
using AgentEpi.Numerics;
using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal.Detection;

/// <summary>
/// For <see cref="SinglePeriodIsolation"/>: the share that tracing has isolated, of the infectiousness that symptoms
/// have left at large.
/// </summary>
internal sealed class SinglePeriodTracing : TracingGrid
{
    // The grid's points over the longest time that matters. Rows are twice as long, and level in their second half.
    private const int Points = 256;
    private const int RowLength = (2 * Points) + 1;

    private readonly Isolation isolation;
    private readonly WorkBudget budget;
    private readonly double[] becomesInfectious,
        stillInfectious,
        delayOver;

    // Rings by point in time: the infected and those of them traced; the newly infectious and those of them detected.
    private readonly Cohort[] infected,
        infectious;
    private readonly double[] infectorDetected = new double[RowLength],
        tracedAtOnset = new double[Points + 1];
    private double newOnsets,
        share,
        previousShare;

    public SinglePeriodTracing(
        Scenario scenario,
        CourseNetwork network,
        Isolation isolation,
        Tracing tracing,
        double initialInfectious,
        WorkBudget budget
    )
        : base(SpacingFor(network, isolation, tracing), tracing)
    {
        (this.isolation, this.budget) = (isolation, budget);
        var (latent, period) = (network.Nodes[0].Duration, network.Nodes[1].Duration);
        budget.Foresee(scenario.Days / SpacingDays * Points * Points);
        (newOnsets, ShareDetectable) = (initialInfectious, isolation.Probability);

        // Each period is rounded to the grid in the way that keeps its mean.
        double Lasts(int point) => point < 0 ? 1 : MeanSurvival(latent, point, point + 1);
        becomesInfectious = Table(Longest(latent), point => Lasts(point - 1) - Lasts(point));
        stillInfectious = Table(Longest(period), point =>
            (point == 0 ? 0.5 : 1)
            * MeanSurvival(period, Math.Max(0, point - 0.5), point + 0.5)
            * PortableMath.Exp(-network.Nodes[1].DeathRatePerDay * point * SpacingDays)
        );
        delayOver = Table(2 * Points * SpacingDays, point =>
            1 - (point == 0 ? isolation.Delay.Survival(0) : MeanSurvival(isolation.Delay, point - 0.5, point + 0.5))
        );
        infected = Array.ConvertAll(becomesInfectious, _ => new Cohort());
        infectious = Array.ConvertAll(stillInfectious, _ => new Cohort());
    }

    /// <summary>The share of the cases' contacts that is made by those whose symptoms will give them away.</summary>
    public double ShareDetectable { get; set; }

    /// <summary>The share on a day just beyond those added so far, carried forward in a straight line.</summary>
    public double ShareOn(double day) => Math.Clamp(CarriedTo(day, share, previousShare), 0, 1);

    protected override void Advance()
    {
        budget.Spend(Points * Points);

        // This point's own infections are at first taken to be traced as the last point's were.
        Trace();
        BecomeInfectious();
        MakeContacts();
        Trace();
        BecomeInfectious();
        (previousShare, share) = (share, MakeContacts());
        Trace();
        newOnsets = 0;
    }

    private static double SpacingFor(CourseNetwork network, Isolation isolation, Tracing tracing)
    {
        // A late detection still reaches down a chain of later cases, so rows must see beyond one case's course.
        double courseDays = Longest(network.Nodes[0].Duration) + Longest(network.Nodes[1].Duration);
        return Math.Clamp(Longest(isolation.Delay) + (2 * tracing.DelayDays), courseDays, 4 * courseDays)
            / (Points - 2);
    }

    private double[] Table(double days, Func<int, double> valueAt) =>
        [.. Enumerable.Range(0, (int)(days / SpacingDays) + 2).Select(valueAt)];

    private double MeanSurvival(Period period, double from, double to) => MeanSurvival(period, from, to, SpacingDays);

    private Cohort Ago(Cohort[] ring, int points) => ring[(Now + ring.Length - points) % ring.Length];

    private void Trace()
    {
        var cohort = Ago(infected, 0);
        Trace(cohort.Reached.AsSpan(0, Points + 1), infectorDetected, Points);
        cohort.Close(NewInfections);
    }

    private void BecomeInfectious()
    {
        double people = newOnsets;
        Array.Clear(tracedAtOnset);
        for (int ago = 0; ago < infected.Length; ago++)
        {
            var earlier = Ago(infected, ago);
            people += becomesInfectious[ago] * earlier.People;
            Vectors.AddScaled(tracedAtOnset, becomesInfectious[ago], earlier.Reached.AsSpan(ago));
        }

        var cohort = Ago(infectious, 0);
        for (int later = 0; later <= Points; later++)
        {
            cohort.Reached[later] =
                tracedAtOnset[later] + ((people - tracedAtOnset[later]) * DetectedBySymptoms(Now, later));
        }

        cohort.Close(people);
    }

    private double DetectedBySymptoms(long onset, int later)
    {
        double start = (isolation.Day / SpacingDays) - onset;
        double end = Math.Min(later, (isolation.Until / SpacingDays) - onset);
        return end < Math.Max(0, start)
            ? 0
            : ShareDetectable * (Read(delayOver, end) - (start > 0 ? Read(delayOver, start) : 0));
    }

    /// <summary>
    /// Finds, over the contacts made now, the share whose maker is detected by each instant from Points ago to Points
    /// ahead. Returns the traced share of the infectiousness that symptoms have left at large.
    /// </summary>
    private double MakeContacts()
    {
        double all = 0,
            bySymptoms = 0;
        double cut = isolation.Effectiveness * (ShareBefore(isolation.Until) - ShareBefore(isolation.Day));
        Array.Clear(infectorDetected);
        for (int ago = 0; ago < infectious.Length; ago++)
        {
            var (cohort, weight) = (Ago(infectious, ago), stillInfectious[ago]);
            all += weight * cohort.People;
            bySymptoms += weight * cohort.People * DetectedBySymptoms(Now - ago, ago);
            Vectors.AddScaled(infectorDetected.AsSpan(Points - ago), weight, cohort.Reached);

            // Half of a point's cohort becomes infectious after that point.
            infectorDetected[Points - ago] -= ago > 0 ? weight * cohort.Reached[0] / 2 : 0;
        }

        double detected = infectorDetected[Points],
            made = all - (cut * detected);
        for (int point = 0; point < infectorDetected.Length; point++)
        {
            double allowed = infectorDetected[point] - (cut * Math.Min(infectorDetected[point], detected));
            infectorDetected[point] = made > 1e-9 * all ? allowed / made : 0;
        }

        return all - bySymptoms > 1e-9 * all ? (detected - bySymptoms) / (all - bySymptoms) : 0;
    }

    private sealed class Cohort
    {
        public double People { get; private set; }

        /// <summary>By the number of points after the cohort's own.</summary>
        public double[] Reached { get; } = new double[RowLength];

        public void Close(double people)
        {
            People = people;
            Reached.AsSpan(Points + 1).Fill(Reached[Points]);
        }
    }
}
