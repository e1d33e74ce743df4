namespace AgentEpi.Numerics;

/// <summary>MathNet has no Lambert's W. Its bisection ends on other bits, and throws where no sign changes.</summary>
internal static class Roots
{
    /// <summary>The principal branch of Lambert's W, for x from −1/e to 0, where it lies from −1 to 0.</summary>
    public static double LambertW(double x) =>
        // Solving for W / x keeps the digits of a W that is next to 0.
        x * Between(1, Math.Min(Math.E, x == 0 ? 1 : -1 / x), ratio => PortableMath.Exp(-x * ratio) - ratio);

    /// <summary>
    /// Where a function that is positive at the low end and negative at the high end is 0, by halving.
    /// </summary>
    public static double Between(double low, double high, Func<double, double> function, int halvings = 60)
    {
        for (; halvings > 0; halvings--)
        {
            double middle = (low + high) / 2;
            (low, high) = function(middle) > 0 ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }
}
