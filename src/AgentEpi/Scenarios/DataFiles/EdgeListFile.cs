using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Scenarios.DataFiles;

/// <summary>A user's contact network, row for row as in the file, but for self-loops.</summary>
internal sealed class EdgeListFile
{
    /// <summary>The ids as written, in order of first appearance. Empty where a file of people has them.</summary>
    public required string[] Ids { get; init; }

    /// <summary>One end of each edge, as an index into <see cref="Ids"/> or the file of people.</summary>
    public required int[] From { get; init; }

    public required int[] To { get; init; }

    public required double[]? Weights { get; init; }

    public ContactTimes? Times { get; init; }

    /// <param name="source">The file.</param>
    /// <param name="repeats">What the user said is to become of a pair's repeated rows.</param>
    /// <param name="isDirected">Whether an edge leads only from its first id to its second.</param>
    /// <param name="clock">How to read the rows' times, where they have any.</param>
    /// <param name="people">The only ids allowed, where a file of people gives them.</param>
    public static EdgeListFile Read(
        TableSource source,
        RepeatedPairs? repeats = null,
        bool isDirected = false,
        ContactClock? clock = null,
        IdIndex? people = null
    )
    {
        var table = source.Open();
        if (isDirected && table.Network is { HasUndirectedEdges: true })
        {
            throw table.Refusal("the file says that its edges go both ways, so the layer cannot be directed.");
        }

        if (source.IsMatrix ?? (source.Columns is null && clock is null && AdjacencyMatrix.IsOne(table)))
        {
            return clock is null
                ? AdjacencyMatrix.Read(table, isDirected, people)
                : throw table.Refusal("a matrix has no column of times.");
        }

        var edges = FromRows(
            clock is null ? EdgeColumns.Find(table) : EdgeColumns.FindBeside(table, clock),
            clock,
            people
        );
        if (!isDirected && edges.ListsEachContactTwice())
        {
            table.Warn(
                "every contact is listed in both directions, and so counts twice. "
                    + "With directed = true, each row transmits one way."
            );
        }

        if (
            edges.Weights is not null
            && (
                repeats is null
                    ? !isDirected && clock is null && ListsBothDirections(edges.From, edges.To)
                    : repeats == RepeatedPairs.Once
            )
        )
        {
            edges.ReportDifferingWeights(table, isDirected, people?.InOrder ?? (IReadOnlyList<string>)edges.Ids);
        }

        return edges;
    }

    /// <summary>Whether the rows read forwards are the rows read backwards, with none repeated.</summary>
    public static bool ListsBothDirections(int[] from, int[] to)
    {
        if (2 * from.Where((first, row) => first < to[row]).Count() != from.Length)
        {
            return false;
        }

        long[] Pairs(int[] first, int[] second) => [.. first.Zip(second, (a, b) => ((long)a << 32) + b).Order()];
        long[] forwards = Pairs(from, to);
        return forwards.SequenceEqual(Pairs(to, from)) && forwards.Zip(forwards.Skip(1)).All(p => p.First != p.Second);
    }

    /// <summary>The cause to give for an id that the file of people lacks.</summary>
    public static string Stranger(ReadOnlySpan<char> id) =>
        $"the id {NameMatching.Quote(id)} is not in the file of people.";

