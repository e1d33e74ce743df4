namespace AgentEpi.Deterministic.Renewal;

/// <summary>Finds the highest point of a curve that is seen at the ends of steps.</summary>
internal sealed class PeakFinder
{
    // A plateau, as under the controller of Rt, peaks where it starts and not wherever its rounding is highest.
    private const double PlateauMargin = 1e-4;

    private (double Day, double Value) before,
        last;
    private int smoothPoints;
    private double toBeat = -1;

    public double Value { get; private set; }

    public double Day { get; private set; }

    /// <summary>At a corner the curve may bend or jump, so no parabola is laid across it.</summary>
    public void See(double day, double value, bool isCorner)
    {
        if (value > toBeat)
        {
            (Day, Value, toBeat) = (day, value, isCorner ? value * (1 + PlateauMargin) : value);
        }
        else if (smoothPoints >= 2 && Day == last.Day && value < last.Value && before.Value < last.Value)
        {
            Refine(day, value);
        }

        smoothPoints = isCorner ? 1 : smoothPoints + 1;
        (before, last) = (last, (day, value));
    }

    private void Refine(double day, double value)
    {
        double rise = (last.Value - before.Value) / (last.Day - before.Day);
        double fall = (value - last.Value) / (day - last.Day);
        double curvature = (fall - rise) / (day - before.Day),
            slope = rise + (curvature * (last.Day - before.Day));
        double gain = -slope * slope / (4 * curvature);

        // A larger gain than a smooth top can give means that a fixed period has just ended for many at once.
        if (gain < PlateauMargin * last.Value)
        {
            (Day, Value, toBeat) = (last.Day - (slope / (2 * curvature)), last.Value + gain, last.Value + gain);
        }
    }
}
