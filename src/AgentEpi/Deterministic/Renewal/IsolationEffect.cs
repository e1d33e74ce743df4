using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>
/// The infectiousness that isolation and tracing take away. Of the cases whose symptoms would give them away, the
/// isolated are all but those whose delay is still running and those whose delay ended before isolation began.
/// </summary>
internal sealed class IsolationEffect
{
    private readonly Isolation isolation;
    private readonly TwinGroups groups;
    private readonly Delay pending;
    private readonly Delay? missed;
    private readonly TracedCases[] traced;
    private readonly double[] tracedShares;
    private readonly Severity severity;
    private readonly double meanDays,
        daysPastTheDelay;
    private double missedShare;

    public IsolationEffect(Scenario scenario, Isolation isolation, TwinGroups groups, WorkBudget budget)
    {
        var (disease, delay) = (scenario.Disease, isolation.Delay);
        (this.isolation, this.groups, meanDays) = (isolation, groups, disease.MeanInfectiousDays);
        severity = scenario.Severity;
        Delay Infectious(double lossPerDay) =>
            Delay.Of(disease.Infectious, groups.Channels, budget, disease.DeathRatePerDay + lossPerDay);
        var stillInfectious = SurvivalTable.Competing(disease.Infectious, disease.DeathRatePerDay);
        var waiting = new SurvivalTable(
            days => stillInfectious(days) * delay.Survival(days),
            [disease.Infectious.MeanDays, delay.MeanDays]
        );
        daysPastTheDelay = meanDays - waiting.MeanDays;
        pending =
            delay.IsNone ? Delay.Of(delay, groups.Channels, budget)
            : delay.IsExponential ? Infectious(1 / delay.MeanDays)
            : new CohortDelay(waiting, groups.Channels, budget);
        missed = isolation.Day > 0 ? Infectious(0) : null;
        tracedShares = new double[groups.Strains];
        traced = scenario.Interventions.OfType<Tracing>().FirstOrDefault() is { } tracing
            ?
            [
                .. tracedShares.Select(
                    (_, strain) =>
                        new TracedCases(
                            scenario,
                            isolation,
                            tracing,
                            strain == 0 ? scenario.Initial.Infectious : 0,
                            budget
                        )
                ),
            ]
            : [];
    }

    public bool IsInForce(double day) => isolation.IsInForce(day);

    public void Prepare(double from, double to)
    {
        double young = isolation.Day - to,
            old = isolation.Day - from;
        missedShare =
            old <= 0 ? 0
            : old - young < SurvivalTable.InstantDays
                ? 1 - isolation.Delay.Survival(Math.BitDecrement((young + old) / 2))
            : 1 - ((isolation.Delay.MeanDaysWithin(old) - isolation.Delay.MeanDaysWithin(young)) / (old - young));
        for (int strain = 0; strain < traced.Length; strain++)
        {
            tracedShares[strain] = traced[strain].ShareOn((from + to) / 2);
        }

        pending.Prepare(from, to);
        missed?.Prepare(from, to);
    }

    public void Try(double[] onsets)
    {
        pending.Try(onsets);
        if (missed is not null)
        {
            Array.Clear(missed.Inflow);
            Vectors.AddScaled(missed.Inflow, missedShare, onsets);
            missed.Try();
        }
    }

    public void Commit()
    {
        pending.Commit();
        missed?.Commit();
    }

    /// <summary>
    /// Tells tracing of a step that stood. Within a step of some length, only the first strain is imported.
    /// </summary>
    public void Trace(double from, double to, Compartments state, GroupMixing mixing, double shareImported)
    {
        for (int strain = 0, first = 0; strain < traced.Length; strain++, first += groups.Count)
        {
            double detectable = 0,
                all = 0;
            for (int group = 0; group < groups.Count; group++)
            {
                double contacts = state.Infectious.Holding[first + group] * mixing.ContactsMade(group);
                detectable += contacts * groups.Outcomes[groups.Ages[group]].Symptomatic;
                all += contacts * severity.MeanInfectiousness(groups.Ages[group]);
            }

            if (all > 0)
            {
                traced[strain].ShareDetectable = isolation.Probability * detectable / all;
            }

            double byContact =
                to == from ? 0
                : strain == 0 ? 1 - shareImported
                : 1;
            traced[strain].Add(from, to, Vectors.Total(state.Latent.Inflow.AsSpan(first, groups.Count)), byContact);
        }
    }

    /// <summary>What is taken from a channel's mean number of cases during the step, in symptomatic cases.</summary>
    public double Cut(int strain, int group, double cases, double meanInfectiousness)
    {
        int channel = (strain * groups.Count) + group;
        double Mean(Delay? delay) => delay is null ? 0 : (delay.Holding[channel] + delay.Next[channel]) / 2;
        return CutFrom(cases * meanInfectiousness, cases - Mean(pending) - Mean(missed), strain, group);
    }

    /// <summary>What is taken from one whole case, in days, if all stayed as it is on this day.</summary>
    public double DaysCut(double day, int strain, int group, double meanInfectiousness) =>
        IsInForce(day) ? CutFrom(meanDays * meanInfectiousness, daysPastTheDelay, strain, group) : 0;

    private double CutFrom(double all, double pastTheDelay, int strain, int group)
    {
        double bySymptoms = isolation.Probability * groups.Outcomes[groups.Ages[group]].Symptomatic * pastTheDelay;
        return isolation.Effectiveness * (bySymptoms + (tracedShares[strain] * (all - bySymptoms)));
    }
}
