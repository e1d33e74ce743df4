using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>
/// The infectiousness that isolation and tracing take away. Isolation is exact: of the cases who would be detected,
/// the isolated are all but those whose delay is still running and those whose delay ended before isolation began.
/// </summary>
internal sealed class Detection
{
    private readonly Isolation isolation;
    private readonly Tracing? tracing;
    private readonly Groups groups;
    private readonly Delay pending;
    private readonly Delay? missed, notIsolated, notIsolatedOrTraced;
    private readonly double daysIsolated, daysTraced;
    private double missedShare, tracedShare;

    public Detection(Scenario scenario, Isolation isolation, Groups groups, Budget budget)
    {
        (this.isolation, this.groups) = (isolation, groups);
        var (disease, delay) = (scenario.Disease, isolation.Delay);
        var stillInfectious = SurvivalTable.Competing(disease.Infectious, disease.DeathRatePerDay);
        double[] landmarks = [disease.Infectious.MeanDays, delay.MeanDays];
        var waiting = new SurvivalTable(days => stillInfectious(days) * delay.Survival(days), landmarks);
        daysIsolated = disease.MeanInfectiousDays - waiting.MeanDays;
        pending = delay.IsNone ? Delay.Of(delay, groups.Channels, budget)
            : delay.IsExponential
                ? Delay.Of(disease.Infectious, groups.Channels, budget, disease.DeathRatePerDay + (1 / delay.MeanDays))
                : new CohortDelay(waiting, groups.Channels, budget);
        missed = isolation.Day > 0 ? Delay.Of(disease.Infectious, groups.Channels, budget, disease.DeathRatePerDay) : null;

        tracing = scenario.Interventions.OfType<Tracing>().FirstOrDefault();
        if (tracing is not null)
        {
            var traced = new TracedCases(scenario, isolation, tracing);
            var before = new SurvivalTable(days => stillInfectious(days) * traced.WeightNotDetected(days), landmarks);
            var after = new SurvivalTable(
                days => stillInfectious(days) * traced.WeightNotDetected(days) * (1 - traced.ShareBy(days)), landmarks);
            notIsolated = new CohortDelay(before, groups.Channels, budget);
            notIsolatedOrTraced = new CohortDelay(after, groups.Channels, budget);
            daysTraced = before.MeanDays - after.MeanDays;
        }
    }

    public bool IsInForce(double day) => isolation.IsInForce(day);

    public void Prepare(double from, double to)
    {
        double young = isolation.Day - to, old = isolation.Day - from;
        missedShare = old <= 0 ? 0
            : old - young < 1e-5 ? 1 - isolation.Delay.Survival(Math.BitDecrement((young + old) / 2))
            : 1 - ((isolation.Delay.MeanDaysWithin(old) - isolation.Delay.MeanDaysWithin(young)) / (old - young));
        tracedShare = IsTracing((from + to) / 2) ? 1 : 0;
        pending.Prepare(from, to);
        missed?.Prepare(from, to);
        notIsolated?.Prepare(from, to);
        notIsolatedOrTraced?.Prepare(from, to);
    }

    public void Try(double[] onsets)
    {
        pending.Try(onsets);
        Try(missed, missedShare, onsets);
        Try(notIsolated, tracedShare, onsets);
        Try(notIsolatedOrTraced, tracedShare, onsets);
    }

    public void Commit()
    {
        pending.Commit();
        missed?.Commit();
        notIsolated?.Commit();
        notIsolatedOrTraced?.Commit();
    }

    /// <summary>What is taken from a channel's mean number of cases during the step, in symptomatic cases.</summary>
    public double Cut(int channel, double cases, int age, double meanInfectiousness)
    {
        double Mean(Delay? delay) => delay is null ? 0 : (delay.Holding[channel] + delay.Next[channel]) / 2;
        return Cut(cases - Mean(pending) - Mean(missed), age, meanInfectiousness * (Mean(notIsolated) - Mean(notIsolatedOrTraced)));
    }

    /// <summary>What is taken from one whole case, in days, if all stayed as it is on this day.</summary>
    public double DaysCut(double day, int age, double meanInfectiousness) =>
        IsInForce(day) ? Cut(daysIsolated, age, IsTracing(day) ? meanInfectiousness * daysTraced : 0) : 0;

    private static void Try(Delay? delay, double share, double[] onsets)
    {
        if (delay is not null)
        {
            Array.Clear(delay.Inflow);
            Vectors.AddScaled(delay.Inflow, share, onsets);
            delay.Try();
        }
    }

    private bool IsTracing(double day) => IsInForce(day) && tracing?.IsInForce(day) == true;

    private double Cut(double pastTheDelay, int age, double traced) =>
        isolation.Effectiveness * ((isolation.Probability * groups.Outcomes[age].Symptomatic * pastTheDelay) + traced);
}
