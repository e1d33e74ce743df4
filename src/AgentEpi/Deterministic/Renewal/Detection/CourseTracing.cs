using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Deterministic.Renewal.Detection;

/// <summary>
/// On any course, the share that tracing has isolated of the infectiousness that symptoms have left at large. Whether a
/// case is traced is independent of its own course, so each cohort's row is set against tables of that course.
/// </summary>
internal sealed class CourseTracing : TracingGrid
{
    private const int Points = 192;

    private readonly Isolation isolation;
    private readonly Tracing tracing;
    private readonly WorkBudget budget;
    private readonly KindTables[] tables,
        initialTables;
    private readonly double initialInfectious;

    // Rings by point in time: the infected, and those of them who are traced by each later point.
    private readonly double[] infected = new double[Points];
    private readonly double[][] reached = [.. Enumerable.Range(0, Points).Select(_ => new double[Points])];

    // Over the contacts made now, by the point from Points ago at which their maker is detected.
    private readonly double[] infectorDetected = new double[2 * Points],
        nobody = new double[Points];
    private readonly double[] shares,
        previousShares;

    private CourseTracing(
        double spacingDays,
        Isolation isolation,
        Tracing tracing,
        KindTables[] tables,
        KindTables[] initialTables,
        double initialInfectious,
        WorkBudget budget
    )
        : base(spacingDays, tracing)
    {
        (this.isolation, this.tracing, this.budget) = (isolation, tracing, budget);
        (this.tables, this.initialTables, this.initialInfectious) = (tables, initialTables, initialInfectious);
        (shares, previousShares) = (new double[tables.Length], new double[tables.Length]);
    }

    /// <summary>One for each strain, or none without tracing. Age bands are pooled by the weights.</summary>
    public static CourseTracing[] Of(
        Scenario scenario,
        Isolation isolation,
        SpreadRates spread,
        LayerKinds kinds,
        double[] ageWeights,
        WorkBudget budget
    )
    {
        if (scenario.Interventions.OfType<Tracing>().FirstOrDefault() is not { } tracing)
        {
            return [];
        }

        double spacingDays = SpacingFor(scenario, isolation, tracing);
        budget.Foresee(scenario.Days / spacingDays * Points * Points * kinds.Count * 4);
        KindTables[] TablesOf(Course course)
        {
            var lattice = new CourseLattice(course, scenario.People.TurnoverPerDay, spacingDays, Points);
            JointTimes Joint(int layer, Func<Stage, bool> isMarked)
            {
                var joint = new JointTimes(Points);
                foreach (var (age, weight) in ageWeights.Index())
                {
                    lattice.AddJoint(age, layer, weight, isMarked, joint);
                }

                return joint;
            }

            return
            [
                .. kinds.Layers.Select(
                    (layers, kind) =>
                    {
                        var byOnset = Joint(layers[0], stage => stage.HasSymptoms);
                        var byFirstSign = tracing.WaitsForOnset
                            ? byOnset
                            : Joint(layers[0], stage => stage.HasSymptoms || stage.IsInfectious);
                        return new KindTables(
                            layers.Sum(layer => spread.ContactShares[layer]),
                            kinds.IsIsolated[kind],
                            byOnset.All,
                            byOnset.OverBy(isolation.Delay, isolation.Probability, spacingDays),
                            byFirstSign.OverBy(Period.None, share: 1, spacingDays)
                        );
                    }
                ),
            ];
        }

        var (course, initial) = (scenario.Disease.Course, scenario.Initial.Infectious);
        KindTables[] tables = TablesOf(course),
            initialTables = initial > 0 ? TablesOf(course.OfInitialInfectious()) : [];
        CourseTracing Strain(double cases) =>
            new(spacingDays, isolation, tracing, tables, initialTables, cases, budget);
        return scenario.Variant is null ? [Strain(initial)] : [Strain(initial), Strain(0)];
    }

    /// <summary>Below 0 where being isolated sooner means being let out while still infectious.</summary>
    public double ShareOn(double day, int kind) =>
        Math.Clamp(CarriedTo(day, shares[kind], previousShares[kind]), -1, 1);

    protected override void Advance()
    {
        budget.Spend(Points * Points * tables.Length * 4);
        shares.CopyTo(previousShares, 0);
        infected[Now % Points] = NewInfections;

        // This point's own infections are at first taken to be traced as the last point's were.
        Trace(reached[Now % Points], infectorDetected, Points);
        MakeContacts();
        Trace(reached[Now % Points], infectorDetected, Points);
    }

