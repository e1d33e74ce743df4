using System.Numerics;

namespace AgentEpi.Estimates;

/// <summary>
/// How much less sure Rt is for not knowing the days within each period. Chance in each day's cases is passed on
/// through the renewal equation, added up by period and put through the reconstruction again. The chance is scaled
/// down to a nudge, so that the made-up outbreaks stay beside the real one however long it runs.
/// </summary>
internal static class AggregationError
{
    // Days this far apart share a pattern of signs, but no window's Rt depends on both.
    private const int MostPatterns = 256;
    private const double Nudge = 1e-4;

    /// <summary>For each window, the variance of its Rt over what it would be with daily counts; at least 1.</summary>
    public static double[] Factors(Incidence incidence, double[] weights, RenewalDays days, Range[] windows)
    {
        double[] fitted = [.. windows.Select(window => Ratio(days, days.Local, window))];
        double[] aggregated = new double[windows.Length],
            daily = new double[windows.Length];

        // The rows of a Hadamard matrix are orthogonal, so they add up the days' variances with no error of sampling.
        int patterns = Math.Min(MostPatterns, (int)BitOperations.RoundUpToPowerOf2((uint)days.Local.Length));
        for (int pattern = 0; pattern < patterns; pattern++)
        {
            double Sign(int day) => int.IsEvenInteger(int.PopCount(pattern & day)) ? 1 : -1;
            double[] chance =
            [
                .. days.Local.Select((cases, day) => Sign(day) * Nudge * Math.Sqrt(cases / days.ReportedShares[day])),
            ];
            double[] change = PassedOn(chance, weights, days);
            double[] counts =
            [
                .. days.Periods.Zip(incidence.Local.Values, (period, count) =>
                    Math.Max(count / 2, count + period.Days.Sum(day => change[day] * days.ReportedShares[day]))
                ),
            ];
            var again = new RenewalDays(
                incidence with
                {
                    Local = incidence.Local with { Values = counts },
                },
                weights,
                days.ReportedShares
            );
            for (int index = 0; index < windows.Length; index++)
            {
                aggregated[index] += Math.Pow(Ratio(again, again.Local, windows[index]) - fitted[index], 2);
                daily[index] += Math.Pow(Ratio(days, chance, windows[index]), 2);
            }
        }

        return [.. aggregated.Zip(daily, (with, without) => without > 0 ? Math.Max(1, with / without) : 1)];
    }

    private static double Ratio(RenewalDays days, double[] cases, Range window)
    {
        double reported = 0,
            pressure = 0;
        for (int day = window.Start.Value; day < window.End.Value; day++)
        {
            reported += cases[day] * days.ReportedShares[day];
            pressure += days.Pressure[day] * days.ReportedShares[day];
        }

        return reported / pressure;
    }

    private static double[] PassedOn(double[] chance, double[] weights, RenewalDays days)
    {
        double[] change = [.. chance];
        for (int day = 0; day < change.Length; day++)
        {
            double pressure = 0;
            for (int lag = 1; lag <= day && lag < weights.Length; lag++)
            {
                pressure += change[day - lag] * weights[lag];
            }

            change[day] += days.Pressure[day] > 0 ? days.Local[day] * pressure / days.Pressure[day] : 0;
        }

        return change;
    }
}
