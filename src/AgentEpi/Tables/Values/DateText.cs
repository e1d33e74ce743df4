using System.Globalization;

namespace AgentEpi.Tables.Values;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,
}

/// <summary>The three numbers of a date as they were written, and their order if the spelling gives it away.</summary>
internal readonly record struct DateText(int First, int Second, int Third, DateOrder? Order)
{
    private const int Longest = 64;

    // The first year of two digits that is not in this century.
    private const int CenturyPivot = 41;

    // English, Portuguese, Spanish, French, German and Italian. Three letters or more of a name are enough.
    private static readonly string[][] Months =
    [
        .. new[]
        {
            "january janeiro enero janvier januar gennaio",
            "february fevereiro febrero fevrier februar febbraio",
            "march marco marzo mars marz mrz",
            "april abril avril aprile",
            "may maio mayo mai maggio",
            "june junho junio juin juni giugno",
            "july julho julio juillet juli luglio",
            "august agosto aout",
            "september setembro septiembre septembre settembre",
            "october outubro octubre octobre oktober ottobre",
            "november novembro noviembre novembre",
            "december dezembro diciembre decembre dezember dicembre",
        }.Select(names => names.Split(' ')),
    ];

    private const string Fillers =
        "x t de del of st nd rd th er o mon tue tues wed thu thur thurs fri sat sun monday "
        + "tuesday wednesday thursday friday saturday sunday segunda terca quarta quinta sexta feira sabado domingo "
        + "lunes martes miercoles jueves viernes montag dienstag mittwoch donnerstag freitag samstag sonntag lundi "
        + "mardi mercredi jeudi vendredi samedi dimanche 年 月 日 년 월 일";

    public static bool IsDate(ReadOnlySpan<char> cell) =>
        Parse(cell) is { } date
        && (date.In(DateOrder.DayFirst) ?? date.In(DateOrder.MonthFirst) ?? date.In(DateOrder.YearFirst)) is not null;

    public static string Show(DateOnly date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <summary>A time of day and its zone are dropped: a report belongs to the date that it shows.</summary>
    public static DateText? Parse(ReadOnlySpan<char> cell)
    {
        if (cell.Length is < 6 or > Longest)
        {
            return null;
        }

        Span<int> numbers = stackalloc int[3];
        int count = 0;
        int month = 0;
        int i = 0;
        while (i < cell.Length && count + Math.Sign(month) < 3)
        {
            int start = i;
            if (char.IsAsciiDigit(cell[i]))
            {
                i += cell[i..].IndexOfAnyExceptInRange('0', '9') is >= 0 and var digits ? digits : cell.Length - i;
                if (i - start > 4)
                {
                    return start == 0 && i == 8 && IsTimeOrNothing(cell[i..]) ? Compact(cell[..i]) : null;
                }

                numbers[count++] = int.Parse(cell[start..i], CultureInfo.InvariantCulture);
            }
            else if (char.IsLetter(cell[i]))
            {
                while (i < cell.Length && char.IsLetter(cell[i]))
                {
                    i++;
                }

                if (MonthNamed(cell[start..i]) is > 0 and var named)
                {
                    month = named;
                }
                else if (!NameMatching.IsOneOf(cell[start..i], Fillers))
                {
                    return null;
                }
            }
            else if (!IsPunctuation(cell[i++], count, hasMonthName: month > 0))
            {
                return null;
            }
        }

        return count + Math.Sign(month) == 3 && IsTimeOrNothing(cell[i..]) ? Arrange(numbers, month) : null;
    }

    /// <summary>The date under an order, unless the spelling has its own; null if there is no such day.</summary>
    public DateOnly? In(DateOrder order)
    {
        var (year, month, day) = (Order ?? order) switch
        {
            DateOrder.DayFirst => (Third, Second, First),
            DateOrder.MonthFirst => (Third, First, Second),
            _ => (First, Second, Third),
        };
        year +=
            year >= 100 ? 0
            : year < CenturyPivot ? 2000
            : 1900;
        return month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day)
            : null;
    }

    /// <summary>Whether the year is written without its century, under an order.</summary>
    public bool LacksCentury(DateOrder order) => ((Order ?? order) == DateOrder.YearFirst ? First : Third) < 100;

    // A comma may follow a weekday or "March 18". Between plain numbers it separates cells.
    private static bool IsPunctuation(char mark, int numbersSoFar, bool hasMonthName) =>
        mark == ','
            ? numbersSoFar == (hasMonthName ? 1 : 0)
            : mark is '-' or '/' or '.' or ' ' or '_' or '\u00A0' or '–' or '\'';

    private static DateText Arrange(ReadOnlySpan<int> numbers, int month) =>
        (month > 0, numbers[0] > 31) switch
        {
            (true, true) => new(numbers[0], month, numbers[1], DateOrder.YearFirst),
            (true, false) => new(numbers[0], month, numbers[1], DateOrder.DayFirst),
            (false, _) => new(numbers[0], numbers[1], numbers[2], numbers[0] > 99 ? DateOrder.YearFirst : null),
        };

    private static DateText? Compact(ReadOnlySpan<char> digits)
    {
        int number = int.Parse(digits, CultureInfo.InvariantCulture);
        return number / 10000 is >= 1800 and <= 2200 and var year
            ? new(year, number / 100 % 100, number % 100, DateOrder.YearFirst)
            : null;
    }

    private static bool IsTimeOrNothing(ReadOnlySpan<char> rest) =>
        rest is [] or "日" or "일" or "." or "Z"
        || (
            rest[0] is ' ' or 'T' or 't' or ',' or '+' or '_'
            && rest.Contains(':')
            && !rest[1..].ContainsAny(",;|\t")
            && rest.TrimStart(" Tt,+_at") is [>= '0' and <= '9', ..]
        );

    /// <summary>From 1; 0 for a word that is no month.</summary>
    public static int MonthNamed(ReadOnlySpan<char> word)
    {
        string folded = NameMatching.Fold(word);
        bool Begins(string name) => folded.Length >= 3 && name.StartsWith(folded, StringComparison.Ordinal);
        return Array.FindIndex(Months, names => names.Any(Begins)) + 1;
    }
}
