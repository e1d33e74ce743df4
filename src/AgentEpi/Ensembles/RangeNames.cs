using System.Globalization;

namespace AgentEpi.Ensembles;

/// <summary>
/// What to call a range that is taken from replicates. The 2.5% and 97.5% quantiles of n replicates hold a further one
/// with a chance near 0.95 (n − 1) / (n + 1), which is 63% for five. So a range from few is given no percentage.
/// </summary>
internal static class RangeNames
{
    /// <summary>With fewer, a tail of 2.5% holds less than one replicate.</summary>
    public const int FewestForPercent = 40;

    /// <summary>From the 2.5% to the 97.5% quantile, in a word.</summary>
    public static string Brief(int replicates) => replicates >= FewestForPercent ? "95%" : "Spread";

    /// <summary>From the 2.5% to the 97.5% quantile.</summary>
    /// <param name="replicates">The number behind each of the ranges that share the name.</param>
    public static string Outer(params int[] replicates) => Name("95%", "Spread", replicates);

    /// <summary>From quartile to quartile.</summary>
    /// <param name="replicates">The number behind each of the ranges that share the name.</param>
    public static string Inner(params int[] replicates) => Name("50%", "Middle half", replicates);

    /// <summary>Student's interval for a mean, which a few skewed outcomes do not hold to its level.</summary>
    public static string OfMean(int replicates) => replicates >= FewestForPercent ? "95% interval" : "Rough interval";

    private static string Name(string percent, string words, int[] replicates)
    {
        var (least, most) = (replicates.Min(), replicates.Max());
        return least >= FewestForPercent ? $"{percent} of replicates"
            : most == 1 ? words
            : least == most ? string.Create(CultureInfo.InvariantCulture, $"{words} of {least} replicates")
            : string.Create(CultureInfo.InvariantCulture, $"{words} of {least} to {most:N0} replicates");
    }
}
