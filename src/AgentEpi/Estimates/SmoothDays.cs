using AgentEpi.Observations;

namespace AgentEpi.Estimates;

/// <summary>
/// Daily counts that add up to each period's, and whose logarithm is straight from the middle of one period to the
/// middle of the next. Exponential growth comes out exactly, where even shares would make steps of it.
/// </summary>
internal static class SmoothDays
{
    private const int Rounds = 12;

    // Stands in for a count of 0, which has no logarithm.
    private const double LeastCount = 0.1;

    /// <summary>A count for each day from the first period's first, gaps included.</summary>
    /// <param name="counts">New counts by period.</param>
    /// <param name="reportedShares">For each of those days, the share of its cases that the counts hold.</param>
    public static double[] Of(CaseSeries counts, double[]? reportedShares = null)
    {
        ReportingPeriod[] periods = [.. counts.AllPeriods.Select(period => period.Shifted(-counts.PeriodAt(0).First))];
        double[] days = new double[periods[^1].Last + 1];
        double[] logs = new double[periods.Length];
        double Reported(ReportingPeriod period)
        {
            double sum = 0;
            for (int day = period.First; day <= period.Last; day++)
            {
                sum += days[day] * (reportedShares?[day] ?? 1);
            }

            return sum;
        }

        Array.Fill(days, 1);
        for (int round = 0; round < Rounds; round++)
        {
            for (int index = 0; index < logs.Length; index++)
            {
                logs[index] += Math.Log(Math.Max(LeastCount, counts.Values[index]) / Reported(periods[index]));
            }

            Interpolate(periods, logs, days);
        }

        foreach (var (period, count) in periods.Zip(counts.Values))
        {
            double scale = count / Reported(period);
            for (int day = period.First; day <= period.Last; day++)
            {
                days[day] *= scale;
            }
        }

        return days;
    }

    /// <summary>The same as a daily series.</summary>
    public static CaseSeries Series(CaseSeries counts) =>
        Of(counts) is var days && counts.Periods is null
            ? counts
            : counts with
            {
                Days = [.. Enumerable.Range(counts.PeriodAt(0).First, days.Length)],
                Values = days,
                Periods = null,
            };

    private static void Interpolate(ReportingPeriod[] periods, double[] logs, double[] days)
    {
        const double FarthestLog = 100;
        for (int day = 0, left = 0; day < days.Length; day++)
        {
            left += left + 2 < periods.Length && day > periods[left + 1].Middle ? 1 : 0;
            double slope =
                periods.Length == 1
                    ? 0
                    : (logs[left + 1] - logs[left]) / (periods[left + 1].Middle - periods[left].Middle);
            days[day] = Math.Exp(
                Math.Clamp(logs[left] + (slope * (day - periods[left].Middle)), -FarthestLog, FarthestLog)
            );
        }
    }
}
