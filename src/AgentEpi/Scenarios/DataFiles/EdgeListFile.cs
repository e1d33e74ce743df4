using System.Globalization;
using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Scenarios.DataFiles;

/// <summary>A user's contact network, row for row as in the file, but for self-loops.</summary>
internal sealed class EdgeListFile
{
    /// <summary>The ids as written, in order of first appearance.</summary>
    public required string[] Ids { get; init; }

    /// <summary>One end of each edge, as an index into <see cref="Ids"/>.</summary>
    public required int[] From { get; init; }

    public required int[] To { get; init; }

    public required double[]? Weights { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <param name="path">The file.</param>
    /// <param name="columns">Two ids and perhaps a weight, by name or by position from 1; null to find them.</param>
    public static EdgeListFile Read(string path, IReadOnlyList<string>? columns)
    {
        var layout = EdgeColumns.Find(Table.Read(path), columns);
        var table = layout.Table;
        table.RequireNoExtraCells();
        List<string> warnings = layout.Warning is null ? [] : [table.Place.Says(layout.Warning)];
        double[]? weights = layout.Weight is { } weight
            ? NumberColumn.ReadComplete(table.Column(weight), Quantity.Measure, "the weight")
            : null;

        var ids = new IdIndex(table);
        int[] from = new int[table.RowCount];
        int[] to = new int[table.RowCount];
        int edges = 0;
        int firstLoop = -1;
        for (int row = 0; row < table.RowCount; row++)
        {
            (from[edges], to[edges]) = (ids.At(row, layout.From), ids.At(row, layout.To));
            weights?[edges] = weights[row];
            if (from[edges] != to[edges])
            {
                edges++;
            }
            else if (firstLoop < 0)
            {
                firstLoop = row;
            }
        }

        if (firstLoop >= 0)
        {
            warnings.Add(
                table
                    .PlaceOf(firstLoop)
                    .Says(
                        $"rows that join an id to itself are left out: {table.RowCount - edges} in all, the first here."
                    )
            );
            (from, to, weights) = (from[..edges], to[..edges], weights?[..edges]);
        }

        if (table.Notes is { } notes)
        {
            warnings.Add(notes.Says("from here on the file is read as notes, not as edges."));
        }

        return edges > 0
            ? new()
            {
                Ids = [.. ids.InOrder],
                From = from,
                To = to,
                Weights = weights,
                Warnings = warnings,
            }
            : throw table.Refusal("no row joins two different ids.");
    }

    /// <summary>
    /// Numbers the ids. Small whole numbers, the usual ids, index an array: a hash table misses the cache more.
    /// </summary>
    private sealed class IdIndex(Table table)
    {
        private readonly int[] byNumber = new int[(2 * table.RowCount) + 1];
        private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> byText = new Dictionary<
            string,
            int
        >().GetAlternateLookup<ReadOnlySpan<char>>();

        public List<string> InOrder { get; } = [];

        public int At(int row, int column)
        {
            var id = table[row, column];
            if (id.IsEmpty)
            {
                throw table.Refusal(row, "an edge needs two ids, and this row lacks one.");
            }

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

            if (!byText.TryGetValue(id, out int index))
            {
                InOrder.Add(id.ToString());
                byText.Dictionary[InOrder[^1]] = index = InOrder.Count - 1;
            }

            return index;
        }
    }
}
