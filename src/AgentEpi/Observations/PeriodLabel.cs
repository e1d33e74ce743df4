using System.Globalization;
using System.Text.RegularExpressions;
using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Observations;

/// <summary>A period as a cell names it: 2022-W09, 202209, Semana 09, 2022-03, Mar/2022, 9 or 2022.</summary>
/// <param name="Year">The year, where the cell has one.</param>
/// <param name="Number">The period's number in its year; null for a year alone.</param>
/// <param name="Kind">What the number counts, where a word of the cell says so.</param>
internal readonly partial record struct PeriodLabel(int? Year, int? Number, PeriodKind? Kind)
{
    private const int Longest = 40;
    private const string WeekWords = "w wk week s se sem semana kw woche semaine settimana ew epiweek";
    private const string Fillers = "x de del of y epi epidem epidemiologica mmwr iso cdc";

    // The first kind whose stem is in a title is the title's: "year_week" holds weeks, and "biweek" does not.
    private static readonly (PeriodKind Kind, string Stems, string Words)[] Titles =
    [
        (PeriodKind.Fortnight, "biweek fortnight", "bisemana"),
        (PeriodKind.Week, "week semana semaine woche settimana", "se sem wk kw ew epiwk semepi"),
        (PeriodKind.Month, "month monat", "mes mois mese anomes"),
        (PeriodKind.Year, "year jahr", "ano anio annee anno yr"),
    ];

    public bool IsYear => Number is null;

    public static bool CanBeYear(double number) => number is >= 1500 and < 2200;

    public static PeriodLabel? Parse(ReadOnlySpan<char> cell)
    {
        if (cell.Length is 0 or > Longest || cell[0] == '-')
        {
            return null;
        }

        // A spreadsheet or a data frame may have saved a whole number as 9.0 or 2.022e3.
        string text =
            NumberText.Parse(cell, '.') is { } number && double.IsInteger(number) && cell.ContainsAny(".eE")
                ? NumberText.Show(number)
                : NameMatching.Words(cell);
        var label = new PeriodLabel();
        foreach (string part in Parts().Matches(text).Select(match => match.Value))
        {
            if ((char.IsAsciiDigit(part[0]) ? label.WithDigits(part) : label.WithWord(part)) is not { } longer)
            {
                return null;
            }

            label = longer;
        }

        return label.Number is not null || label is { Year: not null, Kind: null } ? label : null;
    }

    /// <summary>The kind of period that a column's title names. "cases_week" and "weekday" name none.</summary>
    public static PeriodKind? KindTitled(string title)
    {
        string folded = NameMatching.Fold(title);
        bool Holds(string stems) => stems.Split(' ').Any(stem => folded.Contains(stem, StringComparison.Ordinal));
        return
            Holds("weekday weekly weekend semanal monthly yearly dayof diada diasem") || SeriesTitle.NamesCounts(title)
            ? null
            : Titles
                .Where(kind => Holds(kind.Stems) || NameMatching.HasWord(title, kind.Words))
                .Select(kind => (PeriodKind?)kind.Kind)
                .FirstOrDefault();
    }

    [GeneratedRegex(@"[0-9]+|\p{L}+")]
    private static partial Regex Parts();

    private PeriodLabel? WithDigits(string digits)
    {
        int Read(Range range) => int.Parse(digits[range], CultureInfo.InvariantCulture);
        return (digits.Length, Year, Number) switch
        {
            (6, null, null) when CanBeYear(Read(..4)) => this with { Year = Read(..4), Number = Read(4..) },
            (6, null, null) when CanBeYear(Read(2..)) => this with { Year = Read(2..), Number = Read(..2) },
            (4, null, _) when CanBeYear(Read(..)) => this with { Year = Read(..) },
            ( <= 4, _, null) => this with { Number = Read(..) },
            _ => null,
        };
    }

    private PeriodLabel? WithWord(string word) =>
        NameMatching.IsOneOf(word, Fillers) ? this
        : NameMatching.IsOneOf(word, WeekWords) ? this with { Kind = PeriodKind.Week }
        : NameMatching.IsOneOf(word, "m month mes") ? this with { Kind = PeriodKind.Month }
        : Number is null && DateText.MonthNamed(word) is > 0 and var month
            ? this with
            {
                Number = month,
                Kind = PeriodKind.Month,
            }
        : null;
}