    private static double SpacingFor(Scenario scenario, Isolation isolation, Tracing tracing)
    {
        // From each stage on: the longest time to the end of infectiousness or to onset, and the shortest mean time to
        // the end of an infectious stage. Tails of stages in a row add as their squares.
        var stages = scenario.Disease.Course.Stages;
        var rest = new (double Mean, double Tail, double Shortest)[stages.Count];
        for (int index = stages.Count - 1; index >= 0; index--)
        {
            var (stage, own) = (stages[index], stages[index].Duration.MeanDays);
            var next = stage
                .Next.Where(way => way.To >= 0)
                .Select(way => rest[way.To])
                .DefaultIfEmpty((Mean: 0, Tail: 0, Shortest: double.PositiveInfinity));
            var (mean, tail, _) = next.MaxBy(way => way.Mean + way.Tail);
            bool matters =
                stage.IsInfectious || mean > 0 || stage.Next.Any(way => way.To >= 0 && stages[way.To].IsOnset);
            double ownTail = Longest(stage.Duration) - own;
            rest[index] = matters
                ? (
                    own + mean,
                    Math.Sqrt((ownTail * ownTail) + (tail * tail)),
                    own + (stage.IsInfectious ? 0 : next.Min(way => way.Shortest))
                )
                : (0, 0, double.PositiveInfinity);
        }

        // A late detection still reaches down a chain of later cases, so rows must see beyond one case's course.
        double courseDays = rest[0].Mean + rest[0].Tail;
        double days = Math.Clamp(
            rest[0].Mean + Longest(isolation.Delay) + (2 * tracing.DelayDays),
            courseDays,
            4 * courseDays
        );
        double spacingDays = Math.Min(days, scenario.Days + 1) / (Points - 2);
        return spacingDays <= rest[0].Shortest / 4
            ? spacingDays
            : throw new BadInputException(
                tracing.Place,
                "the deterministic twin cannot follow tracing on a course whose stages differ so much in length. "
                    + "Use fewer days, or run the agents."
            );
    }

    private void MakeContacts()
    {
        Array.Clear(infectorDetected);
        double made = 0,
            inForce = isolation.Effectiveness * (ShareBefore(isolation.Until) - ShareBefore(isolation.Day));
        foreach (var (kind, table) in tables.Index())
        {
            double cut = table.IsIsolated ? inForce : 0;
            TracingTotals tally = default;
            for (int ago = 0; ago < Points && ago <= Now; ago++)
            {
                Add(table, ago, infected[(Now - ago) % Points], reached[(Now - ago) % Points], cut, ref tally);
            }

            if (Now < Points && initialInfectious > 0)
            {
                Add(initialTables[kind], (int)Now, initialInfectious, nobody, cut, ref tally);
            }

            double atLarge = tally.All - tally.BySymptoms;
            shares[kind] = atLarge > 1e-9 * tally.All ? (tally.Isolated - tally.BySymptoms) / atLarge : 0;
            made += table.Share * (tally.All - (cut * tally.Isolated));
        }

        for (int point = 0; point < infectorDetected.Length; point++)
        {
            infectorDetected[point] = made > 1e-200 ? Math.Clamp(infectorDetected[point] / made, 0, 1) : 0;
        }
    }

    /// <summary>Adds the contacts that one cohort makes now.</summary>
    private void Add(KindTables table, int ago, double people, double[] traced, double cut, ref TracingTotals tally)
    {
        double all = table.All[ago];
        if (people * all <= 0)
        {
            return;
        }

        double[] bySymptoms = table.BySymptoms[ago],
            detectable = table.Detectable[ago];
        double start = (isolation.Day / SpacingDays) - (Now - ago),
            end = (isolation.Until / SpacingDays) - (Now - ago);
        double missed = start > 0 ? Read(bySymptoms, start) : 0,
            most = end < 0 ? 0 : Read(bySymptoms, end);
        double Own(double found) => Math.Max(0, Math.Min(found, most) - missed);
        double IsolatedBy(double point, double[] row)
        {
            double own = Own(Read(bySymptoms, point)),
                reachable = tracing.WaitsForOnset ? Read(detectable, point) : all;
            return point < 0 ? 0 : (people * own) + (Read(row, point) * (reachable - own));
        }

        double releasedAt = ago - (isolation.Days / SpacingDays) ?? -1;
        double isolated = IsolatedBy(ago, traced),
            released = IsolatedBy(releasedAt, traced);
        tally.All += people * all;
        tally.Isolated += isolated - released;
        tally.BySymptoms += IsolatedBy(ago, nobody) - IsolatedBy(releasedAt, nobody);

        // Detections from longer ago than the delay of tracing all act alike, and need only be counted once.
        double allowed = 0;
        int first = (int)Math.Max(0, ago - 1 - (tracing.DelayDays / SpacingDays));
        for (int point = first; point < Points + ago; point++)
        {
            if (point < Points)
            {
                double own = Own(bySymptoms[point]),
                    detected = (people * own) + (traced[point] * (detectable[point] - own));
                allowed =
                    table.Share * (detected - (cut * (Math.Min(detected, isolated) - Math.Min(detected, released))));
            }

            infectorDetected[Points + point - ago] += allowed;
        }
    }

    private struct TracingTotals
    {
        public double All;
        public double Isolated;
        public double BySymptoms;
    }

    /// <summary>A case's infectiousness in one kind of layer, by the point after its infection.</summary>
    /// <param name="Share">The kind's share of the contacts.</param>
    /// <param name="IsIsolated">Whether isolation acts on it.</param>
    /// <param name="All">Over all cases.</param>
    /// <param name="BySymptoms">Over those whom their symptoms give away by a second point.</param>
    /// <param name="Detectable">Over those who would be detected by a second point if they were traced.</param>
    private sealed record KindTables(
        double Share,
        bool IsIsolated,
        double[] All,
        double[][] BySymptoms,
        double[][] Detectable
    );
}
