using AgentEpi.Numerics;
using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>
/// The share that tracing has isolated, of the infectiousness that symptoms have left at large. When a case is traced
/// is settled at its infection, by when its infector is detected, so each cohort carries a row: how many of it are
/// reached by each later instant. That is the exact mean field for one group, on an even grid of time. Several groups
/// are pooled, and strains are not.
/// </summary>
internal sealed class TracedCases
{
    // The grid's points over the longest time that matters. Rows are twice as long, and level in their second half.
    private const int Points = 256;
    private const int RowLength = (2 * Points) + 1;

    private readonly Isolation isolation;
    private readonly Tracing tracing;
    private readonly WorkBudget budget;
    private readonly double spacingDays;
    private readonly double[] becomesInfectious,
        stillInfectious,
        delayOver;

    // Rings by point in time: the infected and those of them traced; the newly infectious and those of them detected.
    private readonly Cohort[] infected,
        infectious;
    private readonly double[] infectorDetected = new double[RowLength],
        tracedAtOnset = new double[Points + 1];
    private long now;
    private double newInfections,
        newByContact,
        newOnsets,
        share,
        previousShare;

    public TracedCases(
        Scenario scenario,
        Isolation isolation,
        Tracing tracing,
        double initialInfectious,
        WorkBudget budget
    )
    {
        (this.isolation, this.tracing, this.budget) = (isolation, tracing, budget);
        var (latent, period) = (scenario.Disease.Latent, scenario.Disease.Infectious);

        // A late detection still reaches down a chain of later cases, so rows must see beyond one case's course.
        double courseDays = Longest(latent) + Longest(period);
        spacingDays =
            Math.Clamp(Longest(isolation.Delay) + (2 * tracing.DelayDays), courseDays, 4 * courseDays) / (Points - 2);
        budget.Foresee(scenario.Days / spacingDays * Points * Points);
        (newOnsets, ShareDetectable) = (initialInfectious, isolation.Probability);

        // Each period is rounded to the grid in the way that keeps its mean.
        double Lasts(int point) => point < 0 ? 1 : MeanSurvival(latent, point, point + 1);
        becomesInfectious = Table(Longest(latent), point => Lasts(point - 1) - Lasts(point));
        stillInfectious = Table(Longest(period), point =>
            (point == 0 ? 0.5 : 1)
            * MeanSurvival(period, Math.Max(0, point - 0.5), point + 0.5)
            * PortableMath.Exp(-scenario.Disease.DeathRatePerDay * point * spacingDays)
        );
        delayOver = Table(2 * Points * spacingDays, point =>
            1 - (point == 0 ? isolation.Delay.Survival(0) : MeanSurvival(isolation.Delay, point - 0.5, point + 0.5))
        );
        infected = Array.ConvertAll(becomesInfectious, _ => new Cohort());
        infectious = Array.ConvertAll(stillInfectious, _ => new Cohort());
    }

    /// <summary>The share of the cases' contacts that is made by those whose symptoms will give them away.</summary>
    public double ShareDetectable { get; set; }

    /// <summary>The share on a day just beyond those added so far, carried forward in a straight line.</summary>
    public double ShareOn(double day) =>
        Math.Clamp(share + ((share - previousShare) * Math.Min(3, (day / spacingDays) - (now - 1))), 0, 1);

    /// <summary>Takes a step's infections, and the share of them that have an infector.</summary>
    public void Add(double from, double to, double infections, double byContact)
    {
        for (double day = from; ; )
        {
            double edge = (now + 0.5) * spacingDays;
            double part = to > from ? infections * (Math.Min(edge, to) - day) / (to - from) : infections;
            (newInfections, newByContact) = (newInfections + part, newByContact + (part * byContact));
            if (to < edge)
            {
                return;
            }

            Advance();
            day = edge;
        }
    }

    private static double Longest(Period period) =>
        period.IsNone ? 0 : period.MeanDays * Math.Clamp(period.Shape.Quantile(1e-3, isUpperTail: true), 1, 12);

    private static double Read(ReadOnlySpan<double> table, double position)
    {
        position = Math.Clamp(position, 0, table.Length - 1);
        int below = Math.Min((int)position, table.Length - 2);
        return table[below] + ((position - below) * (table[below + 1] - table[below]));
    }

    private double[] Table(double days, Func<int, double> valueAt) =>
        [.. Enumerable.Range(0, (int)(days / spacingDays) + 2).Select(valueAt)];

    private double MeanSurvival(Period period, double from, double to) =>
        (period.MeanDaysWithin(to * spacingDays) - period.MeanDaysWithin(from * spacingDays))
        / ((to - from) * spacingDays);

    /// <summary>How much of the time that the present point stands for lies before a day.</summary>
    private double ShareBefore(double day) => day == 0 ? 0 : Math.Clamp((day / spacingDays) - now + 0.5, 0, 1);

    private Cohort Ago(Cohort[] ring, int points) => ring[(now + ring.Length - points) % ring.Length];

    private void Advance()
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
        (newInfections, newByContact, newOnsets) = (0, 0, 0);
        now++;
    }

    /// <summary>Fills the row of those infected now. They are traced only if the instant for it is in force.</summary>
    private void Trace()
    {
        var cohort = Ago(infected, 0);
        double day = now * spacingDays,
            traceable = newByContact * tracing.Probability * ShareBefore(tracing.Until);
        double Due(double by) => Read(infectorDetected, Points + ((by - tracing.DelayDays - day) / spacingDays));
        double tooEarly = ShareBefore(tracing.Day) * Due(tracing.Day);
        for (int later = 0; later <= Points; later++)
        {
            cohort.Reached[later] =
                traceable * Math.Max(0, Due(Math.Min(day + (later * spacingDays), tracing.Until)) - tooEarly);
        }

        cohort.Close(newInfections);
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
                tracedAtOnset[later] + ((people - tracedAtOnset[later]) * DetectedBySymptoms(now, later));
        }

        cohort.Close(people);
    }

    private double DetectedBySymptoms(long onset, int later)
    {
        double start = (isolation.Day / spacingDays) - onset;
        double end = Math.Min(later, (isolation.Until / spacingDays) - onset);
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
            bySymptoms += weight * cohort.People * DetectedBySymptoms(now - ago, ago);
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
