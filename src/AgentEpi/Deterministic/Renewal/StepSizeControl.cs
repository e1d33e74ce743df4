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

    private readonly Flow[] flows =
    [
        new(compartments.Infections, Holding: null, [.. groups.Ages.Select(_ => 1.0)]),
        .. compartments.Courses.SelectMany(course =>
            course
                .Delays.Zip(course.Network.Nodes)
                .Where(node => node.First is not null)
                .Select(node => new Flow(
                    node.First!.Outflow,
                    node.First.Holding,
                    Array.ConvertAll(groups.Ages, age => node.Second.Whole[age])
                ))
        ),
    ];
    private double stepDays = LongestDays,
        error;

    /// <summary>By channel, in the last step that stood.</summary>
    public double[] InfectionsPerDay => flows[0].LastPerDay;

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
        foreach (var flow in flows)
        {
            for (int channel = 0; channel < groups.Channels; channel++)
            {
                flow.LastPerDay[channel] = flow.Units[channel] / days;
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
            double held = 0;
            foreach (var flow in flows)
            {
                double weight = flow.Weights[channel];
                held += flow.Holding is null ? 0 : weight * flow.Holding[channel];
                misplaced += weight * Math.Abs(flow.Units[channel] - (flow.LastPerDay[channel] * days));
            }

            infected += held + flows[0].Units[channel];
        }

        return misplaced / infected;
    }

    /// <summary>The infections, or what leaves a node and what it holds. All are by channel.</summary>
    private sealed record Flow(double[] Units, double[]? Holding, double[] Weights)
    {
        public double[] LastPerDay { get; } = new double[Units.Length];
    }
}
