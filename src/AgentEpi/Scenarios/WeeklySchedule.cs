namespace AgentEpi.Scenarios;

/// <summary>Factors on a layer's contacts for each day of the week, Monday first.</summary>
internal sealed record WeeklySchedule(double[] Factors)
{
    public double Mean => Factors.Average();

    /// <summary>
    /// Each day's factor over the weekly mean. A layer's rate is held as its weekly mean, so that R0 and the shares
    /// need know nothing of schedules. Without a date, day 0 is a Monday.
    /// </summary>
    public FactorCurve Over(int days, DateOnly? startDate)
    {
        // Day number 0 was a Monday too.
        double FactorOn(int day) => Factors[(day + (startDate?.DayNumber ?? 0)) % Factors.Length];
        double mean = Mean;
        return new(
            Enumerable
                .Range(0, days + 1)
                .Where(day => day == 0 || FactorOn(day) != FactorOn(day - 1))
                .Select(day => new FactorCurve.Piece(day, FactorOn(day) / mean, SlopePerDay: 0)),
            until: double.PositiveInfinity
        );
    }
}
