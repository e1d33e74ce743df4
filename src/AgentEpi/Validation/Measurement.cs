namespace AgentEpi.Validation;

/// <summary>A number that the program gave, beside one that came from somewhere else.</summary>
internal sealed record Measurement(string What, double Expected, double Observed, double Tolerance)
{
    public bool Passes => Math.Abs(Observed - Expected) <= Tolerance;

    /// <summary>A deterministic result, which must round to the digits given.</summary>
    public static Measurement ToDigits(string what, decimal expected, double? observed) =>
        new(what, (double)expected, observed ?? double.NaN, RoundingOf(expected));

    /// <summary>The agents' mean, which must be as near to an exact value as chance allows.</summary>
    public static Measurement ByChance(string what, double expected, IndependentDraws sample) =>
        new(what, expected, sample.Mean, sample.Margin);

    /// <summary>The same for a value that was rounded to the digits given.</summary>
    public static Measurement ByChance(string what, decimal expected, IndependentDraws sample) =>
        new(what, (double)expected, sample.Mean, sample.Margin + RoundingOf(expected));

    /// <summary>The same for the mean of another simulation, whose standard error adds to the agents'.</summary>
    public static Measurement AgainstSimulation(string what, decimal expected, double error, IndependentDraws sample) =>
        new(what, (double)expected, sample.Mean, sample.MarginWith(error) + RoundingOf(expected));

    /// <summary>The same for the share of that simulation's runs in which something held.</summary>
    public static Measurement AgainstShareOfRuns(string what, decimal expected, int runs, IndependentDraws sample) =>
        AgainstSimulation(what, expected, Math.Sqrt((double)(expected * (1 - expected)) / runs), sample);

    /// <summary>
    /// The agents' mean against the value for an endless population. It must be as near as chance allows, with 0.1%
    /// for the finite population and the engine's window, and in any case within the share given.
    /// </summary>
    public static Measurement InTheLimit(string what, double expected, IndependentDraws sample, double atMost = 0.01) =>
        new(what, expected, sample.Mean, Math.Min(atMost * expected, sample.Margin + (0.001 * expected)));

    private static double RoundingOf(decimal value) =>
        (double)new decimal(5, 0, 0, isNegative: false, (byte)(value.Scale + 1));
}
