using AgentEpi.Tables;

namespace AgentEpi.Observations;

/// <summary>What the title of a column or row says about the form of its values.</summary>
internal static class SeriesTitle
{
    private const string CumulativeWords = "cumulative cum cumul acumulados acumulado acumuladas acum kumulativ",
        DailyWords = "daily diarios diario incidence",
        NewWords = "new novos novas nuevos nuevas neue nouveaux nuovi",
        TotalWords = "total totals totais totales totale";

    private static readonly string[] CountedStems =
        "cas fall faell death obito mort muert deces infe confirm positiv hosp admis report icu recover".Split(' ');

    /// <summary>True for running totals, false for new counts, and null where it does not say.</summary>
    public static bool? SaysCumulative(string title)
    {
        // "New York" names a place, and "total new cases" adds up places, not days.
        string[] words = NameMatching.Words(title).Split(' ');
        bool isNew = NameMatching.HasWord(title, NewWords) && (words.Length == 1 || words.Any(IsCounted));
        return NameMatching.HasWord(title, CumulativeWords) ? true
            : isNew || NameMatching.HasWord(title, DailyWords) ? false
            : NameMatching.HasWord(title, TotalWords) ? true
            : null;
    }

    private static bool IsCounted(string word) =>
        CountedStems.Any(stem => word.StartsWith(stem, StringComparison.Ordinal));
}
