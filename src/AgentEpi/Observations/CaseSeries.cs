using System.Globalization;
using AgentEpi.Tables.Values;

namespace AgentEpi.Observations;

internal enum SeriesForm
{
    /// <summary>The values that the file has, on the days that it has them.</summary>
    AsInFile,

    /// <summary>New counts for every day, none of them negative.</summary>
    Daily,

    /// <summary>The running total of the daily form.</summary>
    Cumulative,
}

/// <summary>Values on ascending days. A day is a <see cref="DateOnly.DayNumber"/> if the table has dates.</summary>
internal sealed record CaseSeries(string Name, SourceLocation Place, bool HasDates, int[] Days, double[] Values)
{
    /// <summary>Whether a flag or its title says that it holds running totals; null if neither says.</summary>
    public bool? SaidCumulative { get; init; }

    /// <summary>Whether it was read as running totals.</summary>
    public bool IsRunningTotal { get; init; }

    /// <summary>
    /// The days that each value covers, around its own in <see cref="Days"/>; null if each covers that alone.
    /// </summary>
    public ReportingPeriod[]? Periods { get; init; }

    public IEnumerable<ReportingPeriod> AllPeriods => Enumerable.Range(0, Days.Length).Select(PeriodAt);

    /// <summary>Whether a value is the sum of several days' counts.</summary>
    public bool SumsDays => Periods is not null && !IsRunningTotal;

    /// <summary>The title of a column of <see cref="Label(int)"/>s.</summary>
    public string TimeTitle => HasDates ? "date" : "day";

    public string Label(int day) =>
        HasDates ? DateText.Show(DateOnly.FromDayNumber(day)) : day.ToString(CultureInfo.InvariantCulture);

    public string Label(ReportingPeriod period) =>
        Label(period.First) + (period.Length > 1 ? $" to {Label(period.Last)}" : "");

    public ReportingPeriod PeriodAt(int index) => Periods?[index] ?? new(Days[index], Days[index]);

    /// <summary>The values at the positions that pass a test.</summary>
    public CaseSeries Where(Func<int, bool> keeps)
    {
        int[] kept = [.. Enumerable.Range(0, Days.Length).Where(keeps)];
        return this with
        {
            Days = [.. kept.Select(index => Days[index])],
            Values = [.. kept.Select(index => Values[index])],
            Periods = Periods is null ? null : [.. kept.Select(PeriodAt)],
        };
    }

    /// <summary>The day that a flag names, in this series' way of telling the time.</summary>
    public int DayOf(string typed, string flag) => TimeColumn.ParseDay(typed, HasDates, flag);

    /// <summary>The part from one day to another, both included.</summary>
    public CaseSeries Between(int first, int last) => Where(index => Days[index] >= first && Days[index] <= last);

    /// <summary>A message about this series.</summary>
    public string Says(string message) => Place.Says($"{Name}: {message}");

    public BadInputException Refusal(string cause) => new(Says(cause));
}
