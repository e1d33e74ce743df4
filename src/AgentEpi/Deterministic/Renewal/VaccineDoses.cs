using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>Turns the vaccination plan into the share of each group's susceptibles that a step protects.</summary>
internal sealed class VaccineDoses
{
    private readonly (VaccinePool Pool, DoseRun[] Runs)[] pools;
    private readonly WorkBudget budget;

    // By group, the share that has had no dose that works, as the step starts and ends.
    private readonly double[] waiting,
        nextWaiting;

    public VaccineDoses(Scenario scenario, TwinGroups groups, WorkBudget budget)
    {
        this.budget = budget;
        var runs = VaccinationPlan.Of(scenario, groups.Demography);
        pools = [.. runs.GroupBy(run => run.Pool).Select(pool => (pool.Key, pool.ToArray()))];
        Landmarks = [.. runs.SelectMany(run => new[] { StartOf(run), EndOf(run) })];
        (waiting, nextWaiting, Protection) = (
            new double[groups.Count],
            new double[groups.Count],
            new double[groups.Count]
        );
        Array.Fill(waiting, 1);
        Undosed = scenario.Disease.Immunity is null ? null : new(scenario, groups, budget);
    }

    /// <summary>The days on which runs start and end.</summary>
    public double[] Landmarks { get; }

    public double[] Protection { get; }

    /// <summary>
    /// Where immunity wanes, a copy of everyone that is never vaccinated. It says how many of those still waiting are
    /// susceptible, as S also holds people whose one dose came while they were immune.
    /// </summary>
    public Compartments? Undosed { get; }

    /// <summary>The last instant whose doses given all at once are counted.</summary>
    public double GivenAtOnceUpTo { get; set; } = -1;

    public void Prepare(double from, double to)
    {
        Undosed?.Prepare(from, to);
        Array.Fill(nextWaiting, 1);
        foreach (var (pool, runs) in pools)
        {
            budget.Spend((4 * runs.Length) + pool.Groups.Length);
            double working = 0;
            foreach (var run in runs)
            {
                double done =
                    run.DaysBetweenDoses == 0
                        ? (run.FirstDay <= GivenAtOnceUpTo ? 1 : 0)
                        : Math.Clamp((to - StartOf(run)) / (EndOf(run) - StartOf(run)), 0, 1);
                working += done * run.Count * run.Efficacy;
            }

            foreach (int group in pool.Groups)
            {
                nextWaiting[group] *= Math.Max(0, 1 - (working / pool.People));
            }
        }
    }

    public void Try(StepProbabilities exposure, TwinGroups groups, double[] susceptible)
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

    // Each dose stands for the stretch of time around it.
    private static double StartOf(DoseRun run) => Math.Max(0, run.FirstDay - (run.DaysBetweenDoses / 2));

    private static double EndOf(DoseRun run) => run.FirstDay + ((run.Count - 0.5) * run.DaysBetweenDoses);
}
