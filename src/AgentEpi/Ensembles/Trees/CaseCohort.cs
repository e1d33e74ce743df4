namespace AgentEpi.Ensembles.Trees;

/// <summary>A set of cases, by how many people each infected and how long after its own infection.</summary>
internal sealed class CaseCohort(double intervalBinDays)
{
    private readonly List<long> byOffspring = [],
        byInterval = [];
    private double squaredOffspring,
        intervalDays,
        squaredIntervalDays;

    public long Cases { get; private set; }

    /// <summary>The people whom they infected.</summary>
    public long Offspring { get; private set; }

    /// <summary>At index n, how many cases infected n others.</summary>
    public IReadOnlyList<long> CasesByOffspring => byOffspring;

    /// <summary>
    /// At index i, how many generation intervals lasted from i to i + 1 times <see cref="IntervalBinDays"/>.
    /// </summary>
    public IReadOnlyList<long> Intervals => byInterval;

    public double IntervalBinDays => intervalBinDays;

    /// <summary>Not a number where there is nothing to average, like the figures below.</summary>
    public double MeanOffspring => Offspring / (double)Cases;

    public double MeanOffspringError => Deviation(squaredOffspring, MeanOffspring, Cases) / Math.Sqrt(Cases);

    public double MeanIntervalDays => intervalDays / Offspring;

    public double IntervalDeviationDays => Deviation(squaredIntervalDays, MeanIntervalDays, Offspring);

    public void AddCase(int offspring)
    {
        Count(byOffspring, offspring);
        Cases++;
        Offspring += offspring;
        squaredOffspring += (double)offspring * offspring;
    }

    public void AddInterval(double days)
    {
        Count(byInterval, (int)(days / intervalBinDays));
        intervalDays += days;
        squaredIntervalDays += days * days;
    }

    private static double Deviation(double sumOfSquares, double mean, long count) =>
        count < 2 ? double.NaN : Math.Sqrt(Math.Max(0, sumOfSquares - (count * mean * mean)) / (count - 1));

    private static void Count(List<long> histogram, int bin)
    {
        while (histogram.Count <= bin)
        {
            histogram.Add(0);
        }

        histogram[bin]++;
    }
}
