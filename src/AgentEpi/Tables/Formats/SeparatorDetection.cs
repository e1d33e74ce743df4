using AgentEpi.Tables.Values;

namespace AgentEpi.Tables.Formats;

/// <summary>Finds what stands between the cells of a text file.</summary>
internal static class SeparatorDetection
{
    private const int SampleCharacters = 1 << 18;
    private const int SampleRows = 100;

    /// <param name="text">The file.</param>
    /// <param name="mayBeOneColumn">Whether "0,5" under a header of one cell is one number, not two.</param>
    public static char Detect(ReadOnlySpan<char> text, bool mayBeOneColumn)
    {
        if (text is ['s', 'e', 'p', '=', var declared and not ('"' or '\r' or '\n'), '\r' or '\n', ..])
        {
            return declared;
        }

        text = text[..Math.Min(text.Length, SampleCharacters)];
        var spaces = new SeparatorTrial(text, DelimitedText.Spaces);
        SeparatorTrial[] marks = [new(text, '\t'), new(text, ';'), new(text, '|'), new(text, ',')];
        int mostRows = Math.Max(spaces.Rows, marks.Max(trial => trial.Rows));

        // A wrong mark cuts through numbers and dates, or leaves them joined. Ties go to the rarer mark.
        var best = marks.Where(trial => trial.Rows > 0 && trial.Rows * 2 >= mostRows).MaxBy(trial => trial.Values);
        if (
            best is null
            || (
                spaces.IsAllValues
                && (
                    spaces.Rows > best.Rows
                    || (best is { Separator: ',', IsAllValues: false } && spaces.Rows * 2 > mostRows)
                )
            )
        )
        {
            best = spaces;
        }

        return best.Rows <= LoneNumbers(text, mayBeOneColumn) ? DelimitedText.None : best.Separator;
    }

    private static int LoneNumbers(ReadOnlySpan<char> text, bool mayBeOneColumn)
    {
        var lines = DelimitedText.Sample(text, DelimitedText.None, SampleRows);
        bool mayHoldMarks = mayBeOneColumn && lines.RowCount > 0 && !lines[0, 0].ContainsAny(',', ' ');
        return Enumerable
            .Range(0, lines.RowCount)
            .Count(row => NumberText.IsNumber(lines[row, 0]) && (mayHoldMarks || !lines[row, 0].ContainsAny(',', ' ')));
    }

    /// <summary>The rows of the commonest width above one, when the text is split at a separator.</summary>
    private sealed class SeparatorTrial
    {
        public SeparatorTrial(ReadOnlySpan<char> text, char separator)
        {
            var grid = DelimitedText.Sample(text, separator, SampleRows);
            var rows = Enumerable
                .Range(0, grid.RowCount)
                .Where(row => grid.WidthOf(row) > 1)
                .GroupBy(grid.WidthOf)
                .MaxBy(group => group.Count())
                ?.ToArray()
                ?? [];
            int[] values = [.. rows.Select(row => grid.CellsOf(row).Count(TableBounds.IsValue))];
            Separator = separator;
            Rows = rows.Length;
            Values = values.Sum();
            IsAllValues = Values > 0 && values.All(count => count == 0 || count == grid.WidthOf(rows[0]));
        }

        public char Separator { get; }

        public int Rows { get; }

        public int Values { get; }

        public bool IsAllValues { get; }
    }
}
