using System.Globalization;
using AgentEpi.Tables.Values;

namespace AgentEpi.Observations;

/// <summary>What to make of a column's values.</summary>
public enum SeriesForm
{
    /// <summary>The values that the file has, on the days that it has them.</summary>
    AsInFile,

    /// <summary>New counts for every day, none of them negative.</summary>
    Daily,

    /// <summary>The running total of the daily form.</summary>
    Cumulative,
}

/// <summary>One value of a series.</summary>
/// <param name="Day">The table's day, or the <see cref="DateOnly.DayNumber"/> of its date.</param>
/// <param name="Date">Null where the table counts days.</param>
/// <param name="Value">The value.</param>
/// <param name="PeriodDays">The days that it covers: 7 in a weekly series.</param>
public readonly record struct SeriesPoint(int Day, DateOnly? Date, double Value, int PeriodDays);

/// <summary>Values on ascending days.</summary>
public sealed record CaseSeries
{
    internal CaseSeries(string Name, SourceLocation Place, bool HasDates, int[] Days, double[] Values) =>
        (this.Name, this.Place, this.HasDates, this.Days, this.Values) = (Name, Place, HasDates, Days, Values);

    /// <summary>The column's title, with what was made of it.</summary>
    public string Name { get; internal init; }

    /// <summary>The values with their days.</summary>
    public IReadOnlyList<SeriesPoint> Points =>
        [.. Days.Select((day, index) => new SeriesPoint(day, DateOf(day), Values[index], PeriodAt(index).Length))];

    internal SourceLocation Place { get; init; }

    internal bool HasDates { get; init; }

    /// <summary>A day is a <see cref="DateOnly.DayNumber"/> if the table has dates.</summary>
    internal int[] Days { get; init; }

    internal double[] Values { get; init; }

    /// <summary>Whether a flag or its title says that it holds running totals; null if neither says.</summary>
    internal bool? SaidCumulative { get; init; }

    /// <summary>Whether it was read as running totals.</summary>
    public bool IsRunningTotal { get; internal init; }

    /// <summary>
    /// The days that each value covers, around its own in <see cref="Days"/>; null if each covers that alone.
    /// </summary>
    internal ReportingPeriod[]? Periods { get; init; }

    internal IEnumerable<ReportingPeriod> AllPeriods => Enumerable.Range(0, Days.Length).Select(PeriodAt);

    /// <summary>Whether a value is the sum of several days' counts.</summary>
    internal bool SumsDays => Periods is not null && !IsRunningTotal;

    /// <summary>The title of a column of <see cref="Label(int)"/>s.</summary>
    internal string TimeTitle => HasDates ? "date" : "day";

    internal DateOnly? DateOf(int day) => HasDates ? DateOnly.FromDayNumber(day) : null;

    internal string Label(int day) =>
        HasDates ? DateText.Show(DateOnly.FromDayNumber(day)) : day.ToString(CultureInfo.InvariantCulture);

    internal string Label(ReportingPeriod period) =>
        Label(period.First) + (period.Length > 1 ? $" to {Label(period.Last)}" : "");

    internal ReportingPeriod PeriodAt(int index) => Periods?[index] ?? new(Days[index], Days[index]);

    /// <summary>The values at the positions that pass a test.</summary>
    internal CaseSeries Where(Func<int, bool> keeps)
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
    internal int DayOf(string typed, string flag) => TimeColumn.ParseDay(typed, HasDates, flag);

    /// <summary>The part from one day to another, both included.</summary>
    internal CaseSeries Between(int first, int last) => Where(index => Days[index] >= first && Days[index] <= last);

    /// <summary>A message about this series.</summary>
    internal string Says(string message) => Place.Says($"{Name}: {message}");

    internal BadInputException Refusal(string cause) => new(Says(cause));
}
