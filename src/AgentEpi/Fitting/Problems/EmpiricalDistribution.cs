namespace AgentEpi.Fitting.Problems;

/// <summary>Equally likely values of one quantity.</summary>
internal sealed class EmpiricalDistribution
{
    private readonly double[] sorted;

    public EmpiricalDistribution(IEnumerable<double> values)
    {
        sorted = [.. values];
        Array.Sort(sorted);
    }

    public double Median => Quantile(0.5);

    public double Low => Quantile(0.025);

    public double High => Quantile(0.975);

    /// <summary>At rank share × (n + 1), so that one more value falls below it with just that probability.</summary>
    public double Quantile(double share)
    {
        double rank = Math.Clamp((share * (sorted.Length + 1)) - 1, 0, sorted.Length - 1);
        int below = (int)rank;
        return sorted[below] + ((rank - below) * (sorted[Math.Min(below + 1, sorted.Length - 1)] - sorted[below]));
    }
}
