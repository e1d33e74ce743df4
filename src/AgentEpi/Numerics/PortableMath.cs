namespace AgentEpi.Numerics;

/// <summary>
/// Elementary functions built from the operations that IEEE 754 fixes to the last bit. The platform's own versions
/// differ in that bit, which is enough to move a rounded table entry and so a whole outbreak.
/// </summary>
internal static class PortableMath
{
    // ln 2 in two parts, the first short enough that its product with an exponent is exact.
    private const double LogTwoHigh = 0.693147180369123816490;
    private const double LogTwoLow = 1.90821492927058770002e-10;

    public static double Log(double x)
    {
        if (!(x > 0) || double.IsInfinity(x))
        {
            return x == 0 ? double.NegativeInfinity
                : x > 0 ? x
                : double.NaN;
        }

        int exponent = Math.ILogB(x);
        double mantissa = Math.ScaleB(x, -exponent);
        if (mantissa > Math.Sqrt(2))
        {
            mantissa /= 2;
            exponent++;
        }

        double ratio = (mantissa - 1) / (mantissa + 1),
            series = 0;
        for (int power = 23; power >= 1; power -= 2)
        {
            series = (series * ratio * ratio) + (1.0 / power);
        }

        return (exponent * LogTwoHigh) + ((exponent * LogTwoLow) + (2 * ratio * series));
    }

    public static double Exp(double x)
    {
        if (Math.Abs(x) > 750)
        {
            return x > 0 ? double.PositiveInfinity : 0;
        }

        double doublings = Math.Round(x / (LogTwoHigh + LogTwoLow));
        double rest = x - (doublings * LogTwoHigh) - (doublings * LogTwoLow),
            series = 1;
        for (int power = 14; power >= 1; power--)
        {
            series = 1 + (series * (rest / power));
        }

        return Math.ScaleB(series, (int)doublings);
    }

    public static double Pow(double x, double power) => power == 0 ? 1 : Exp(power * Log(x));

    /// <summary>The cosine of an angle given in whole turns.</summary>
    public static double CosTurns(double turns)
    {
        double angle = Math.Tau * (turns - Math.Round(turns)),
            series = 1;
        for (int power = 30; power >= 2; power -= 2)
        {
            series = 1 - (series * angle * angle / (power * (power - 1)));
        }

        return series;
    }

    /// <summary>Stirling's series, after the recurrence has moved the argument to where it is accurate.</summary>
    public static double LogGamma(double x)
    {
        double product = 1;
        for (; x < 15; x++)
        {
            product *= x;
        }

        double square = 1 / (x * x);
        double series = (1.0 / 12) - (square * ((1.0 / 360) - (square * ((1.0 / 1260) - (square / 1680)))));
        return ((x - 0.5) * Log(x)) - x + (0.5 * Log(Math.Tau)) + (series / x) - Log(product);
    }
}
