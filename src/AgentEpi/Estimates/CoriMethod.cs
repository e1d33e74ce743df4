using AgentEpi.Observations;
using AgentEpi.Tables;

namespace AgentEpi.Estimates;

/// <summary>
/// Rt from the renewal equation, with a gamma prior and a constant value over a sliding window (Cori, Ferguson, Fraser
/// and Cauchemez 2013). The serial interval is one day plus a gamma variable, as in their EpiEstim.
/// </summary>
internal sealed record CoriMethod(double SerialMeanDays, double SerialDeviationDays)
{
    public const double DefaultPrior = 5;

    private const int LongestSerialDays = 2000;
    private const double NegligibleTail = 1e-13;

    // The pressure is the number of cases to expect at an Rt of 1. Below the first the default prior outweighs the
    // counts, and below the second it is no news that there was no case.
    private const double LeastPressure = 0.2,
        LeastPressureWithoutCases = 1;
    private const double MostGuessedPressure = 0.2;

    public int WindowDays { get; init; } = 7;

    public double PriorMean { get; init; } = DefaultPrior;

    public double PriorDeviation { get; init; } = DefaultPrior;

    /// <summary>The posterior mean for each window that says something, on its last day.</summary>
    public List<RtPoint> Points(Incidence incidence, Action<string> warn)
    {
        var counts = incidence.Local;
        int firstDay = counts.PeriodAt(0).First;
        double[] weights = SerialWeights();
        double[] shares =
        [
            .. new ReportingPeriod(firstDay, counts.AllPeriods.Last().Last).Days.Select(day =>
                incidence.Delay?.ReportedShare(day) ?? 1
            ),
        ];
        var days = new RenewalDays(incidence, weights, shares);
        double Reported(double[] byDay, Range window) =>
            byDay[window].Zip(shares[window], (value, share) => value * share).Sum();

        // Nobody can have infected the cases of the first day or period, so the first window starts after it.
        int firstPressure = Array.FindIndex(days.Pressure, days.Periods[0].Last + 1, pressure => pressure > 0);
        var windows = Enumerable
            .Range(0, firstPressure < 0 ? 0 : shares.Length)
            .Where(end => end >= Math.Max(days.Periods[0].Last + WindowDays, firstPressure))
            .Select(end => (end - WindowDays + 1)..(end + 1))
            .ToLookup(window =>
                Reported(days.Pressure, window) is var pressure
                && pressure >= (Reported(days.Local, window) > 0 ? LeastPressure : LeastPressureWithoutCases)
                && Reported(days.GuessedPressure, window) <= MostGuessedPressure * pressure
                && !days.IsKnown[window].Contains(false)
            );
        if (windows[false].Select(window => firstDay + window.End.Value - 1).ToList() is [var first, ..] silent)
        {
            warn(
                counts.Says(
                    $"no estimate on {NameMatching.Count(silent.Count, "day")} between {counts.Label(first)} and "
                        + $"{counts.Label(silent[^1])}: too few earlier cases are known to tell Rt from."
                )
            );
        }

        Range[] telling = [.. windows[true]];
        double[]? widening = counts.Periods is null
            ? null
            : AggregationError.Factors(incidence, weights, days, telling);
        return
        [
            .. telling.Select(
                (window, index) =>
                    new RtPoint(
                        firstDay + window.End.Value - 1,
                        Posterior(Reported(days.Local, window), Reported(days.Pressure, window), widening?[index] ?? 1)
                    )
                    {
                        ReportedShare = shares[window].Average(),
                    }
            ),
        ];
    }

    /// <summary>
    /// The probability of each whole number of days, from 0: the density under a triangle two days wide.
    /// </summary>
    public double[] SerialWeights()
    {
        var rest = new GammaDays(SerialMeanDays - 1, SerialDeviationDays);
        double Weight(int day) =>
            Math.Max(0, rest.MeanExcess(day - 2) - (2 * rest.MeanExcess(day - 1)) + rest.MeanExcess(day));
        var days = Enumerable.Range(1, LongestSerialDays).TakeWhile(day => rest.Tail(day - 2) > NegligibleTail);
        return [0, .. days.Select(Weight)];
    }

    /// <summary>The gamma posterior, with its mean kept and its variance multiplied by a factor.</summary>
    private Estimate Posterior(double cases, double pressure, double widening)
    {
        double priorShape = Math.Pow(PriorMean / PriorDeviation, 2);
        double shape = (priorShape + cases) / widening;
        double rate = ((priorShape / PriorMean) + pressure) / widening;
        return new Estimate(shape, GammaQuantiles.Low(shape), GammaQuantiles.High(shape)).Map(value => value / rate);
    }
}
