using AgentEpi.Tables.Values;

namespace AgentEpi.Tables;

/// <summary>Picks rows by their labels.</summary>
internal static class RowFilter
{
    /// <summary>The rows of each value in a column, in order of first appearance.</summary>
    public static OrderedDictionary<string, List<int>> Group(Table table, IEnumerable<int> rows, int column)
    {
        var groups = new OrderedDictionary<string, List<int>>();
        var byCell = new Dictionary<string, List<int>>().GetAlternateLookup<ReadOnlySpan<char>>();
        foreach (int row in rows)
        {
            if (!byCell.TryGetValue(table[row, column], out var group))
            {
                string value = table[row, column].ToString();
                groups[value] = byCell[value] = group = [];
            }

            group.Add(row);
        }

        return groups;
    }

    /// <summary>As <see cref="Group"/>, with all spellings of a name under the first.</summary>
    public static IEnumerable<(string Name, int[] Rows)> GroupSpellings(Table table, int[] rows, int column) =>
        Group(table, rows, column)
            .GroupBy(group => FoldedName(group.Key) ?? group.Key)
            .Select(same => (same.First().Key, same.SelectMany(group => group.Value).Order().ToArray()));

    public static int[] Where(Table table, int[] rows, IEnumerable<(string Column, string Value)> conditions)
    {
        foreach (var alternatives in conditions.GroupBy(condition => table.ColumnNamed(condition.Column)))
        {
            var groups = Group(table, rows, alternatives.Key);
            string among = rows.Length < table.RowCount ? " among those that are left" : "";
            int[] RowsWith(string typed) =>
                Matching(groups, typed) is [_, ..] found
                    ? found
                    : throw table.Refusal(
                        $"no row{among} has {NameMatching.Quote(typed)} in the column "
                            + $"{table.Quote(alternatives.Key)}. {NameMatching.Hint(typed, groups.Keys)}"
                    );
            rows = [.. alternatives.SelectMany(condition => RowsWith(condition.Value)).Distinct().Order()];
        }

        return rows;
    }

    /// <summary>
    /// A name matches all its spellings, since one file may hold several. Punctuation counts in codes and age bands.
    /// </summary>
    public static int[] Matching(OrderedDictionary<string, List<int>> groups, string typed)
    {
        string[] values = [.. groups.Keys];
        var matches = NumberText.Parse(typed.Trim(), '.') switch
        {
            not null when groups.ContainsKey(typed.Trim()) => [typed.Trim()],
            { } number => values.Where(value => NumberText.Parse(value, '.') == number),
            _ when FoldedName(typed) is { } folded => values.Where(value => NameMatching.Fold(value) == folded),
            _ => NameMatching.Find(typed, values).Select(index => values[index]),
        };
        return [.. matches.SelectMany(value => groups[value])];
    }

    private static string? FoldedName(string label) =>
        NameMatching.Fold(label) is [_, ..] folded && folded.All(char.IsLetter) ? folded : null;
}
