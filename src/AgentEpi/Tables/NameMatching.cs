using System.Globalization;
using System.Text;

namespace AgentEpi.Tables;

/// <summary>Compares names as people type them: in any case, with or without accents, spaces and punctuation.</summary>
internal static class NameMatching
{
    private const int MostCompared = 10_000;

    // Unicode normalisation needs ICU, which the tool does not load.
    private const string Accented = "àáâãäåāăąçćčďđèéêëēėęěğìíîïīıİłľñńňòóôõöøōőřśşšșţťțùúûüūůűýÿźżž";
    private const string Plain = "aaaaaaaaacccddeeeeeeeegiiiiiiillnnnoooooooorsssstttuuuuuuuyyzzz";

    /// <summary>Letters and digits alone, in lower case and without accents.</summary>
    public static string Fold(ReadOnlySpan<char> name) => Words(name).Replace(" ", "", StringComparison.Ordinal);

    /// <summary>The folded words of a name, with one space between them: "newCases_7d" is "new cases 7d".</summary>
    public static string Words(ReadOnlySpan<char> name)
    {
        var words = new StringBuilder(name.Length);
        bool isBreak = false;
        for (int i = 0; i < name.Length; i++)
        {
            char letter = char.ToLowerInvariant(name[i]);
            if (!char.IsLetterOrDigit(letter))
            {
                isBreak |= char.GetUnicodeCategory(letter) != UnicodeCategory.NonSpacingMark;
                continue;
            }

            if (words.Length > 0 && (isBreak || (char.IsUpper(name[i]) && char.IsLower(name[i - 1]))))
            {
                words.Append(' ');
            }

            int accent = char.IsAscii(letter) ? -1 : Accented.IndexOf(letter, StringComparison.Ordinal);
            words.Append(accent < 0 ? letter : Plain[accent]);
            isBreak = false;
        }

        return words.ToString();
    }

    /// <summary>Whether the name, folded, is one of the space-separated <paramref name="choices"/>.</summary>
    public static bool IsOneOf(ReadOnlySpan<char> name, string choices) =>
        name.Length <= choices.Length && $" {choices} ".Contains($" {Fold(name)} ", StringComparison.Ordinal);

    /// <summary>Whether a word of the name is one of the space-separated <paramref name="choices"/>.</summary>
    public static bool HasWord(ReadOnlySpan<char> name, string choices) =>
        Words(name).Split(' ').Any(word => IsOneOf(word, choices));

    public static bool IsTotal(ReadOnlySpan<char> name) =>
        IsOneOf(
            name,
            "total totals totais totale totales totalgeral totalgeneral grandtotal sum soma suma summe gesamt "
                + "insgesamt "
                + "all allages todos todas overall"
        );

    /// <summary>Whether the name is that of a total or a subtotal, such as "Total North".</summary>
    public static bool IsSubtotal(ReadOnlySpan<char> name) =>
        IsTotal(name) || HasWord(name, "total totals totale subtotal subtotals gesamt insgesamt zwischensumme");

    /// <summary>Where a typed name stands in a list: its exact matches, or else those that fold alike.</summary>
    public static int[] Find(string typed, IReadOnlyList<string> names)
    {
        string folded = Fold(typed);
        int[] Where(Func<string, bool> matches) => [.. Enumerable.Range(0, names.Count).Where(i => matches(names[i]))];
        return Where(name => name == typed.Trim()) is [_, ..] exact ? exact
            : Where(name => name.Equals(typed.Trim(), StringComparison.OrdinalIgnoreCase)) is [_, ..] cased ? cased
            : Where(name => folded.Length > 0 && Fold(name) == folded);
    }

    /// <summary>A user's text for a message: in quotes, on one line, and cut if it is long.</summary>
    public static string Quote(ReadOnlySpan<char> text) => $"\"{Printable(text)}\"";

    /// <summary>A sentence to end an error with: the nearest of the file's names, or else the list of them.</summary>
    public static string Hint(string typed, IEnumerable<string> known) =>
        SpellingSuggestions.Hint(
            typed,
            known.Where(name => name.Length > 0).Take(MostCompared).Select(name => Printable(name))
        );

    /// <summary>"1 row", "2 rows".</summary>
    public static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>The first few of a list, for a message.</summary>
    public static string List(IEnumerable<string> items, int most = 12)
    {
        var first = items.Take(most + 1).ToList();
        return string.Join(", ", first.Take(most).Select(item => Printable(item)))
            + (first.Count > most ? ", ..." : "");
    }

    private static string Printable(ReadOnlySpan<char> text)
    {
        const int Longest = 60;
        var shown = text[..Math.Min(text.Length, Longest)].ToArray().Select(c => char.IsControl(c) ? ' ' : c);
        return string.Concat(shown) + (text.Length > Longest ? "..." : "");
    }
}
