namespace AgentEpi.Observations;

/// <summary>What one count of a series covers.</summary>
public enum PeriodKind
{
    /// <summary>One day.</summary>
    Day,

    /// <summary>Seven days.</summary>
    Week,

    /// <summary>Fourteen days.</summary>
    Fortnight,

    /// <summary>A month of the calendar.</summary>
    Month,

    /// <summary>A year of the calendar.</summary>
    Year,

    /// <summary>All the days from one report to the next.</summary>
    Uneven,
}

/// <summary>Which day of its period a date names.</summary>
public enum PeriodMark
{
    /// <summary>Its first day.</summary>
    Start,

    /// <summary>Its last day.</summary>
    End,
}

/// <summary>How weeks are numbered. In both, week 1 is the first with four days in the new year.</summary>
public enum WeekSystem
{
    /// <summary>From Monday.</summary>
    Iso,

    /// <summary>From Sunday, as in the United States' MMWR and Brazil's epidemiological weeks.</summary>
    Cdc,
}

/// <summary>The days that one count covers, both ends included.</summary>
internal readonly record struct ReportingPeriod(int First, int Last)
{
    public int Length => Last - First + 1;

    public double Middle => (First + Last) / 2.0;

    public IEnumerable<int> Days => Enumerable.Range(First, Length);

    /// <summary>The mean length of a kind of period.</summary>
    public static double DaysIn(PeriodKind kind) =>
        kind switch
        {
            PeriodKind.Week => 7,
            PeriodKind.Fortnight => 14,
            PeriodKind.Month => 365.25 / 12,
            PeriodKind.Year => 365.25,
            _ => 1,
        };

    public static ReportingPeriod MonthOf(int day)
    {
        var date = DateOnly.FromDayNumber(day);
        return new(day - date.Day + 1, day - date.Day + DateTime.DaysInMonth(date.Year, date.Month));
    }

    public static ReportingPeriod YearOf(int day)
    {
        int year = DateOnly.FromDayNumber(day).Year;
        return new(new DateOnly(year, 1, 1).DayNumber, new DateOnly(year, 12, 31).DayNumber);
    }

    public ReportingPeriod Shifted(int days) => new(First + days, Last + days);

    /// <summary>The next month after a month of the calendar, and otherwise the next so many days.</summary>
    /// <param name="length">The series' usual length of a period.</param>
    /// <param name="dayZero">The <see cref="DateOnly.DayNumber"/> of day 0, where days have dates.</param>
    public ReportingPeriod Next(int length, int? dayZero) =>
        dayZero is { } zero
        && Length >= 28
        && First + zero >= 0
        && Last + zero < DateOnly.MaxValue.DayNumber
        && MonthOf(First + zero) == Shifted(zero)
            ? MonthOf(Last + zero + 1).Shifted(-zero)
            : new(Last + 1, Last + length);

    /// <summary>The median length of the last few, which one late report does not change.</summary>
    public static int UsualLength(IEnumerable<ReportingPeriod> periods)
    {
        int[] lengths = [.. periods.TakeLast(5).Select(period => period.Length).Order()];
        return lengths[lengths.Length / 2];
    }
}
