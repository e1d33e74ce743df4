using AgentEpi.Deterministic.Renewal;
using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic;

/// <summary>A daily model's later stages and delayed reports, worked out as the twin does, a day at a step.</summary>
internal sealed class DailyRecords
{
    private static readonly Series[] Stepped =
    [
        Series.Susceptible,
        Series.Exposed,
        Series.Infectious,
        Series.NewInfections,
    ];

    private readonly TwinGroups groups;
    private readonly CourseFlows flows;
    private readonly CaseRecords records;
    private readonly Census ofGroup,
        total;

    private DailyRecords(Scenario scenario, SpreadRates spread, CourseExits course, Series[] columns)
    {
        var budget = new WorkBudget(scenario = scenario with { Variant = null, Interventions = [] });
        groups = new(scenario, spread with { IsStandIn = true });
        flows = new(course, groups.Ages, groups.Count, budget);
        (records, ofGroup, total) = (new(scenario, [flows], groups, budget), new(columns), new(columns));
    }

    /// <summary>Null where there is nothing for it to do.</summary>
    public static DailyRecords? Of(Scenario scenario, SpreadRates spread, CourseExits course, Series[] columns) =>
        scenario.Reporting is { Delay.IsNone: false }
        || scenario.Disease.Course.IsWrittenOut
        || scenario.Disease.Course.GivenStages.Any(stage =>
            stage.IsInfectious && Array.Exists(stage.Next, way => way.To >= 0 && way.IsPossible)
        )
            ? new(scenario, spread, course, columns)
            : null;

    /// <summary>Takes a day's flows and the state after them, and returns that state with all that follows.</summary>
    public Census After(int day, double infections, double onsets, double recoveries, Census state)
    {
        var (latent, infectious) = (flows.Delays[0]!, flows.Delays[1]!);
        for (int group = 0; group < groups.Count; group++)
        {
            double share = groups.Sizes[group] / groups.Demography.Size;
            (latent.Inflow[group], latent.Next[group]) = (share * infections, share * state[Series.Exposed]);
            (infectious.Inflow[group], infectious.Next[group]) = (share * onsets, share * state[Series.Infectious]);
            flows.Leaving[1][group] = share * recoveries;
            flows.Deaths[group] = share * recoveries * (flows.Exits.Dead[1]?[groups.Ages[group]] ?? 0);
        }

        records.Try(Math.Max(0, day - 1), day);
        records.Commit();
        total.Clear();
        for (int group = 0; group < groups.Count; group++)
        {
            ofGroup.Clear();
            records.Count(group, ofGroup);
            total.Add(ofGroup);
        }

        Array.ForEach(Stepped, series => total[series] = state[series]);
        if (!flows.Network.Course.IsWrittenOut)
        {
            total[Series.NewSymptomatic] = state[Series.NewSymptomatic];
        }

        total[Series.Recovered] = state[Series.Recovered] - total[Series.NewDeaths];
        total[Series.Dead] = total[Series.NewDeaths] += state[Series.Dead];
        return total;
    }
}
