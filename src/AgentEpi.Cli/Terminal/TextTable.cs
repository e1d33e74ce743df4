namespace AgentEpi.Cli.Terminal;

/// <summary>
/// Aligned columns of plain text: the first few to the left, and the rest, which hold numbers, to the right.
/// </summary>
/// <remarks>Spectre.Console takes about 0.1 s to print a first table, and wraps its rows even in a pipe.</remarks>
internal sealed class TextTable(params string[] header)
{
    private readonly List<string[]> rows = [header];

    public int LeftColumns { get; init; } = 1;

    public void Add(params string[] cells) => rows.Add(cells);

    public IEnumerable<string> Lines()
    {
        int[] widths = new int[rows[0].Length];
        foreach (string[] row in rows)
        {
            for (int column = 0; column < row.Length; column++)
            {
                widths[column] = Math.Max(widths[column], row[column].Length);
            }
        }

        return rows.Select(row =>
            string.Join(
                    "   ",
                    row.Select(
                        (cell, column) =>
                            column < LeftColumns ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column])
                    )
                )
                .TrimEnd()
        );
    }
}
