using AgentEpi.Numerics;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>A period of exponential stages. It needs no history, and is exact for a step of any length.</summary>
internal sealed class ErlangDelay(int stages, double ratePerDay, double lossPerDay, int channels, WorkBudget budget)
    : Delay(channels, budget)
{
    // Numbers that go on shrinking become subnormal, and many times slower to work with.
    private const double Negligible = 1e-200;

    private readonly double[] people = budget.Numbers((long)channels * stages);

    // For the step's length: the chance to move on by n stages, to stay inside from stage n, and to end in stage n.
    private readonly double[] moves = new double[stages];
    private readonly double[] stays = new double[stages];
    private readonly double[] arrivals = new double[stages];
    private double stepDays = -1;

    public override void Prepare(double from, double to)
    {
        if (to - from != stepDays)
        {
            Weigh(stepDays = to - from);
        }

        Budget.Spend(20 + ((double)Carried.Length * (8 + (stages * (stages + 4) / 2))));
        double[] carried = Carried;
        for (int channel = 0, at = 0; channel < carried.Length; channel++)
        {
            double sum = 0;
            foreach (double share in stays)
            {
                sum += people[at++] * share;
            }

            carried[channel] = sum;
        }
    }

    protected override Delay CopyStored()
    {
        var copy = new ErlangDelay(stages, ratePerDay, lossPerDay, Holding.Length, Budget);
        people.CopyTo(copy.people, 0);
        return copy;
    }

    protected override void Store()
    {
        double[] inflow = Inflow;
        for (int channel = 0; channel < inflow.Length; channel++)
        {
            var row = people.AsSpan(channel * stages, stages);
            for (int stage = row.Length - 1; stage >= 0; stage--)
            {
                double sum = inflow[channel] * arrivals[stage];
                for (int earlier = 0; earlier <= stage; earlier++)
                {
                    sum += row[earlier] * moves[stage - earlier];
                }

                row[stage] = sum < Negligible ? 0 : sum;
            }
        }
    }

    protected override void ThinStored(double[] keptShares)
    {
        for (int at = 0; at < keptShares.Length * stages; at++)
        {
            people[at] *= keptShares[at / stages];
        }
    }

    private void Weigh(double days)
    {
        double exits = (ratePerDay + lossPerDay) * days,
            poisson = PortableMath.Exp(-exits),
            onward = 1,
            inside = 0;
        for (int n = 0; n < stages; n++)
        {
            moves[n] = poisson;
            stays[stages - 1 - n] = inside += poisson;
            arrivals[n] =
                exits == 0 ? (n == 0 ? 1 : 0) : onward * TailProbabilities.OfGamma(n + 1, exits).Below / exits;
            poisson *= ratePerDay * days / (n + 1);
            onward *= exits == 0 ? 0 : ratePerDay / (ratePerDay + lossPerDay);
        }

        NewShare = Vectors.Total(arrivals);
    }
}
