using AgentEpi.Scenarios.DataFiles;
using AgentEpi.Scenarios.Documents;

namespace AgentEpi.Scenarios.Reading;

/// <summary>Reads a square matrix that is either a file or a list of rows.</summary>
internal static class MatrixReader
{
    public static MatrixFile? Matrix(this Section section, string key)
    {
        switch (section[key])
        {
            case null:
                return null;
            case TextNode file:
                return section.Findings.ReadFile(file, MatrixFile.Read);
            case ListNode { Items.Length: > 0 } list:
                double[]?[] rows = [.. list.Items.Select(row => section.Numbers(key, row, NumberBounds.Amount))];
                int ragged = Array.FindIndex(rows, row => row is not null && row.Length != rows.Length);
                if (ragged >= 0)
                {
                    section.Problem(
                        key,
                        $"is not square: it has {rows.Length} rows, and this one has {rows[ragged]!.Length} values.",
                        list.Items[ragged]
                    );
                }

                return rows.All(row => row?.Length == rows.Length) ? new(rows!, null) : null;
            case var other:
                section.Problem(key, $"must name a file or be a list of rows, not {other.Description}.");
                return null;
        }
    }

    /// <summary>Notes a problem unless the matrix has a row for each of <paramref name="count"/> things.</summary>
    public static bool HasSize(this Section section, string key, MatrixFile matrix, int count, string things)
    {
        if (matrix.Values.Length != count)
        {
            string file = section[key] is TextNode text ? $"({text.Value}) " : "";
            section.Problem(key, $"{file}has {matrix.Values.Length} rows and columns, but there are {count} {things}.");
        }

        return matrix.Values.Length == count;
    }
}
