namespace AgentEpi.Estimates;

/// <summary>Neighbouring days resemble each other, so a series says less than as many independent values.</summary>
internal static class Autocorrelation
{
    /// <summary>The correlation of each value with the next; zero where that is negative or undefined.</summary>
    public static double Of(IReadOnlyList<double> values)
    {
        double mean = values.Average();
        double squares = values.Sum(value => Math.Pow(value - mean, 2));
        double products = values.Zip(values.Skip(1), (first, second) => (first - mean) * (second - mean)).Sum();
        return products > 0 ? products / squares : 0;
    }

    /// <summary>The effective sample size under first-order autocorrelation.</summary>
    public static double IndependentPoints(int points, double persistence) =>
        points * (1 - persistence) / (1 + persistence);
}
