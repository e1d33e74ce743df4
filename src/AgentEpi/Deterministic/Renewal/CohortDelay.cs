namespace AgentEpi.Deterministic.Renewal;

/// <summary>
/// A period of any distribution. It remembers who entered in each step, until the last of them has left.
/// </summary>
internal sealed class CohortDelay(SurvivalTable survival, int channels, WorkBudget budget) : Delay(channels, budget)
{
    // What a cohort costs beyond its channels, in memory and in time, counted in channels.
    private const int Overhead = 8;

    private readonly Queue<(double From, double To, double[] People)> cohorts = new();
    private double from,
        to;

    public override void Prepare(double from, double to)
    {
        (this.from, this.to) = (from, to);
        Budget.Spend((cohorts.Count + Overhead) * (Overhead + (Carried.Length / 2.0)));
        double[] carried = Carried;
        Array.Clear(carried);
        var reader = new SurvivalTable.Reader(survival);
        foreach (var cohort in cohorts)
        {
            Vectors.AddScaled(carried, reader.MeanBetween(to - cohort.To, to - cohort.From), cohort.People);
        }

        NewShare = reader.MeanBetween(0, to - from);
    }

    protected override Delay CopyStored()
    {
        var copy = new CohortDelay(survival, Holding.Length, Budget);
        foreach (var cohort in cohorts)
        {
            copy.cohorts.Enqueue(cohort with { People = [.. cohort.People] });
        }

        return copy;
    }

    protected override void Store()
    {
        while (cohorts.TryPeek(out var oldest) && to - oldest.To > survival.LongestDays)
        {
            Budget.Hold(-(cohorts.Dequeue().People.Length + Overhead));
        }

        // Leaving out what is next to nobody makes the days after an outbreak cheap.
        if (Vectors.Total(Inflow) > 1e-200)
        {
            Budget.Hold(Inflow.Length + Overhead);
            cohorts.Enqueue((from, to, [.. Inflow]));
        }
    }

    protected override void ThinStored(double[] keptShares)
    {
        Budget.Spend((double)cohorts.Count * keptShares.Length);
        foreach (var cohort in cohorts)
        {
            for (int channel = 0; channel < keptShares.Length; channel++)
            {
                cohort.People[channel] *= keptShares[channel];
            }
        }
    }
}
