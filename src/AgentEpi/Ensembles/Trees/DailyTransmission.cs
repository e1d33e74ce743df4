using AgentEpi.Engine.Steps;
using AgentEpi.Scenarios;

namespace AgentEpi.Ensembles.Trees;

/// <summary>Who infected how many, by day and pooled over replicates. Day d is (d − 1, d].</summary>
internal sealed class DailyTransmission(Scenario scenario)
{
    private readonly long[] cases = new long[scenario.Days + 1],
        offspring = new long[scenario.Days + 1];
    private readonly long[][] byLayer = [.. scenario.Layers.Select(_ => new long[scenario.Days + 1])];
    private readonly TimeInStage?[] byStage = new TimeInStage?[scenario.Disease.Course.Stages.Count];
    private long infections;

    /// <summary>With uncertain keys: each one's Rt times its infectious days, summed.</summary>
    private double[]? weightedRt;

    /// <summary>The infections of each layer, by day.</summary>
    public IReadOnlyList<IReadOnlyList<long>> InfectionsByLayer => byLayer;

    /// <summary>The cases infected on each day that have been followed to their end.</summary>
    public IReadOnlyList<long> Cases => cases;

    /// <summary>The mean offspring of those cases; not a number where there are none.</summary>
    public double[] CaseRt() => [.. offspring.Zip(cases, (caused, count) => caused / (double)count)];

    /// <summary>The days that cases spent infectious within each day.</summary>
    public double[] InfectiousDays() => Weighted(_ => 1).ByDay;

    /// <summary>
    /// What a case would cause if each day's infections per infectious person held for its whole course. Written stages
    /// count by their infectiousness, layer by layer, and a whole course is the mean of those that were drawn.
    /// </summary>
    public double[] InstantaneousRt()
    {
        var course = scenario.Disease.Course;
        double[] spent = InfectiousDays();
        if (weightedRt is not null)
        {
            return [.. weightedRt.Zip(spent, (sum, days) => days > 0 ? sum / days : double.NaN)];
        }

        if (!course.IsWrittenOut)
        {
            var ((latent, infectious), turnover) = (course.ShorthandStages(), scenario.People.TurnoverPerDay);
            double meanDays = latent.ShareSurviving(turnover) * infectious.MeanDays(turnover);
            return
            [
                .. spent.Select(
                    (days, day) => days > 0 ? byLayer.Sum(layer => layer[day]) * meanDays / days : double.NaN
                ),
            ];
        }

        double[] rt = Array.ConvertAll(spent, days => days > 0 ? 0 : double.NaN);
        foreach (var (layer, caused) in byLayer.Index())
        {
            var (byDay, whole) = Weighted(stage => course.Stages[stage].Infectiousness![layer]);
            for (int day = 0; day < rt.Length; day++)
            {
                rt[day] += byDay[day] > 0 ? caused[day] * whole / infections / byDay[day] : 0;
            }
        }

        return rt;
    }

    /// <summary>Adds this one replicate's Rt, which rests on its own course of disease, to the ensemble's.</summary>
    public void PoolInto(DailyTransmission all)
    {
        all.weightedRt ??= new double[cases.Length];
        foreach (var (day, (rt, days)) in InstantaneousRt().Zip(InfectiousDays()).Index())
        {
            all.weightedRt[day] += days > 0 ? rt * days : 0;
        }
    }

    public void AddInfection(in CaseHistory history)
    {
        infections++;
        for (int spell = 0; spell < history.Spells; spell++)
        {
            if (history.InfectiousSpell(spell) is var (stage, from, to))
            {
                (byStage[stage] ??= new(scenario.Days)).Add(from, to);
            }
        }

        if (history.Record.Layer is { } layer)
        {
            byLayer[layer][Clock.DayOf(history.Record.Tick)]++;
        }
    }

    public void AddFollowed(in CaseRecord record, int itsOffspring)
    {
        cases[Clock.DayOf(record.Tick)]++;
        offspring[Clock.DayOf(record.Tick)] += itsOffspring;
    }

    private (double[] ByDay, double Whole) Weighted(Func<int, double> weightOf)
    {
        double[] byDay = new double[cases.Length];
        double whole = 0;
        foreach (var (stage, time) in byStage.Index().Where(stage => stage.Item is not null))
        {
            whole += weightOf(stage) * time!.WholeDays;
            foreach (var (day, spent) in time.ByDay().Index())
            {
                byDay[day] += weightOf(stage) * spent;
            }
        }

        return (byDay, whole);
    }

    /// <summary>
    /// Kept as the change in whole days and a remainder, so that a case costs the same however long it lasts.
    /// </summary>
    private sealed class TimeInStage(int days)
    {
        private readonly long[] changes = new long[days + 2],
            extraTicks = new long[days + 2];

        /// <summary>Those after the last day included.</summary>
        public double WholeDays { get; private set; }

        public void Add(int fromTick, int toTick)
        {
            WholeDays += (toTick - fromTick) / (double)Clock.TicksPerDay;
            Change(fromTick, 1);
            Change(toTick, -1);
        }

        public IEnumerable<double> ByDay()
        {
            for (long day = 0, inside = 0; day <= days; day++)
            {
                inside += changes[day];
                yield return inside + (extraTicks[day] / (double)Clock.TicksPerDay);
            }
        }

        private void Change(int tick, int change)
        {
            int day = Clock.DayOf(tick);
            if (day <= days)
            {
                extraTicks[day] += change * ((day * Clock.TicksPerDay) - tick);
                changes[day + 1] += change;
            }
        }
    }
}
