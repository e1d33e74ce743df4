using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Ensembles.Trees;

/// <summary>
/// Which cases have been watched for long enough. They are chosen by when they were infected: choosing those that
/// happen to have ended would favour short infections, and so understate offspring and generation intervals.
/// </summary>
internal static class FollowUp
{
    public const double ShareEnded = 0.99;

    /// <summary>
    /// The days after infection by which <see cref="ShareEnded"/> of cases are no longer infectious. With written
    /// stages that share of the transmission is over too, in every age band, since a few carriers can cause most of it.
    /// </summary>
    public static double Days(Disease disease) =>
        disease.Course is { IsWrittenOut: true } course
            ? Enumerable.Range(0, course.Ages).Max(age => DaysOfStages(course, age))
            : DaysOfShorthand(disease.Course);

    /// <summary>The day up to which one replicate's transmission is that of the first strain, left alone.</summary>
    public static double LastUndisturbedDay(Scenario scenario, Curves curves) =>
        scenario
            .Interventions.Select(intervention =>
                intervention switch
                {
                    // These change who is susceptible, which R0 is corrected for, and not what a case does.
                    Importation or Vaccination { IsLeaky: false, SparedCourse: null, RingLayer: null } => scenario.Days,
                    Trigger trigger => Math.Max(trigger.Day, LastDayBelow(Watched(trigger, curves), trigger.On)),
                    RtControl control => Math.Max(control.Day, LastDayBelow(curves[Series.Infectious], control.Cap)),
                    _ => intervention.Day,
                }
            )
            .Append(scenario.Variant?.Day ?? scenario.Days)
            .Append(scenario.Days)
            .Min();

    /// <summary>Reports are counted over a span that ends at any time of day, so it can touch one day more.</summary>
    private static double[] Watched(Trigger trigger, Curves curves)
    {
        double[] values = curves[trigger.Watched].ToArray();
        int before = trigger.Watched.IsDaily() ? (int)Math.Ceiling(trigger.OverDays) : 0;
        return [.. values.Select((_, day) => values[Math.Max(0, day - before)..(day + 1)].Sum())];
    }

    private static int LastDayBelow(ReadOnlySpan<double> values, double level)
    {
        int day = 0;
        while (day < values.Length && values[day] < level)
        {
            day++;
        }

        return day - 1;
    }

    /// <summary>Widens or narrows a grid until the answer lies well inside it.</summary>
    private static double DaysOfStages(Course course, int age)
    {
        const int MostGrids = 40;
        double days = 0,
            horizon =
                4 * course.SharesReaching(age).Zip(course.Stages, (share, stage) => share * stage.MeanDays(0)).Sum();
        for (int grid = 0; grid < MostGrids && horizon > 0; grid++)
        {
            days = new CourseTimeline(course, age, horizon).DayWhenLeft(1 - ShareEnded);
            if (days == 0 || (days > horizon / 8 && days <= horizon))
            {
                break;
            }

            horizon = 2 * Math.Min(days, horizon);
        }

        return days;
    }

    /// <summary>The days that are blank in release 1's transmission.csv rest on this very sum.</summary>
    private static double DaysOfShorthand(Course course)
    {
        var (latent, infectious) = (
            course.ShorthandStages().Latent.Duration,
            course.ShorthandStages().Infectious.Duration
        );
        double low = 0,
            high = (latent.MeanDays + infectious.MeanDays) / (1 - ShareEnded);
        for (int halving = 0; halving < 20; halving++)
        {
            double middle = (low + high) / 2;
            (low, high) = ShareNotEnded(latent, infectious, middle) > 1 - ShareEnded ? (middle, high) : (low, middle);
        }

        return high;
    }

    private static double ShareNotEnded(Period latent, Period infectious, double days)
    {
        const int Steps = 64;
        double stillLatent = 1,
            share = 0;
        for (int step = 0; step <= Steps && stillLatent > 0; step++)
        {
            double next = latent.Survival(days * step / Steps),
                onset = days * Math.Max(0, step - 0.5) / Steps;
            share += (stillLatent - next) * infectious.Survival(days - onset);
            stillLatent = next;
        }

        return share + stillLatent;
    }
}