    private static EdgeListFile FromRows(EdgeColumns layout, ContactClock? clock, IdIndex? people)
    {
        var table = layout.Table;
        table.RequireNoExtraCells();
        bool IsTotal(int row) => table[row, layout.To].IsEmpty && NameMatching.IsSubtotal(table[row, layout.From]);
        int[] rows = Array.FindAll(table.KeptRows(), row => !IsTotal(row));
        double[]? weights = layout.Weight is { } weight
            ? NumberColumn.ReadComplete(table.Column(weight, rows), Quantity.Measure, "the weight")
            : null;

        var ids = new IdIndex(people is null ? 2 * rows.Length : 0);
        int At(int row, int column) =>
            table[row, column].IsEmpty ? throw table.Refusal(row, "an edge needs two ids, and this row lacks one.")
            : people is not null
                ? people.Find(table[row, column]) ?? throw table.Refusal(row, Stranger(table[row, column]))
            : ids.NumberOf(table.HasGarbledText ? table.NameAt(row, column) : table[row, column]);
        foreach (string id in people is null ? table.Network?.FirstIds ?? [] : [])
        {
            ids.NumberOf(id);
        }

        int[] from = new int[rows.Length];
        int[] to = new int[rows.Length];
        int edges = 0;
        int firstLoop = -1;
        for (int index = 0; index < rows.Length; index++)
        {
            (from[edges], to[edges]) = (At(rows[index], layout.From), At(rows[index], layout.To));
            weights?[edges] = weights[index];
            if (from[edges] != to[edges])
            {
                rows[edges++] = rows[index];
            }
            else if (firstLoop < 0)
            {
                firstLoop = rows[index];
            }
        }

        if (firstLoop >= 0)
        {
            table.Warn(
                firstLoop,
                $"rows that join an id to itself are left out: {rows.Length - edges} in all, the first here."
            );
            (from, to, weights) = (from[..edges], to[..edges], weights?[..edges]);
        }

        if (table.Notes is { } notes)
        {
            table.Source.Warn(notes.Says("from here on the file is read as notes, not as edges."));
        }

        if (people is null)
        {
            Complete(ids, table, weights is not null);
        }

        if (edges == 0)
        {
            throw table.Refusal("no row joins two different ids.");
        }

        var timed = clock?.Read(table, rows[..edges]);
        T[] Kept<T>(T[] all) => timed is var (_, kept) ? Array.ConvertAll(kept, edge => all[edge]) : all;
        return new()
        {
            Ids = [.. ids.InOrder],
            From = Kept(from),
            To = Kept(to),
            Weights = weights is null ? null : Kept(weights),
            Times = timed?.Times,
        };
    }

    /// <summary>Adds the people who have no edge, and reports on the ids.</summary>
    private static void Complete(IdIndex ids, Table table, bool hasWeights)
    {
        string[] isolated = table.Network is { } network ? [.. network.Vertices.Except(ids.InOrder)] : [];
        if (isolated.Length > 0 && table.Corrects("vertices without edges are no longer dropped"))
        {
            Array.ForEach(isolated, id => ids.NumberOf(id));
        }

        if (table.Network is { FirstIds: [] } && hasWeights)
        {
            table.NoteCorrection("the weights of a NetworkX edge list are no longer dropped");
        }

        if (ids.HasJoinedSpellings)
        {
            table.NoteCorrection("composed and decomposed accents are one id");
        }

        if (ids.DescribeLookalikes() is { } lookalikes)
        {
            table.Warn(lookalikes);
        }
    }

    /// <summary>As sensors do that each keep a log of their own.</summary>
    private bool ListsEachContactTwice()
    {
        if (Times is null || 2 * From.Where((first, row) => first < To[row]).Count() != From.Length)
        {
            return false;
        }

        var contacts = From.Zip(To, Times.StartDays).ToHashSet();
        return contacts.All(contact => contacts.Contains((contact.Second, contact.First, contact.Third)));
    }

    /// <summary>For pairs that count once, with the largest of their weights.</summary>
    private void ReportDifferingWeights(Table table, bool isDirected, IReadOnlyList<string> ids)
    {
        var firstWeights = new Dictionary<(int, int), double>();
        var differing = new Dictionary<(int, int), string>();
        bool isFirstSmaller = false;
        foreach (var (edge, weight) in Weights!.Index())
        {
            var (a, b) = isDirected || From[edge] < To[edge] ? (From[edge], To[edge]) : (To[edge], From[edge]);
            if (!firstWeights.TryAdd((a, b), weight) && firstWeights[(a, b)] is var first && first != weight)
            {
                isFirstSmaller |= first < weight;
                differing[(a, b)] = $"{ids[a]} and {ids[b]} ({NumberText.Show(first)}, {NumberText.Show(weight)})";
            }
        }

        if (differing.Count > 0)
        {
            table.Warn(
                $"the weights differ between the rows of {NameMatching.Count(differing.Count, "pair")}: "
                    + $"{NameMatching.List(differing.Values, most: 3)}. The largest is taken; "
                    + "with repeats = \"add\" they add up."
            );
        }

        if (isFirstSmaller)
        {
            table.NoteCorrection("a pair that counts once has its largest weight, not that of its first row");
        }
    }
}
