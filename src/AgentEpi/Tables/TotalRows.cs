namespace AgentEpi.Tables;

/// <summary>Rows that are sums of other rows, though no label says so: a nation above its states, say.</summary>
/// <param name="Positions">Where they stand in the list of values.</param>
/// <param name="IsConvincing">False where chance could well have made the numbers agree.</param>
internal sealed record TotalRows(int[] Positions, bool IsConvincing)
{
    public static TotalRows? Find(double[] values)
    {
        int[] all = [.. Enumerable.Range(0, values.Length)];
        if (values.Length < 3)
        {
            return null;
        }

        int largest = all.MaxBy(row => values[row]);
        int[] rest = [.. all.Where(row => row != largest)];
        double total = values[largest];
        double Sum(IEnumerable<int> rows) => rows.Sum(row => values[row]);
        if (Agree(total, Sum(rest), rest.Length))
        {
            // Invented sizes such as 50, 30, 20 or 300, 100, 100, 100 add up by chance.
            bool areVaried = rest.Length > 2 && rest.Any(row => values[row] != values[rest[0]]);
            return new([largest], !IsRound(total) || areVaried);
        }

        if (Subtotals(values, rest) is { } below && Agree(total, Sum(below), below.Length))
        {
            return new([largest, .. below], true);
        }

        if (Subtotals(values, all) is { } heads)
        {
            return new(heads, values.Length - heads.Length >= 2 * heads.Length || !heads.All(h => IsRound(values[h])));
        }

        // A census lists the nation, then its few large divisions, then the states, and perhaps a territory more.
        int divisions = IsRound(total) || largest != 0 ? 0 : PartsOf(total, values, rest);
        if (divisions >= 2 && PartsOf(total, values, rest.AsSpan(divisions)) > divisions)
        {
            return new([largest, .. rest[..divisions]], true);
        }

        bool isNearly = rest.Length >= 5 && Math.Abs(Sum(rest) - total) < 0.02 * total;
        return divisions >= 3 || isNearly ? new([largest], false) : null;
    }

    /// <summary>The heads of groups, each above or each below its parts, if such groups take up every row.</summary>
    private static int[]? Subtotals(double[] values, int[] rows) =>
        Heads(values, rows) ?? Heads(values, [.. Enumerable.Reverse(rows)]);

    private static int[]? Heads(double[] values, int[] rows)
    {
        var heads = new List<int>();
        for (int next = 0, parts; next < rows.Length; next += 1 + parts)
        {
            heads.Add(rows[next]);
            if ((parts = PartsOf(values[rows[next]], values, rows.AsSpan(next + 1))) == 0)
            {
                return null;
            }
        }

        return heads.Count > 1 && rows.Length > 2 * heads.Count ? [.. heads.Order()] : null;
    }

    /// <summary>How many of the first rows add up to the total; 0 if no number of them does.</summary>
    private static int PartsOf(double total, double[] values, ReadOnlySpan<int> rows)
    {
        double sum = 0;
        for (int count = 1; count <= rows.Length && sum < total; count++)
        {
            if (Agree(total, sum += values[rows[count - 1]], count))
            {
                return count;
            }
        }

        return 0;
    }

    // Published parts are rounded one by one.
    private static bool Agree(double total, double sum, int parts) =>
        total > 0 && Math.Abs(total - sum) <= Math.Min(0.5 * parts, 1e-4 * total);

    private static bool IsRound(double value)
    {
        while (value >= 1000 && value % 10 == 0)
        {
            value /= 10;
        }

        return value < 1000 && double.IsInteger(value);
    }
}
