namespace AgentEpi.Ensembles.Counting;

/// <summary>The mean, variance and range of a stream, by Welford's method.</summary>
internal sealed class RunningMoments
{
    private double sum,
        squares;

    public int Count { get; private set; }

    public double Mean => sum / Count;

    /// <summary>Not a number for a single value.</summary>
    public double Variance => squares / (Count - 1);

    public double Least { get; private set; } = double.PositiveInfinity;

    public double Most { get; private set; } = double.NegativeInfinity;

    public void Add(double value)
    {
        double meanBefore = Count == 0 ? value : Mean;
        sum += value;
        Count++;
        squares += (value - meanBefore) * (value - Mean);
        (Least, Most) = (Math.Min(Least, value), Math.Max(Most, value));
    }
}
