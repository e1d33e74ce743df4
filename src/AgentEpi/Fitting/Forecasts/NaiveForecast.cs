using AgentEpi.Fitting.Problems;
using MathNet.Numerics.Distributions;

namespace AgentEpi.Fitting.Forecasts;

/// <summary>
/// What anyone could forecast without a model. The trend carries on the growth from the week before last to the last
/// week; the level repeats the last week's mean. Intervals come from the same rule's errors on the past four weeks.
/// </summary>
internal sealed class NaiveForecast
{
    private const int PastOrigins = 28,
        FewestOrigins = 8;

    private readonly double[] counts;
    private readonly FitTarget target;
    private readonly bool grows;
    private readonly int week,
        period;

    public NaiveForecast(FitTarget target, bool grows)
    {
        (this.target, this.grows) = (target, grows);
        double[] observed = target.Counts();
        counts = new double[target.Days[^1] - target.Days[0] + 1];
        counts[0] = observed[0] / target.PeriodAt(0).Length;
        for (int index = 1; index < observed.Length; index++)
        {
            int gap = target.Days[index] - target.Days[index - 1];
            Array.Fill(
                counts,
                observed[index] / (target.IsRunningTotal ? gap : target.PeriodAt(index).Length),
                target.Days[index - 1] + 1 - target.Days[0],
                gap
            );
        }

        // A period's days share its count, so the rule is tried only from the ends of periods.
        period = Math.Min(target.UsualDays, counts.Length);
        week =
            period > 1
                ? Math.Min(counts.Length, period * Math.Max(1, 7 / period))
                : Math.Clamp(counts.Length / 3, 1, 7);
    }

    /// <summary>The quantile function of the value on a day after the data, or of so many days up to it.</summary>
    public Func<double, double> On(int day, int length = 1)
    {
        int ahead = day - target.Days[^1];
        double expected = Expected(counts.Length, ahead, length);

        // Where the past is too short to have seen this far ahead, errors are taken to grow with the distance.
        int tested = Math.Clamp(counts.Length - (2 * week) - 2, 1, ahead);
        tested = Math.Max(period, tested / period * period);
        double variance = Enumerable
            .Range(0, Math.Max(FewestOrigins, PastOrigins / period))
            .Select(back => counts.Length - tested - (back * period))
            .Where(known => known >= 2 * week)
            .Select(known => Math.Pow(Math.Log((Actual(known, tested) + 1) / (Expected(known, tested, period) + 1)), 2))
            .DefaultIfEmpty(1)
            .Average();
        double spread = Math.Min(3, Math.Sqrt(Math.Max(variance * ahead / tested, 1 / (expected + 1))));
        double start = target.IsRunningTotal ? target.Values[^1] : 0;
        return share => start + Math.Max(0, ((expected + 1) * Math.Exp(spread * Normal.InvCDF(0, 1, share))) - 1);
    }

    private double Actual(int known, int ahead) =>
        counts[(target.IsRunningTotal ? known : known + ahead - period)..(known + ahead)].Sum();

    /// <summary>
    /// From the first days alone: the count of a period some days after them, or all up to then for a running total.
    /// </summary>
    private double Expected(int known, int ahead, int length)
    {
        double last = counts[(known - week)..known].Sum();
        double growth =
            grows && known >= 2 * week ? (last + 1) / (counts[(known - (2 * week))..(known - week)].Sum() + 1) : 1;
        double After(int days) => Math.Min(1e12, last / week * Math.Pow(growth, (days + ((week - 1) / 2.0)) / week));
        return (target.IsRunningTotal ? Enumerable.Range(1, ahead) : Enumerable.Range(ahead - length + 1, length)).Sum(
            After
        );
    }
}
