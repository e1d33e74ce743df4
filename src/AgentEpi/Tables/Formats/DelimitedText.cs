using System.Text.RegularExpressions;

namespace AgentEpi.Tables.Formats;

/// <summary>
/// Splits text into cells. CSV libraries want one separator and regular quoting; users' files also have runs of
/// spaces, comments, spaces before a quote and quotes in the middle of a cell.
/// </summary>
internal ref partial struct DelimitedText
{
    /// <summary>The separator that stands for any run of spaces and tabs.</summary>
    public const char Spaces = ' ';

    /// <summary>The separator of a file with one column.</summary>
    public const char None = '\0';

    private readonly CellGrid grid;
    private readonly char separator;
    private readonly bool isSample;
    private Span<char> rest;
    private int line;

    private DelimitedText(ArraySegment<char> text, string source, char separator, bool isSample)
    {
        grid = new CellGrid(source, separator, text.Array!);
        this.separator = separator;
        this.isSample = isSample;
        rest = text;
        line = 1;
        if (!isSample && separator != Spaces)
        {
            int rows = rest.Count('\n') + 1;
            grid.Expect(rows, rows + rest.Count(separator));
        }
    }

    /// <summary>The grid takes over the buffer of the text.</summary>
    public static CellGrid Split(ArraySegment<char> text, string source, char separator) =>
        new DelimitedText(text, source, separator, isSample: false).ReadRows(int.MaxValue);

    /// <summary>Tries a separator on a copy of the first rows, which may end inside a quoted cell.</summary>
    public static CellGrid Sample(ReadOnlySpan<char> text, char separator, int rows) =>
        new DelimitedText(text.ToArray(), "", separator, isSample: true).ReadRows(rows);

    [GeneratedRegex("^#(N/A|[A-Z/0]{3,6}[!?])")]
    private static partial Regex SpreadsheetError();

    private CellGrid ReadRows(int most)
    {
        while (!rest.IsEmpty && grid.RowCount < most)
        {
            int firstLine = line;
            SkipPadding();
            if (IsComment())
            {
                var comment = Take(rest.IndexOfAny('\n', '\r'));
                grid.LeadingComment = grid.RowCount == 0 ? comment[1..].ToString() : grid.LeadingComment;
                if (grid.RowCount > 0 && comment is ['#', not (' ' or '#'), ..])
                {
                    grid.FirstRowLikeComment ??= firstLine;
                }
            }
            else
            {
                ReadCells();
            }

            grid.EndRow(firstLine);
            rest = rest[(rest is ['\r', '\n', ..] ? 2 : Math.Min(1, rest.Length))..];
            line++;
        }

        return grid;
    }

    // A header may call its first column "#" or "%", and a spreadsheet may have left an error such as #REF! there.
    // Markdown's fences and rules count as comments.
    private readonly bool IsComment() =>
        rest switch
        {
            ['#' or '%', var next, ..] when next == separator && separator != Spaces => false,
            ['#', ..] when SpreadsheetError().IsMatch(rest) => false,
            ['`', '`', '`', ..] or ['|', '-' or ':', '-', ..] or ['|', ' ', '-' or ':', '-', '-', ..] => true,
            ['#', ..] or ['%', ' ' or '%', ..] or ['s', 'e', 'p', '=', _, '\r' or '\n', ..] => true,
            _ => false,
        };

    private void ReadCells()
    {
        while (true)
        {
            grid.AddCell((rest is ['"', ..] ? TakeQuoted() : TakePlain()).Trim());
            SkipPadding();
            if (rest is [] or ['\n' or '\r', ..])
            {
                return;
            }

            if (separator != Spaces)
            {
                rest = rest[1..];
                SkipPadding();
            }
            else if (rest is ['#', ' ', ..])
            {
                Take(rest.IndexOfAny('\n', '\r'));
                return;
            }
        }
    }

    private Span<char> TakePlain() =>
        Take(separator == Spaces ? rest.IndexOfAny(" \t\n\r") : rest.IndexOfAny(separator, '\n', '\r'));

    private Span<char> TakeQuoted()
    {
        int length = 0;
        int firstLine = line;
        for (int i = 1; i < rest.Length; i++)
        {
            if (rest[i] == '"' && (++i == rest.Length || rest[i] != '"'))
            {
                var cell = rest;
                rest = rest[i..];
                var tail = TakePlain();
                tail.CopyTo(cell[length..]);
                return cell[..(length + tail.Length)];
            }

            line += rest[i] == '\n' ? 1 : 0;
            rest[length++] = rest[i];
        }

        return isSample
            ? Take(rest.Length)
            : throw new BadInputException(
                new SourceLocation(grid.Source, firstLine),
                "a quote opens here and is never closed."
            );
    }

    private Span<char> Take(int length)
    {
        var taken = length < 0 ? rest : rest[..length];
        rest = rest[taken.Length..];
        return taken;
    }

    private void SkipPadding()
    {
        while (rest is [' ' or '\uFEFF', ..] || (rest is ['\t', ..] && separator != '\t'))
        {
            rest = rest[1..];
        }
    }
}
