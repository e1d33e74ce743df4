using AgentEpi.Populations;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Deterministic.Renewal.Vaccines;

/// <summary>
/// Gives doses that protect fully, at once and for good, or not at all. These need only the share of each group's
/// susceptibles that a step protects.
/// </summary>
internal sealed class LastingDoses
{
    private readonly (VaccinePool Pool, DoseRun[] Runs)[] pools;
    private readonly TwinGroups groups;
    private readonly WorkBudget budget;

    // By group, the share that has had no dose that works, as the step starts and ends.
    private readonly double[] waiting,
        nextWaiting;

    // The last instant whose doses given all at once are counted.
    private double givenAtOnceUpTo = -1;

    public LastingDoses(IReadOnlyList<DoseRun> runs, TwinGroups groups, Compartments? undosed, WorkBudget budget)
    {
        (this.groups, Undosed, this.budget) = (groups, undosed, budget);
        pools = [.. runs.GroupBy(run => run.Pool).Select(pool => (pool.Key, pool.ToArray()))];
        Landmarks = [.. runs.SelectMany(run => new[] { run.Start(), run.End() })];
        (waiting, nextWaiting, Protection) = (
            new double[groups.Count],
            new double[groups.Count],
            new double[groups.Count]
        );
        Array.Fill(waiting, 1);
        Array.Fill(nextWaiting, 1);
    }

    /// <summary>The days on which runs start and end.</summary>
    public double[] Landmarks { get; }

    public double[] Protection { get; }

    /// <summary>
    /// Where immunity wanes, a copy of everyone that is never vaccinated. It says how many of those still waiting are
    /// susceptible, as S also holds people whose one dose came while they were immune.
    /// </summary>
    public Compartments? Undosed { get; }

    /// <summary>
    /// Whether a scenario's doses are all of this kind, and only waning makes anyone susceptible again.
    /// </summary>
    public static bool Cover(Scenario scenario) =>
        scenario.People.Lifespan is null
        && scenario.Disease.Immunity is not { IsNone: true }
        && !scenario.Disease.Course.CanEndIn(Ending.Susceptible)
        && scenario
            .Interventions.OfType<Vaccination>()
            .All(vaccine => vaccine is { IsSimple: true, IsGivenAgain: false } or { RingLayer: not null });

    /// <summary>Lets the next step give the doses of this instant, unless one has.</summary>
    public bool Release(double day)
    {
        bool isNew = givenAtOnceUpTo < day;
        givenAtOnceUpTo = day;
        return isNew;
    }

    public void Prepare(double from, double to, double[] infectionsPerDay)
    {
        Undosed?.Prepare(from, to, infectionsPerDay);
        Array.Fill(nextWaiting, 1);
        foreach (var (pool, runs) in pools)
        {
            budget.Spend((4 * runs.Length) + pool.Groups.Length);
            double working = 0;
            foreach (var run in runs)
            {
                working += run.ShareGiven(run.DaysBetweenDoses == 0 ? givenAtOnceUpTo : to) * run.Count * run.Efficacy;
            }

            foreach (int group in pool.Groups)
            {
                nextWaiting[group] *= Math.Max(0, 1 - (working / pool.People));
            }
        }
    }

    public void Try(StepProbabilities exposure, double[] susceptible)
    {
        Undosed?.Try(exposure, protection: null);
        for (int group = 0; group < waiting.Length; group++)
        {
            double dosed = waiting[group] - nextWaiting[group],
                among = waiting[group];
            if (Undosed is not null)
            {
                dosed *= (Undosed.Susceptible[group] + Undosed.NextSusceptible[group]) / 2;
                among = susceptible[group] * (1 - (groups.Both(exposure.Infection, group) / 2));
            }

            Protection[group] =
                dosed <= 0 ? 0
                : dosed < among ? dosed / among
                : 1;
        }
    }

    public void Commit()
    {
        Undosed?.Commit();
        nextWaiting.CopyTo(waiting, 0);
    }
}
