namespace AgentEpi.Deterministic.Renewal;

/// <summary>
/// Chooses the length of steps. A step takes flows as even, so its error is the people whom a change in a flow would
/// misplace, as a share of those infected. Lengths are powers of two, so steps end on whole days and their error
/// seldom changes when a fit nudges a parameter.
/// </summary>
internal sealed class StepSizeControl(TwinGroups groups, Compartments compartments, double tolerance)
{
    public const double LongestDays = 0.25;

    // A jump, as when a fixed period ends for all the initial cases, is narrowed down to this.
    private const double ShortestDays = 1.0 / (1 << 20);
    private const double NegligiblePeople = 1e-9;

    private readonly double[][] flows =
    [
        compartments.Latent.Inflow,
        compartments.Infectious.Inflow,
        compartments.Infectious.Outflow,
    ];

    private readonly double[][] lastPerDay =
    [
        new double[groups.Channels],
        new double[groups.Channels],
        new double[groups.Channels],
    ];
    private double stepDays = LongestDays,
        error;

    /// <summary>By channel, in the last step that stood.</summary>
    public double[] InfectionsPerDay => lastPerDay[0];

    public double EndOfStep(double from) => (Math.Floor(from / stepDays) + 1) * stepDays;

    /// <summary>Judges the step just tried, and shortens the next try if it falls.</summary>
    public bool Accepts(double days, bool passesSwitch)
    {
        error = 0;
        for (int first = 0; first < groups.Channels; first += groups.Count)
        {
            error = Math.Max(error, ErrorOfStrain(first, days));
        }

        if (days > ShortestDays && (passesSwitch || !(error <= tolerance)))
        {
            while (stepDays >= days)
            {
                stepDays /= 2;
            }

            return false;
        }

        // Doubling a step makes its error four times as large.
        stepDays = error < tolerance / 5 ? Math.Min(LongestDays, stepDays * 2) : stepDays;
        for (int flow = 0; flow < flows.Length; flow++)
        {
            for (int channel = 0; channel < groups.Channels; channel++)
            {
                lastPerDay[flow][channel] = flows[flow][channel] / days;
            }
        }

        return true;
    }

    private double ErrorOfStrain(int first, double days)
    {
        double misplaced = 0,
            infected = NegligiblePeople;
        for (int channel = first; channel < first + groups.Count; channel++)
        {
            infected +=
                compartments.Latent.Holding[channel] + compartments.Infectious.Holding[channel] + flows[0][channel];
            for (int flow = 0; flow < flows.Length; flow++)
            {
                misplaced += Math.Abs(flows[flow][channel] - (lastPerDay[flow][channel] * days));
            }
        }

        return misplaced / infected;
    }
}
