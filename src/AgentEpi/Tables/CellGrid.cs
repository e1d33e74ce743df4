using AgentEpi.Tables.Formats;

namespace AgentEpi.Tables;

/// <summary>
/// Every row of a file that is not empty, as trimmed cells. The cells lie end to end in one buffer, so ten million
/// rows need no string each.
/// </summary>
internal sealed class CellGrid(string source, char separator, char[] buffer)
{
    private readonly List<int> cellBounds = [0];
    private readonly List<int> rowBounds = [0];
    private readonly List<int> lines = [];
    private char[] text = buffer;
    private bool isRowFilled;

    public string Source => source;

    /// <summary>What stood between the cells; zero for one column or a workbook.</summary>
    public char Separator => separator;

    /// <summary>The last comment above the first row, where NumPy and gnuplot put the header.</summary>
    public string? LeadingComment { get; set; }

    /// <summary>
    /// The first line among the rows that is taken for a comment, but may start with an id such as #12.
    /// </summary>
    public int? FirstRowLikeComment { get; set; }

    /// <summary>
    /// Whether the format itself says that the first row names the columns, and the rest is the table.
    /// </summary>
    public bool StartsWithNames { get; init; }

    public DeclaredNetwork? Network { get; set; }

    /// <summary>
    /// Whether the text seems to be in a code page that is not read, so that only its ASCII is right.
    /// </summary>
    public bool HasGarbledText { get; set; }

    public int RowCount => lines.Count;

    /// <summary>A cell; empty beyond the end of its row.</summary>
    public ReadOnlySpan<char> this[int row, int column]
    {
        get
        {
            int cell = rowBounds[row] + column;
            return cell < rowBounds[row + 1] ? text.AsSpan(cellBounds[cell]..cellBounds[cell + 1]) : [];
        }
    }

    /// <summary>Makes room at once, which saves a large file the copies of growing lists.</summary>
    public void Expect(int rows, int cells)
    {
        const int Most = 100_000_000;
        cellBounds.EnsureCapacity(Math.Min(cells, Most) + 1);
        rowBounds.EnsureCapacity(Math.Min(rows, Most / 4) + 1);
        lines.EnsureCapacity(Math.Min(rows, Most / 4));
    }

    public int LineOf(int row) => lines[row];

    public int WidthOf(int row) => rowBounds[row + 1] - rowBounds[row];

    public string[] CellsOf(int row) =>
        [.. Enumerable.Range(0, WidthOf(row)).Select(column => this[row, column].ToString())];

    /// <summary>The cell may lie further on in this grid's own buffer, which lets a file be split in place.</summary>
    public void AddCell(ReadOnlySpan<char> cell)
    {
        int start = cellBounds[^1];
        if (start + cell.Length > text.Length)
        {
            Array.Resize(ref text, (int)Math.Min(Array.MaxLength, 2L * (start + cell.Length)));
        }

        cell.CopyTo(text.AsSpan(start));
        cellBounds.Add(start + cell.Length);
        isRowFilled |= !cell.IsEmpty;
    }

    public void EndRow(int line)
    {
        if (isRowFilled)
        {
            rowBounds.Add(cellBounds.Count - 1);
            lines.Add(line);
        }
        else
        {
            cellBounds.RemoveRange(rowBounds[^1] + 1, cellBounds.Count - rowBounds[^1] - 1);
        }

        isRowFilled = false;
    }
}
