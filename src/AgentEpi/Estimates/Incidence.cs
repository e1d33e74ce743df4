using AgentEpi.Observations;
using AgentEpi.Tables.Values;

namespace AgentEpi.Estimates;

/// <summary>The gamma-distributed time from the day that a case is dated on to the day that it is reported.</summary>
/// <param name="MeanDays">Its mean.</param>
/// <param name="DeviationDays">Its standard deviation.</param>
/// <param name="AsOfDay">The last day whose reports the table holds.</param>
internal sealed record ReportingDelay(double MeanDays, double DeviationDays, int AsOfDay)
{
    /// <summary>The share of a day's cases that has been reported. They fall evenly over that day.</summary>
    public double ReportedShare(int day)
    {
        const double Least = 1e-9;
        var delay = new GammaDays(MeanDays, DeviationDays);
        return Math.Clamp(1 - delay.MeanExcess(AsOfDay - day) + delay.MeanExcess(AsOfDay - day + 1), Least, 1);
    }
}

/// <summary>New cases by day or period, as Rt needs them: those infected here, and those infected elsewhere.</summary>
/// <param name="Local">The cases that earlier ones of the series infected.</param>
internal sealed record Incidence(CaseSeries Local)
{
    /// <summary>
    /// They infect others, but nobody here infected them. One for each of <see cref="Local"/>'s periods.
    /// </summary>
    public double[]? Imported { get; private init; }

    public ReportingDelay? Delay { get; init; }

    /// <param name="imported">New imported cases.</param>
    /// <param name="areIncluded">Whether <see cref="Local"/> counts them too; null leaves that to its title.</param>
    /// <param name="warn">Hears what was assumed.</param>
    public Incidence WithImported(CaseSeries imported, bool? areIncluded, Action<string> warn)
    {
        bool isIncluded = areIncluded ?? !SeriesTitle.SaysLocal(Local.Name);
        if (areIncluded is null)
        {
            warn(
                Local.Says(
                    isIncluded
                        ? "taken to include the imported cases. If it counts local ones alone, add --imports apart."
                        : "taken to count local cases alone. If it includes the imported ones, add --imports included."
                )
            );
        }

        var byDay = imported.Periods is null ? imported : PeriodCounts.ByDay(imported, totalBefore: 0);
        double On(int day) => Array.BinarySearch(byDay.Days, day) is >= 0 and var index ? byDay.Values[index] : 0;
        double[] imports = [.. Local.AllPeriods.Select(period => period.Days.Sum(On))];
        double[] local = [.. Local.Values.Zip(imports, (all, imports) => isIncluded ? all - imports : all)];
        return Array.FindIndex(local, count => count < -1e-6) is >= 0 and var bad
            ? throw Local.Refusal(
                $"on {Local.Label(Local.Days[bad])} there are {NumberText.Show(imports[bad])} imported cases among "
                    + $"{NumberText.Show(Local.Values[bad])}. If the column counts local cases alone, "
                    + "add --imports apart."
            )
            : this with
            {
                Local = Local with { Values = [.. local.Select(count => Math.Max(0, count))] },
                Imported = imports,
            };
    }

    /// <summary>
    /// Whether the last counts lie far below the trend of those before them, as they do while reports are still
    /// coming in. Days are set against the same weekdays, so that a weekend does not look so.
    /// </summary>
    public bool EndsInADrop()
    {
        const int Days = 3,
            Week = 7;
        double[] counts = Local.Values;
        var (length, step) = Local.PeriodAt(counts.Length - 1).Length > 1 ? (1, 1) : (Days, Week);
        double Rate(int back) =>
            Enumerable
                .Range(counts.Length - length - (back * step), length)
                .Sum(i => counts[i] / Local.PeriodAt(i).Length);
        if (counts.Length < length + (2 * step))
        {
            return false;
        }

        double days = Local.PeriodAt(counts.Length - 1).Length;
        double expected = days * Rate(1) * Math.Min(1, Rate(1) / Math.Max(1e-9, Rate(2)));
        return days * Rate(0) < Math.Min(0.7 * expected, expected - (4 * Math.Sqrt(expected)));
    }
}
