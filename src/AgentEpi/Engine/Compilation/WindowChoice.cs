using AgentEpi.Scenarios;

namespace AgentEpi.Engine.Compilation;

/// <summary>
/// Chooses the window. A case's contacts wait until the window in which it was infected has ended, which slows growth
/// a little. The window is the longest that keeps this within a bound. It never looks at interventions or the variant,
/// so that adding one leaves the past as it was.
/// </summary>
internal static class WindowChoice
{
    public const double MostSlowing = 5e-4;

    public static int WindowsPerDay(Disease disease, double r0)
    {
        int windows = 1;
        while (windows < Limits.WindowsPerDay && Slowing(disease, r0, windows) > MostSlowing)
        {
            windows *= 2;
        }

        return windows;
    }

    /// <summary>
    /// The share by which growth is slowed: the days that a case's contacts wait, over a generation's days.
    /// </summary>
    public static double Slowing(Disease disease, double r0, int windowsPerDay)
    {
        const int Points = 16;
        double beta = r0 / disease.MeanInfectiousDays,
            windowDays = 1.0 / windowsPerDay,
            waitingDays = 0;
        for (int point = 0; point < Points; point++)
        {
            // A contact this far through a window's length since infection waits (1 − x)² / 2 windows on average.
            double x = (point + 0.5) / Points,
                contacts = beta * (1 - disease.Latent.Survival(x * windowDays)) * windowDays / Points;
            waitingDays += contacts * windowDays * (1 - x) * (1 - x) / 2;
        }

        // In fast growth a generation is shorter than the mean latent period suggests.
        double latentDays = disease.Latent.MeanDays;
        return waitingDays / ((1 / beta) + Math.Min(latentDays, 2 * Math.Sqrt(latentDays / beta)));
    }
}
