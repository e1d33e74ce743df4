namespace AgentEpi.Estimates;

/// <summary>The reproduction number on one day.</summary>
public readonly record struct RtPoint
{
    internal RtPoint(int day, Estimate rt, double susceptibleShare = 1) =>
        (Day, Rt, SusceptibleShare, ReportedShare) = (day, rt, susceptibleShare, 1);

    /// <summary>The day, counted as in <see cref="Observations.SeriesPoint.Day"/>.</summary>
    public int Day { get; }

    /// <summary>Null where the table counts days.</summary>
    public DateOnly? Date { get; internal init; }

    /// <summary>How many people a case infects.</summary>
    public Estimate Rt { get; }

    /// <summary>The share of the population not yet infected, where the method follows it. Otherwise 1.</summary>
    public double SusceptibleShare { get; }

    /// <summary>The share of its window's cases that has been reported so far.</summary>
    public double ReportedShare { get; internal init; }
}
