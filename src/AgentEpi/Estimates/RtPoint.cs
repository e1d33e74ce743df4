namespace AgentEpi.Estimates;

/// <summary>The reproduction number on one day.</summary>
/// <param name="Day">The day, counted as in the series.</param>
/// <param name="Rt">How many people a case infects.</param>
/// <param name="SusceptibleShare">The share of the population not yet infected, where the method follows it.</param>
internal readonly record struct RtPoint(int Day, Estimate Rt, double SusceptibleShare = 1)
{
    /// <summary>The share of its window's cases that has been reported so far.</summary>
    public double ReportedShare { get; init; } = 1;
}
