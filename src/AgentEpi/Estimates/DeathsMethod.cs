using AgentEpi.Observations;

namespace AgentEpi.Estimates;

/// <summary>
/// Rt = 1 + τ · d ln(deaths per day)/dt, which holds in the SIR model if deaths are a fixed share of removals
/// (Berberan e Santos 2020). Deaths are averaged over a centred window, and the slope is a central difference.
/// </summary>
internal sealed record DeathsMethod(double InfectiousDays, int WindowDays)
{
    /// <summary>Days without a death in one of their two windows have no estimate.</summary>
    public List<RtPoint> Points(CaseSeries daily)
    {
        double[] deaths = daily.Values;
        int half = WindowDays / 2;
        var points = new List<RtPoint>();
        for (int day = half + 1; day < deaths.Length - half - 1; day++)
        {
            double before = deaths[(day - 1 - half)..(day + half)].Sum();
            double after = deaths[(day + 1 - half)..(day + 2 + half)].Sum();
            if (before > 0 && after > 0)
            {
                // The variance of ln(after / before) for Poisson counts; the two windows share most of their days.
                double shared = half == 0 ? 0 : deaths[(day + 1 - half)..(day + half)].Sum();
                double variance = Math.Max(0, (1 / before) + (1 / after) - (2 * shared / (before * after)));
                var change = Estimate.Around(Math.Log(after / before), Estimate.NormalQuantile * Math.Sqrt(variance));

                // Noise can make deaths fall faster than any Rt allows.
                var rt = change.Map(overTwoDays => Math.Max(0, 1 + (InfectiousDays * overTwoDays / 2)));
                points.Add(new(daily.Days[day], rt));
            }
        }

        return points;
    }
}
