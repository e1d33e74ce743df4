using AgentEpi.Tables.Values;

namespace AgentEpi.Tables;

/// <summary>Finds the table in a file: below its title, above its notes, and right of any empty columns.</summary>
internal static class TableBounds
{
    private const int SampleRows = 200;
    private const int MostTitleRows = 30;
    private const string HeaderWords = $"{DateColumn.Titles} day age groupname name population offspring";
    private const string NoteWords = "source sources fonte fuente quelle note notes nota notas updated lastupdated";

    public static bool IsValue(string cell) => NumberText.IsNumber(cell) || DateText.IsDate(cell);

    /// <summary>The first row, which may be a header, the row after the last, and the columns in use.</summary>
    public static (Range Rows, Range Columns) Find(CellGrid grid)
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

    /// <summary>Whether a row holds only units in brackets or dashes, as some headers have below them.</summary>
    public static bool IsUnits(string[] row) =>
        row.All(cell => cell is "" or "-" or ['(', .., ')'] or ['[', .., ']'])
        && !row.Any(cell => cell.Any(char.IsAsciiDigit));

    private static int Filled(string[] row) => row.Count(cell => cell.Length > 0);

    private static bool IsRemark(string[] row)
    {
        string start = row.First(cell => cell.Length > 0);
        return start.EndsWith(':') || start.Contains(": ", StringComparison.Ordinal) || start.StartsWith('*');
    }

    private static bool FollowsEmptyLine(CellGrid grid, int row) =>
        row > 0 && grid.LineOf(row) > grid.LineOf(row - 1) + 1;

    private static bool IsWords(string[] row) => !HasValue(row) && !row.Any(NumberText.IsMarkedMissing);

    private static bool IsTitle(string[] row, int filled) =>
        (IsRemark(row) && Filled(row) <= 2)
        || (filled > 1 && Filled(row) * 2 <= filled && !IsValue(row[0]) && !(filled == 2 && row is ["", not "", ..]));

    private static int FirstRow(CellGrid grid, string[][] sample, int filled, bool hasValues)
    {
        int header = Math.Max(0, Array.FindIndex(sample, row => !IsTitle(row, filled)));

        // A title that holds the separator looks like a header, until a better one follows. A row of data with a
        // spoilt number must not pass for that.
        for (int row = header + 1; hasValues && row < Math.Min(MostTitleRows, sample.Length - 1); row++)
        {
            var (above, cells) = (sample[header], sample[row]);
            bool isSetApart =
                !IsValue(above[0])
                && (FollowsEmptyLine(grid, row) || cells.Any(cell => NameMatching.IsOneOf(cell, HeaderWords)));
            if (!IsWords(cells) || !(IsWords(above) || isSetApart))
            {
                break;
            }

            bool mayBeData =
                IsUnits(cells)
                || cells.Any(cell => cell.Any(char.IsAsciiDigit))
                || sample[(row + 1)..].Any(below => below.Intersect(cells).Any(cell => cell.Length > 0));
            bool followsTitle = !mayBeData && (isSetApart || above.Any(cell => cell.Contains(' ')));
            header = Filled(cells) > Filled(above) || (Filled(cells) == Filled(above) && followsTitle) ? row : header;
        }

        return header;
    }

    private static int EndRow(CellGrid grid, int first, int filled, bool hasValues)
    {
        const int ShortestSentence = 30;
        int end = grid.RowCount;
        for (int row = end - 1; row > first + 1 && row >= grid.RowCount - MostTitleRows; row--)
        {
            string[] cells = grid.CellsOf(row);
            string start = cells.First(cell => cell.Length > 0);
            bool isSparse = Filled(cells) < filled;
            bool isRemark =
                (IsRemark(cells) || (hasValues && NameMatching.IsOneOf(start, NoteWords)))
                && (isSparse || Filled(cells) <= 2 || !HasValue(cells));
            if (!isRemark && (IsValue(start) || (!isSparse && (!hasValues || HasValue(cells)))))
            {
                break;
            }

            // A last row that only lacks its value is no note, and must reach the reader that will object to it.
            if (
                isRemark
                || (
                    !HasValue(cells)
                    && (
                        FollowsEmptyLine(grid, row)
                        || start.Length >= ShortestSentence
                        || (cells.Length < filled && start.Contains(' '))
                    )
                )
            )
            {
                end = row;
            }
        }

        return end;
    }
}
