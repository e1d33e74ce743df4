using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>
/// How soon the typical case is traced, from the branching process in which each generation is traced from the one
/// before. It is the steady state of that process: right for the reproduction number, and a little off for the timing
/// while cases grow or fall fast, or just after tracing starts.
/// </summary>
internal sealed class TracedCases
{
    private const int Points = 400;
    private const int LatentPoints = 100;
    private const int MostGenerations = 200;

    private readonly Isolation isolation;
    private readonly double detectedWeight, spacingDays;

    // The share traced by each multiple of the spacing after becoming infectious.
    private readonly double[] traced = new double[Points + 1];

    public TracedCases(Scenario scenario, Isolation isolation, Tracing tracing)
    {
        this.isolation = isolation;
        var disease = scenario.Disease;
        double infectiousness = Spread.MeanInfectiousness(scenario);
        detectedWeight = infectiousness > 0 ? isolation.Probability * (1 - Spread.AsymptomaticShare(scenario)) / infectiousness : 0;
        spacingDays = (Longest(disease.Infectious) + Longest(disease.Latent)) / Points;

        // A contact is made in the middle of a stretch, in proportion to the days of infectiousness in it.
        var stillInfectious = SurvivalTable.Competing(disease.Infectious, disease.DeathRatePerDay);
        double[] infectiousAt = Table(Points, point => stillInfectious((point + 0.5) * spacingDays));
        double[] ownWeight = Table((4 * Points) + 1, half => WeightNotDetected(half * spacingDays / 2));
        double[] latentDays = Table(LatentPoints, point => disease.Latent.IsNone ? 0
            : disease.Latent.MeanDays * disease.Latent.Shape.Quantile((point + 0.5) / LatentPoints, isUpperTail: false));
        double change = 1;
        for (int generation = 0; generation < MostGenerations && change > 1e-7; generation++)
        {
            double[] detected = Table(ownWeight.Length, half => 1 - (ownWeight[half] * (1 - ShareBy(half * spacingDays / 2))));
            double[] infectorDetected = InfectorDetectedWithin(infectiousAt, detected);
            change = 0;
            for (int point = 0; point <= Points; point++)
            {
                double sum = 0;
                foreach (double latent in latentDays)
                {
                    sum += Read(infectorDetected, Points + point + ((latent - tracing.DelayDays) / spacingDays));
                }

                double share = tracing.Probability * sum / LatentPoints;
                (change, traced[point]) = (Math.Max(change, Math.Abs(share - traced[point])), share);
            }
        }
    }

    /// <summary>The share of cases traced within so many days of becoming infectious.</summary>
    public double ShareBy(double days) => Read(traced, days / spacingDays);

    /// <summary>The share of all infectiousness that is in cases whom their own symptoms have not yet given away.</summary>
    public double WeightNotDetected(double days) => 1 - (detectedWeight * (1 - isolation.Delay.Survival(days)));

    private static double Longest(Period period) =>
        period.IsNone ? 0 : period.MeanDays * Math.Max(1, period.Shape.Quantile(1e-4, isUpperTail: true));

    private static double[] Table(int count, Func<int, double> valueAt) => [.. Enumerable.Range(0, count).Select(valueAt)];

    private static double Read(double[] table, double position)
    {
        position = Math.Clamp(position, 0, table.Length - 1);
        int below = Math.Min((int)position, table.Length - 2);
        return table[below] + ((position - below) * (table[below + 1] - table[below]));
    }

    /// <summary>
    /// Over all infections, the share whose infector is detected within each time of them, from −Points spacings to
    /// +Points. Those that come after the detection count only as far as isolation lets them through.
    /// </summary>
    private double[] InfectorDetectedWithin(double[] infectiousAt, double[] detectedByHalves)
    {
        double[] shares = new double[(2 * Points) + 1];
        double infections = 0;
        for (int point = 0; point < Points; point++)
        {
            double already = detectedByHalves[(2 * point) + 1];
            infections += infectiousAt[point] * (1 - (isolation.Effectiveness * already));
            for (int later = -point; later <= Points; later++)
            {
                double by = detectedByHalves[(2 * (point + later)) + 1];
                shares[Points + later] += infectiousAt[point] * (by - (isolation.Effectiveness * Math.Min(by, already)));
            }
        }

        return Array.ConvertAll(shares, share => infections > 1e-12 ? share / infections : 0);
    }
}
