using System.Globalization;
using System.Text;
using AgentEpi.Tables.Values;

namespace AgentEpi.Tables;

/// <summary>
/// Numbers people's ids by first appearance. Small whole numbers, the usual ids, index an array: a hash table misses
/// the cache more.
/// </summary>
internal sealed class IdIndex(int expectedIds)
{
    private readonly int[] byNumber = new int[expectedIds + 1];
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> byText = new Dictionary<
        string,
        int
    >().GetAlternateLookup<ReadOnlySpan<char>>();

    // Ids that were first written with their accents apart, under their composed spelling.
    private readonly Dictionary<string, int> decomposed = [];

    /// <summary>The ids as first written.</summary>
    public List<string> InOrder { get; } = [];

    /// <summary>Whether an id came both with its accents composed and with them apart.</summary>
    public bool HasJoinedSpellings { get; private set; }

    /// <summary>Numbers ids that are all different, as they come.</summary>
    public static IdIndex Of(IReadOnlyList<string> ids)
    {
        var index = new IdIndex(2 * ids.Count);
        foreach (string id in ids)
        {
            index.NumberOf(id);
        }

        return index;
    }

    /// <summary>
    /// The one spelling of an id: with its accents composed, and without the apostrophe that keeps a spreadsheet from
    /// taking it for a formula.
    /// </summary>
    public static ReadOnlySpan<char> Plain(ReadOnlySpan<char> id)
    {
        id = id is ['\'', '=' or '+' or '-' or '@', ..] ? id[1..] : WithoutDecimal(id);
        return Ascii.IsValid(id) ? id : Accents.Compose(id.ToString());
    }

    /// <summary>Among ids that were numbered in their <see cref="Plain"/> spelling. It adds none.</summary>
    public int? Find(ReadOnlySpan<char> id)
    {
        id = Plain(id);
        int index =
            IsSmallNumber(id, out int number) ? byNumber[number] - 1
            : byText.TryGetValue(id, out int found) ? found
            : -1;
        return index < 0 ? null : index;
    }

    public int NumberOf(ReadOnlySpan<char> id)
    {
        id = WithoutDecimal(id);
        if (IsSmallNumber(id, out int number))
        {
            if (byNumber[number] == 0)
            {
                InOrder.Add(id.ToString());
                byNumber[number] = InOrder.Count;
            }

            return byNumber[number] - 1;
        }

        return byText.TryGetValue(id, out int index) ? index : Add(id.ToString());
    }

    /// <summary>A warning about ids that may be two spellings of one; null if there are none.</summary>
    public string? DescribeLookalikes() =>
        Lookalikes() is [_, ..] pairs
            ? $"ids that look alike are read as different people: {NameMatching.List(pairs, most: 5)}. "
                + "If they are one person, spell them alike."
            : null;

    /// <summary>The pairs of ids that may be two spellings of one, for a message.</summary>
    public List<string> Lookalikes()
    {
        var seen = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        var pairs = new List<string>();
        foreach (var (id, index) in byText.Dictionary)
        {
            // R writes 100000 as 1e+05 in a column of doubles.
            string plain =
                id.Contains("e+", StringComparison.OrdinalIgnoreCase) && NumberText.Parse(id, '.') is double value
                    ? NumberText.Show(value)
                : !id.AsSpan().ContainsAnyInRange('0', '9') && NameMatching.Fold(id) is [_, ..] folded ? folded
                : Accents.Compose(id).TrimStart('0');
            int twin =
                !seen.TryAdd(plain, index) ? seen[plain]
                : int.TryParse(plain, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
                && number < byNumber.Length
                    ? byNumber[number] - 1
                : -1;
            if (twin >= 0 && twin != index)
            {
                pairs.Add($"{NameMatching.Quote(InOrder[twin])} and {NameMatching.Quote(id)}");
            }
        }

        return pairs;
    }

    /// <summary>pandas writes 12.0 for 12 in a column that once held a blank.</summary>
    private static ReadOnlySpan<char> WithoutDecimal(ReadOnlySpan<char> id) =>
        id is [_, .., '.', '0'] && !id[..^2].ContainsAnyExceptInRange('0', '9') ? id[..^2] : id;

    private bool IsSmallNumber(ReadOnlySpan<char> id, out int number) =>
        int.TryParse(id, NumberStyles.None, CultureInfo.InvariantCulture, out number)
        && id is not ['0', _, ..]
        && number < byNumber.Length;

    private int Add(string id)
    {
        string composed = Accents.Compose(id);
        if (
            decomposed.TryGetValue(composed, out int index)
            || (composed != id && byText.TryGetValue(composed, out index))
        )
        {
            HasJoinedSpellings = true;
            return byText.Dictionary[id] = index;
        }

        if (composed != id)
        {
            decomposed[composed] = InOrder.Count;
        }

        InOrder.Add(id);
        return byText.Dictionary[id] = InOrder.Count - 1;
    }
}
