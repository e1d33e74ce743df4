using System.Globalization;
using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Scenarios.DataFiles;

/// <summary>Reads a network that is written as a square matrix of weights, with 0 for no edge.</summary>
internal static class AdjacencyMatrix
{
    /// <summary>Whether the same labels stand on both sides, or the numbers are those of a network.</summary>
    public static bool IsOne(Table table)
    {
        int size = table.Width;
        if (size < 3 || table.RowCount - size is not (0 or 1) || table.Network is not null)
        {
            return false;
        }

        string[] top = table.RowAt(0);
        var side = table.Rows.Skip(1).Select(row => table[row, 0].ToString()).ToHashSet();
        bool hasLabels =
            side.Count == size - 1 && (side.SetEquals(top[1..]) || (top[^1] == "" && side.SetEquals(top[..^1])));
        int first = table.RowCount - size;
        double? At(int row, int column) => NumberText.Parse(table[first + row, column], '.');
        bool isSymmetric = table.Columns.All(row => Enumerable.Range(0, row).All(c => At(row, c) == At(c, row)));
        bool hasNoLoops = table.Columns.All(row => At(row, row) == 0);
        return (hasLabels && !NumberText.IsNumber(top[top[^1] == "" ? ^1 : 0]) && table.IsNumeric(1))
            || (table.IsNumeric(0) && (size > 3 ? isSymmetric || hasNoLoops : isSymmetric && hasNoLoops));
    }

    /// <summary>In a directed network, a row holds the edges that leave its person.</summary>
    public static EdgeListFile Read(Table table, bool isDirected, IdIndex? people)
    {
        var matrix = MatrixFile.Square(table, Quantity.Measure);
        if (matrix.ColumnLabels is not null)
        {
            throw table.Refusal(0, "the rows and the columns of an adjacency matrix must have the same labels.");
        }

        double[][] values = matrix.Values;
        var edges = (
            from a in Enumerable.Range(0, values.Length)
            from b in Enumerable.Range(0, values.Length)
            let weight = isDirected ? values[a][b] : Math.Max(values[a][b], values[b][a])
            where weight > 0 && (isDirected ? a != b : a < b)
            select (From: a, To: b, Weight: weight)
        ).ToList();
        int uneven = edges.Count(edge => values[edge.From][edge.To] != values[edge.To][edge.From]);
        if (table.Source.IsMatrix is null)
        {
            table.Warn(
                $"read as an adjacency matrix of {values.Length} "
                    + $"people{(matrix.Labels is null ? ", numbered from 1" : "")}. "
                    + $"For a list of edges, write {table.Source.Setting("layout", "pairs")}."
            );
            table.NoteCorrection("an adjacency matrix is no longer taken for a list of edges");
        }

        if (uneven > 0 && !isDirected)
        {
            table.Warn(
                $"the two directions differ in {NameMatching.Count(uneven, "pair")}. The larger weight is taken."
            );
        }

        string[] ids = matrix.Labels
            ?? [.. Enumerable.Range(1, values.Length).Select(id => id.ToString(CultureInfo.InvariantCulture))];
        int[] agents =
        [
            .. ids.Select(
                (id, row) =>
                    people is null
                        ? row
                        : people.Find(id)
                            ?? throw table.Refusal(table.RowCount - ids.Length + row, EdgeListFile.Stranger(id))
            ),
        ];
        return edges.Count == 0
            ? throw table.Refusal("the matrix joins no two people.")
            : new()
            {
                Ids = people is null ? ids : [],
                From = [.. edges.Select(edge => agents[edge.From])],
                To = [.. edges.Select(edge => agents[edge.To])],
                Weights = edges.TrueForAll(edge => edge.Weight == 1) ? null : [.. edges.Select(edge => edge.Weight)],
            };
    }
}
