using AgentEpi.Engine.Steps;

namespace AgentEpi.Ensembles.Trees;

/// <summary>Who infected how many, by day and pooled over replicates. Day d is (d − 1, d].</summary>
internal sealed class DailyTransmission(int days, int layers, double meanInfectiousDays)
{
    private readonly long[] cases = new long[days + 1],
        offspring = new long[days + 1];

    // Infectious time is kept as the change in whole days and a remainder, so that a case costs the same however long
    // it lasts.
    private readonly long[] infectiousChange = new long[days + 2],
        extraTicks = new long[days + 2];
    private readonly long[][] byLayer = [.. Enumerable.Range(0, layers).Select(_ => new long[days + 1])];

    /// <summary>The infections of each layer, by day.</summary>
    public IReadOnlyList<IReadOnlyList<long>> InfectionsByLayer => byLayer;

    /// <summary>The cases infected on each day that have been followed to their end.</summary>
    public IReadOnlyList<long> Cases => cases;

    /// <summary>The mean offspring of those cases; not a number where there are none.</summary>
    public double[] CaseRt() => [.. offspring.Zip(cases, (caused, count) => caused / (double)count)];

    /// <summary>The days that cases spent infectious within each day.</summary>
    public double[] InfectiousDays()
    {
        double[] spent = new double[days + 1];
        for (long day = 0, infectious = 0; day <= days; day++)
        {
            infectious += infectiousChange[day];
            spent[day] = infectious + (extraTicks[day] / (double)Clock.TicksPerDay);
        }

        return spent;
    }

    /// <summary>
    /// What a case would cause if each day's infections per infectious person held for its whole period.
    /// </summary>
    public double[] InstantaneousRt() =>
        [
            .. InfectiousDays()
                .Select(
                    (spent, day) =>
                        spent > 0 ? byLayer.Sum(layer => layer[day]) * meanInfectiousDays / spent : double.NaN
                ),
        ];

    public void AddInfection(in CaseRecord record)
    {
        ChangeInfectious(record.InfectiousTick, 1);
        ChangeInfectious(record.EndTick, -1);
        if (record.Layer is { } layer)
        {
            byLayer[layer][Clock.DayOf(record.Tick)]++;
        }
    }

    public void AddFollowed(in CaseRecord record, int itsOffspring)
    {
        cases[Clock.DayOf(record.Tick)]++;
        offspring[Clock.DayOf(record.Tick)] += itsOffspring;
    }

    private void ChangeInfectious(int tick, int change)
    {
        int day = Clock.DayOf(tick);
        if (day <= days)
        {
            extraTicks[day] += change * ((day * Clock.TicksPerDay) - tick);
            infectiousChange[day + 1] += change;
        }
    }
}
