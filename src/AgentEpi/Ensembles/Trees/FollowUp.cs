using AgentEpi.Scenarios;

namespace AgentEpi.Ensembles.Trees;

/// <summary>
/// Which cases have been watched for long enough. They are chosen by when they were infected: choosing those that
/// happen to have ended would favour short infections, and so understate offspring and generation intervals.
/// </summary>
internal static class FollowUp
{
    public const double ShareEnded = 0.99;

    /// <summary>The days after infection by which <see cref="ShareEnded"/> of cases are no longer infectious.</summary>
    public static double Days(Disease disease)
    {
        double low = 0,
            high = (disease.Latent.MeanDays + disease.Infectious.MeanDays) / (1 - ShareEnded);
        for (int halving = 0; halving < 20; halving++)
        {
            double middle = (low + high) / 2;
            (low, high) = ShareNotEnded(disease, middle) > 1 - ShareEnded ? (middle, high) : (low, middle);
        }

        return high;
    }

    /// <summary>The day up to which one replicate's transmission is that of the first strain, left alone.</summary>
    public static double LastUndisturbedDay(Scenario scenario, Curves curves) =>
        scenario
            .Interventions.Select(intervention =>
                intervention switch
                {
                    // These change who is susceptible, which R0 is corrected for, and not what a case does.
                    Importation or Vaccination => scenario.Days,
                    Trigger trigger => Math.Max(trigger.Day, LastDayBelow(curves[trigger.Watched], trigger.On)),
                    RtControl control => Math.Max(control.Day, LastDayBelow(curves[Series.Infectious], control.Cap)),
                    _ => intervention.Day,
                }
            )
            .Append(scenario.Variant?.Day ?? scenario.Days)
            .Append(scenario.Days)
            .Min();

    private static int LastDayBelow(ReadOnlySpan<double> values, double level)
    {
        int day = 0;
        while (day < values.Length && values[day] < level)
        {
            day++;
        }

        return day - 1;
    }

    private static double ShareNotEnded(Disease disease, double days)
    {
        const int Steps = 64;
        double stillLatent = 1,
            share = 0;
        for (int step = 0; step <= Steps && stillLatent > 0; step++)
        {
            double next = disease.Latent.Survival(days * step / Steps),
                onset = days * Math.Max(0, step - 0.5) / Steps;
            share += (stillLatent - next) * disease.Infectious.Survival(days - onset);
            stillLatent = next;
        }

        return share + stillLatent;
    }
}
