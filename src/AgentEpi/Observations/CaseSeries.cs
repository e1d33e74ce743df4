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

    /// <summary>The title of a column of <see cref="Label"/>s.</summary>
    public string TimeTitle => HasDates ? "date" : "day";

    public string Label(int day) =>
        HasDates ? DateText.Show(DateOnly.FromDayNumber(day)) : day.ToString(CultureInfo.InvariantCulture);

    /// <summary>The day that a flag names, in this series' way of telling the time.</summary>
    public int DayOf(string typed, string flag) => TimeColumn.ParseDay(typed, HasDates, flag);

    /// <summary>The part from one day to another, both included.</summary>
    public CaseSeries Between(int first, int last)
    {
        int start = Days.Count(day => day < first);
        int end = Math.Max(start, Days.Count(day => day <= last));
        return this with { Days = Days[start..end], Values = Values[start..end] };
    }

    /// <summary>A message about this series.</summary>
    public string Says(string message) => Place.Says($"{Name}: {message}");

    public BadInputException Refusal(string cause) => new(Says(cause));
}
