using AgentEpi.Ensembles.Counting;

namespace AgentEpi.Ensembles.Trees;

/// <summary>A set of cases, by how many people each infected and how long after its own infection.</summary>
internal sealed class CaseCohort(double intervalBinDays)
{
    private readonly List<long> byOffspring = [],
        byInterval = [];
    private double squaredOffspring,
        intervalDays,
        squaredIntervalDays;
    private long withoutSymptoms;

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

    /// <summary>From onset to onset, where both have one. It is negative where the infectee's comes first.</summary>
    public RunningMoments SerialIntervalDays { get; } = new();

    /// <summary>
    /// The share of their infections that they caused before their onset, or without ever having one.
    /// </summary>
    public double ShareWithoutSymptoms => withoutSymptoms / (double)Offspring;

    public void AddCase(int offspring)
    {
        Count(byOffspring, offspring);
        Cases++;
        Offspring += offspring;
        squaredOffspring += (double)offspring * offspring;
    }

    /// <summary>Takes the days of infection and of onset, which is not a number where there is none.</summary>
    public void AddPair((double Day, double Onset) infector, (double Day, double Onset) infectee)
    {
        withoutSymptoms += infectee.Day >= infector.Onset ? 0 : 1;
        if (double.IsFinite(infectee.Onset - infector.Onset))
        {
            SerialIntervalDays.Add(infectee.Onset - infector.Onset);
        }

        double days = infectee.Day - infector.Day;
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
