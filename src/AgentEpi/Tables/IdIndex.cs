using System.Globalization;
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

    public int NumberOf(ReadOnlySpan<char> id)
    {
        // pandas writes 12.0 for 12 in a column that once held a blank.
        id = id is [_, .., '.', '0'] && !id[..^2].ContainsAnyExceptInRange('0', '9') ? id[..^2] : id;
        if (
            id is not ['0', _, ..]
            && int.TryParse(id, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            && number < byNumber.Length
        )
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
    public string? DescribeLookalikes()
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

        return pairs.Count == 0
            ? null
            : $"ids that look alike are read as different people: {NameMatching.List(pairs, most: 5)}. "
                + "If they are one person, spell them alike.";
    }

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
