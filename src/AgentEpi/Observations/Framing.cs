namespace AgentEpi.Observations;

/// <summary>Finds the table in a file: below its title, above its notes, and right of any empty columns.</summary>
internal static class Framing
{
    private const int SampleRows = 200;
    private const int MostTitleRows = 30;

    public static bool IsValue(string cell) => NumberText.IsNumber(cell) || DateText.IsDate(cell);

    /// <summary>The first row, which may be a header, the row after the last, and the columns in use.</summary>
    public static (Range Rows, Range Columns) Find(Grid grid)
    {
        string[][] sample = [.. Enumerable.Range(0, Math.Min(grid.RowCount, SampleRows)).Select(grid.CellsOf)];
        string[][] withValues = [.. sample.Where(HasValue)];
        bool hasValues = withValues.Length * 3 >= sample.Length;
        var typical = hasValues ? withValues : sample;
        int filled = typical.Select(Filled).Order().ElementAt(typical.Length / 2);

        int first = FirstRow(grid, sample, filled, hasValues);
        int end = EndRow(grid, first, filled, hasValues);
        var body = sample[first..Math.Min(end, sample.Length)];
        int left = body.Min(row => Array.FindIndex(row, cell => cell.Length > 0));
        int right = body.Max(row => Array.FindLastIndex(row, cell => cell.Length > 0)) + 1;
        return (first..end, left..right);
    }

    public static bool HasValue(string[] row) => row.Any(IsValue);

    private static int Filled(string[] row) => row.Count(cell => cell.Length > 0);

    private static bool IsRemark(string[] row)
    {
        string start = row.First(cell => cell.Length > 0);
        return start.EndsWith(':') || start.Contains(": ", StringComparison.Ordinal) || start.StartsWith('*');
    }

    private static bool FollowsEmptyLine(Grid grid, int row) => row > 0 && grid.LineOf(row) > grid.LineOf(row - 1) + 1;

    private static int FirstRow(Grid grid, string[][] sample, int filled, bool hasValues)
    {
        bool IsTitle(string[] row) => (IsRemark(row) && Filled(row) <= 2)
            || (filled > 1 && Filled(row) * 2 <= filled && !IsValue(row[0]) && !IsShortHeader(row));
        bool IsShortHeader(string[] row) => row is ["", not "", ..] && filled == 2;
        bool IsWords(int row) => row < sample.Length && !HasValue(sample[row]) && !sample[row].Any(NumberText.IsMarkedMissing);

        int first = Math.Max(0, Array.FindIndex(sample, row => !IsTitle(row)));
        if (!hasValues)
        {
            return first;
        }

        // Of the rows of words above the first values, the header is the fullest, and the last of those.
        int header = first;
        for (int row = first; row < MostTitleRows && row + 1 < sample.Length; row++)
        {
            if (IsWords(row))
            {
                header = !IsWords(header) || Filled(sample[row]) >= Filled(sample[header]) ? row : header;
            }
            else if (!(row == first && IsWords(row + 1) && !IsValue(sample[row][0]) && FollowsEmptyLine(grid, row + 1)
                       && Filled(sample[row + 1]) >= Filled(sample[row])))
            {
                break;
            }
        }

        return header;
    }

    private static int EndRow(Grid grid, int first, int filled, bool hasValues)
    {
        const int ShortestSentence = 30;
        int end = grid.RowCount;
        for (int row = end - 1; row > first + 1 && row >= grid.RowCount - MostTitleRows; row--)
        {
            string[] cells = grid.CellsOf(row);
            string start = cells.First(cell => cell.Length > 0);
            bool isSparse = Filled(cells) < filled;
            bool isRemark = IsRemark(cells) && (isSparse || Filled(cells) <= 2 || !HasValue(cells));
            if (!isRemark && (IsValue(start) || (!isSparse && (!hasValues || HasValue(cells)))))
            {
                break;
            }

            // A last row that only lacks its value is no note, and must reach the reader that will object to it.
            if (isRemark || (!HasValue(cells) && (FollowsEmptyLine(grid, row) || start.Length >= ShortestSentence
                                                  || (cells.Length < filled && start.Contains(' ')))))
            {
                end = row;
            }
        }

        return end;
    }
}
