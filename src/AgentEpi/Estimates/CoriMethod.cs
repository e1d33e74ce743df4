using AgentEpi.Observations;
using AgentEpi.Tables;

namespace AgentEpi.Estimates;

/// <summary>
/// Rt from the renewal equation, with a gamma prior and a constant value over a sliding window (Cori, Ferguson, Fraser
/// and Cauchemez 2013). The serial interval is one day plus a gamma variable, as in their EpiEstim.
/// </summary>
/// <param name="SerialMeanDays">The serial interval's mean.</param>
/// <param name="SerialDeviationDays">Its standard deviation.</param>
public sealed record CoriMethod(double SerialMeanDays, double SerialDeviationDays) : RtMethod
{
    internal const double DefaultPrior = 5;

    private const int LongestSerialDays = 2000;
    private const double NegligibleTail = 1e-13;

    // The pressure is the number of cases to expect at an Rt of 1. Below the first the default prior outweighs the
    // counts, and below the second it is no news that there was no case.
    private const double LeastPressure = 0.2,
        LeastPressureWithoutCases = 1;
    private const double MostGuessedPressure = 0.2;

    /// <summary>The days that share one value, which is dated on the last of them.</summary>
    public int WindowDays { get; init; } = 7;

    /// <summary>The mean of the prior on Rt.</summary>
    public double PriorMean { get; init; } = DefaultPrior;

    /// <summary>The prior's standard deviation.</summary>
    public double PriorDeviation { get; init; } = DefaultPrior;

    /// <summary>The column of cases that were infected elsewhere.</summary>
    public string? ImportedColumn { get; init; }

    /// <summary>Whether the column of cases counts the imported ones too; null leaves that to its title.</summary>
    public bool? IncludesImported { get; init; }

    /// <summary>The mean time from a case's date to its report, by which the last days are corrected.</summary>
    public double? ReportingDelayDays { get; init; }

    /// <summary>That delay's standard deviation; the mean where null.</summary>
    public double? ReportingDelayDeviationDays { get; init; }

    /// <summary>The last date or day whose reports the table holds; that of its last row where null.</summary>
    public string? AsOf { get; init; }

    internal override void Check()
    {
        SettingRange.Require(WindowDays, 1, 365);
        SettingRange.Require(SerialMeanDays, 1.001, 200);
        SettingRange.Require(SerialDeviationDays, 0.01, 100);
        SettingRange.Require(PriorMean, 0.1, 100);
        SettingRange.Require(PriorDeviation, 0.01, 100);
        SettingRange.Require(ReportingDelayDays, 0.01, 200);
        SettingRange.Require(ReportingDelayDeviationDays, 0.01, 100);
        if (IncludesImported is not null && ImportedColumn is null)
        {
            throw new BadInputException("IncludesImported needs an ImportedColumn.");
        }

        if ((AsOf is not null || ReportingDelayDeviationDays is not null) && ReportingDelayDays is null)
        {
            throw new BadInputException("AsOf and ReportingDelayDeviationDays need ReportingDelayDays.");
        }
    }

    internal override Incidence Read(CaseTable table, string? column)
    {
        table = table.Without(ImportedColumn);
        var counts = table.NewCounts(column);
        var incidence = new Incidence(counts);
        if (ImportedColumn is not null)
        {
            incidence = incidence.WithImported(
                table.NewCountsBeside(column, ImportedColumn),
                IncludesImported,
                table.Warn
            );
        }

        if (ReportingDelayDays is not { } mean)
        {
            return incidence;
        }

        var last = counts.AllPeriods.Last();
        int day = AsOf is null ? Math.Max(last.Last, table.LatestDay) : counts.DayOf(AsOf, "--as-of");
        return day >= last.First
            ? incidence with
            {
                Delay = new(mean, ReportingDelayDeviationDays ?? mean, day),
            }
            : throw counts.Refusal($"there are counts after --as-of, up to {counts.Label(last.Last)}.");
    }

    /// <summary>The posterior mean for each window that says something, on its last day.</summary>
    internal override List<RtPoint> Points(Incidence incidence, Action<string> warn)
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
    internal double[] SerialWeights()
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
