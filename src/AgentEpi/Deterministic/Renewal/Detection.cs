using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>
/// The infectiousness that isolation and tracing take away. Of the cases whose symptoms would give them away, the
/// isolated are all but those whose delay is still running and those whose delay ended before isolation began.
/// </summary>
internal sealed class Detection
{
    private readonly Isolation isolation;
    private readonly Groups groups;
    private readonly Delay pending;
    private readonly Delay? missed;
    private readonly TracedCases? traced;
    private readonly Severity severity;
    private readonly double meanDays, daysPastTheDelay;
    private double missedShare, tracedShare;

    public Detection(Scenario scenario, Isolation isolation, Groups groups, Budget budget)
    {
        var (disease, delay) = (scenario.Disease, isolation.Delay);
        (this.isolation, this.groups, meanDays) = (isolation, groups, disease.MeanInfectiousDays);
        severity = scenario.Severity;
        Delay Infectious(double lossPerDay) =>
            Delay.Of(disease.Infectious, groups.Channels, budget, disease.DeathRatePerDay + lossPerDay);
        var stillInfectious = SurvivalTable.Competing(disease.Infectious, disease.DeathRatePerDay);
        var waiting = new SurvivalTable(
            days => stillInfectious(days) * delay.Survival(days), [disease.Infectious.MeanDays, delay.MeanDays]);
        daysPastTheDelay = meanDays - waiting.MeanDays;
        pending = delay.IsNone ? Delay.Of(delay, groups.Channels, budget)
            : delay.IsExponential ? Infectious(1 / delay.MeanDays)
            : new CohortDelay(waiting, groups.Channels, budget);
        missed = isolation.Day > 0 ? Infectious(0) : null;
        traced = scenario.Interventions.OfType<Tracing>().FirstOrDefault() is { } tracing
            ? new(scenario, isolation, tracing, budget) { ShareDetectable = isolation.Probability }
            : null;
    }

    public bool IsInForce(double day) => isolation.IsInForce(day);

    public void Prepare(double from, double to)
    {
        double young = isolation.Day - to, old = isolation.Day - from;
        missedShare = old <= 0 ? 0
            : old - young < SurvivalTable.InstantDays ? 1 - isolation.Delay.Survival(Math.BitDecrement((young + old) / 2))
            : 1 - ((isolation.Delay.MeanDaysWithin(old) - isolation.Delay.MeanDaysWithin(young)) / (old - young));
        tracedShare = traced?.ShareOn((from + to) / 2) ?? 0;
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

    /// <summary>Tells tracing of a step that stood.</summary>
    public void Trace(double from, double to, Compartments state, Mixing mixing, double shareImported)
    {
        if (traced is null)
        {
            return;
        }

        double detectable = 0, all = 0;
        for (int group = 0; group < groups.Count; group++)
        {
            double contacts = groups.Both(state.Infectious.Holding, group) * mixing.ContactsMade(group);
            detectable += contacts * groups.Outcomes[groups.Ages[group]].Symptomatic;
            all += contacts * severity.MeanInfectiousness(groups.Ages[group]);
        }

        traced.ShareDetectable = all > 0 ? isolation.Probability * detectable / all : traced.ShareDetectable;
        traced.Add(from, to, Vectors.Total(state.Latent.Inflow), byContact: 1 - shareImported);
    }

    /// <summary>What is taken from a channel's mean number of cases during the step, in symptomatic cases.</summary>
    public double Cut(int channel, double cases, int age, double meanInfectiousness)
    {
        double Mean(Delay? delay) => delay is null ? 0 : (delay.Holding[channel] + delay.Next[channel]) / 2;
        return Cut(cases - Mean(pending) - Mean(missed), cases * meanInfectiousness, age);
    }

    /// <summary>What is taken from one whole case, in days, if all stayed as it is on this day.</summary>
    public double DaysCut(double day, int age, double meanInfectiousness) =>
        IsInForce(day) ? Cut(daysPastTheDelay, meanDays * meanInfectiousness, age) : 0;

    private double Cut(double pastTheDelay, double all, int age)
    {
        double bySymptoms = isolation.Probability * groups.Outcomes[age].Symptomatic * pastTheDelay;
        return isolation.Effectiveness * (bySymptoms + (tracedShare * (all - bySymptoms)));
    }
}
