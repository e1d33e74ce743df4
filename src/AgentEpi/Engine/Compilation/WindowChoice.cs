using AgentEpi.Engine.Steps;
using AgentEpi.Populations;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Engine.Compilation;

/// <summary>
/// Chooses the window. A case's contacts wait until the window in which it was infected has ended, which slows growth
/// a little. The window is the longest that keeps this within a bound. It never looks at interventions or the variant,
/// so that adding one leaves the past as it was.
/// </summary>
internal static class WindowChoice
{
    public const double MostSlowing = 5e-4;

    /// <summary>
    /// A timed contact that waited would fall after its row had ended. So wherever a case can be infectious within a
    /// day, windows are short, and shorter still if one row is likely to transmit within one.
    /// </summary>
    public static int WindowsPerDay(Scenario scenario, ContactRates rates)
    {
        int windows = WindowsPerDay(scenario.Disease, rates.R0);
        var stages = scenario.Disease.Course.Stages;
        foreach (var (index, layer) in scenario.Layers.Index())
        {
            if (layer is EdgeListLayer { Times: not null } timed && stages[0].Duration.Survival(1) < 1)
            {
                double perDay =
                    rates.RatesPerWeight[index]
                    * (timed.Weights?.Average() ?? 1)
                    * stages.Max(stage => stage.Infectiousness?[index] ?? 0);
                windows = Math.Max(windows, Limits.WindowsPerDay);
                while (windows < Clock.TicksPerDay && perDay / windows > Math.Sqrt(6 * MostSlowing))
                {
                    windows *= 2;
                }
            }
        }

        return windows;
    }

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
        var (course, latent) = (disease.Course, disease.Course.Stages[0].Duration);
        double beta = Enumerable.Range(0, course.Ages).Max(age => FirstContactsPerDay(course, age, r0)),
            windowDays = 1.0 / windowsPerDay,
            waitingDays = 0;
        for (int point = 0; point < Points; point++)
        {
            // A contact this far through a window's length since infection waits (1 − x)² / 2 windows on average.
            double x = (point + 0.5) / Points,
                contacts = beta * (1 - latent.Survival(x * windowDays)) * windowDays / Points;
            waitingDays += contacts * windowDays * (1 - x) * (1 - x) / 2;
        }

        // In fast growth a generation is shorter than the mean latent period suggests.
        double latentDays = Enumerable.Range(0, course.Ages).Min(age => course.MeanDaysIn(Series.Exposed, age));
        return waitingDays / ((1 / beta) + Math.Min(latentDays, 2 * Math.Sqrt(latentDays / beta)));
    }

    /// <summary>The mean rate over the infectious stages, or that of the first ones if it is higher.</summary>
    private static double FirstContactsPerDay(Course course, int age, double r0)
    {
        double[] shares = course.SharesReaching(age);
        double days = 0,
            weightedDays = 0,
            firstLevel = 0;
        foreach (var (index, stage) in course.Stages.Index())
        {
            days += stage.IsInfectious ? shares[index] * stage.MeanDays(0) : 0;
            weightedDays += shares[index] * stage.MeanDays(0) * (stage.Infectiousness?.Max() ?? 0);
            foreach (var way in stage.Next.Where(way => stage.Compartment == Series.Exposed && way.To >= 0))
            {
                firstLevel +=
                    shares[index] * stage.ShareOf(way, age) * (course.Stages[way.To].Infectiousness?.Max() ?? 0);
            }
        }

        return days > 0 ? Math.Max(r0 / days, weightedDays > 0 ? r0 * firstLevel / weightedDays : 0) : 0;
    }
}
