using AgentEpi.Deterministic.Renewal.Vaccines;
using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>Everyone, and the vaccines that they are given, under an exposure that is worked out elsewhere.</summary>
internal sealed class Hosts
{
    private readonly LastingDoses? lasting;
    private readonly DoseRounds? rounds;

    /// <summary>Takes, for each vaccine, the position of the course of those whom it protects.</summary>
    public Hosts(
        Scenario scenario,
        CourseExits[] courses,
        Func<Vaccination, int> courseOf,
        IReadOnlyList<DoseRun> runs,
        TwinGroups groups,
        WorkBudget budget
    )
    {
        if (!LastingDoses.Cover(scenario) && runs.Count > 0)
        {
            var kinds = new ProtectionKinds(scenario, runs, courseOf, groups, budget);
            State = new(scenario, courses, groups, budget, new(kinds, groups));
            rounds = new(scenario, runs, kinds, State, groups, budget);
            return;
        }

        State = new(scenario, courses, groups, budget);
        if (scenario.Interventions.OfType<Vaccination>().Any())
        {
            lasting = new(runs, groups, scenario.Disease.Immunity is null ? null : State.Copy(), budget);
        }
    }

    public Compartments State { get; }

    /// <summary>The days on which doses start or stop, or many people's protection does.</summary>
    public double[] Landmarks => lasting?.Landmarks ?? rounds?.Landmarks ?? [];

    /// <summary>The share of each group's susceptibles that <see cref="LastingDoses"/> protect in the step.</summary>
    public double[]? Protection => lasting?.Protection;

    public void TryStart(InitialCases seeds)
    {
        State.TryStart(seeds);
        lasting?.Undosed?.TryStart(seeds);
    }

    /// <summary>
    /// Lets the next step, which must take no time, give doses that are due at this instant. False once none are left.
    /// </summary>
    public bool ReleaseDoses(double day) => lasting?.Release(day) ?? rounds?.Release(day) ?? false;

    public void Prepare(double from, double to, double[] infectionsPerDay)
    {
        rounds?.Prepare(from, to, infectionsPerDay);
        lasting?.Prepare(from, to, infectionsPerDay);
        State.Prepare(from, to, infectionsPerDay);
    }

    public void Try(StepProbabilities exposure)
    {
        if (rounds is not null)
        {
            rounds.Try(exposure);
            return;
        }

        lasting?.Try(exposure, State.Susceptible);
        State.Try(exposure, lasting?.Protection);
    }

    public void Commit()
    {
        lasting?.Commit();
        rounds?.Commit();
        State.Commit();
    }
}
