using System.Collections.Concurrent;
using AgentEpi.Numerics;

namespace AgentEpi.Engine.Rates;

/// <summary>
/// A rising function of beta, known at fixed points and straight between them. Its inverse is continuous even though
/// the values are drawn, and a sweep or fit works out each point once.
/// </summary>
internal sealed class RateGrid(Func<double, double> function)
{
    private const int PointsPerDoubling = 3;

    /// <summary>The point for a beta of 0. The next is about one in a million a day.</summary>
    private const int Lowest = -20 * PointsPerDoubling;

    private readonly ConcurrentDictionary<int, Lazy<double>> values = [];

    /// <summary>
    /// The beta that gives the value, or the nearer of 0 and about the highest, with the value there.
    /// </summary>
    public (double Beta, double Value) Find(double wanted, double guess, double highest)
    {
        int top = PointBelow(highest),
            low = Math.Min(PointBelow(guess), top - 1),
            high = low + 1;
        for (int step = 1; low > Lowest && ValueAt(low) > wanted; step *= 2)
        {
            (low, high) = (Math.Max(Lowest, low - step), low);
        }

        if (ValueAt(low) >= wanted)
        {
            return (BetaAt(low), ValueAt(low));
        }

        for (int step = 1; high < top && ValueAt(high) < wanted; step *= 2)
        {
            (low, high) = (high, Math.Min(top, high + step));
        }

        if (ValueAt(high) < wanted)
        {
            return (BetaAt(high), ValueAt(high));
        }

        while (high - low > 1)
        {
            int middle = (low + high) >> 1;
            (low, high) = ValueAt(middle) < wanted ? (middle, high) : (low, middle);
        }

        double share = (wanted - ValueAt(low)) / (ValueAt(high) - ValueAt(low));
        return (BetaAt(low) + (share * (BetaAt(high) - BetaAt(low))), wanted);
    }

    private static int PointBelow(double beta) =>
        (int)Math.Max(Lowest + 1, Math.Floor(PointsPerDoubling * PortableMath.Log(beta) / PortableMath.Log(2)));

    private static double BetaAt(int point) =>
        point == Lowest ? 0 : PortableMath.Pow(2, (double)point / PointsPerDoubling);

    private double ValueAt(int point) => values.GetOrAdd(point, at => new(() => function(BetaAt(at)))).Value;
}
