using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Scenarios.DataFiles;

/// <summary>A square matrix of contacts or travel, with the labels of its rows if the file has any.</summary>
internal sealed record MatrixFile(double[][] Values, string[]? Labels)
{
    public static MatrixFile Read(string path)
    {
        var table = Table.Read(path);
        var (hasHeader, hasRowLabels) = FindLabels(table);
        table = hasHeader ? table.WithHeader() : table;
        int left = hasRowLabels ? 1 : 0;
        int height = table.RowCount - (hasRowLabels && NameMatching.IsTotal(table[table.RowCount - 1, 0]) ? 1 : 0);
        int right = table.Width - (NameMatching.IsTotal(table.Header[^1]) ? 1 : 0);
        int ValuesIn(int row) => Math.Max(0, Math.Min(table.WidthOf(row), right) - left);
        int size = ValuesIn(0);
        for (int row = 1; row < height; row++)
        {
            if (ValuesIn(row) != size)
            {
                throw table.Refusal(
                    row,
                    $"this row of the matrix has {NameMatching.Count(ValuesIn(row), "value")}, but the first "
                        + $"has {size}."
                );
            }
        }

        if (size != height || size == 0)
        {
            throw table.Refusal(
                table.RowCount - 1,
                $"the matrix is not square: it has {NameMatching.Count(height, "row")} and "
                    + $"{NameMatching.Count(size, "column")} of values."
            );
        }

        var cells = table.Select(size * size, index => (index / size, left + (index % size)));
        double[][] values =
        [
            .. NumberColumn.ReadComplete(cells, Quantity.Measure, "a value of the matrix").Chunk(size),
        ];
        string[]? rows = hasRowLabels ? [.. Enumerable.Range(0, size).Select(row => table[row, 0].ToString())] : null;
        string[]? columns = hasHeader ? [.. table.Header.Skip(left).Take(size)] : null;
        if (rows is not null && columns is not null && OrderOf(rows, columns) is { } order)
        {
            values = [.. values.Select(row => order.Select(column => row[column]).ToArray())];
        }

        return new(
            values,
            new[] { rows, columns }.FirstOrDefault(labels => labels is not null && !IsAutomatic(labels))
        );
    }

    private static (bool HasHeader, bool HasRowLabels) FindLabels(Table table)
    {
        static bool IsWord(string cell) => !NumberText.IsMissing(cell) && !NumberText.IsNumber(cell);
        string[] top = table.RowAt(0);
        string[] side = [.. table.Rows.Select(row => table[row, 0].ToString())];
        bool wordsOnTop = top.Skip(1).Count(IsWord) * 2 > top.Length - 1;
        bool wordsOnSide = side.Skip(1).Count(IsWord) * 2 > side.Length - 1;
        bool lacksCorner = table.RowCount == table.Width && table.WidthOf(0) == table.Width - 1;
        bool isTopLabels = wordsOnTop || Ascends(top[1..]) || top.Skip(1).Order().SequenceEqual(side.Skip(1).Order());
        if (
            table.Width > 1
            && (
                lacksCorner
                    ? wordsOnTop || top.SkipLast(1).SequenceEqual(side.Skip(1))
                    : isTopLabels && (top[0].Length == 0 || (IsWord(top[0]) && table.RowCount == table.Width))
            )
        )
        {
            return (true, true);
        }

        // Labels that are numbers show only in the shape, and in that they are whole and ascending.
        return (
            wordsOnTop || (table.RowCount == table.Width + 1 && (IsWord(top[0]) || Ascends(top))),
            wordsOnSide
                || (table.Width == table.RowCount + 1 && (IsWord(top[0]) || Ascends(side)))
                || (wordsOnTop && table.RowCount == table.Width && Ascends(side[1..]))
        );
    }

    private static bool Ascends(string[] labels)
    {
        int?[] ages = [.. labels.Select(AgeLabel.LowerAge)];
        return ages is [0 or 1, ..] && ages.Zip(ages.Skip(1)).All(pair => pair.First < pair.Second);
    }

    /// <summary>R numbers the rows and columns that have no names from 1; those numbers are not ages.</summary>
    private static bool IsAutomatic(string[] labels) =>
        labels.Select((label, index) => label.TrimStart('V', 'X') == $"{index + 1}").All(matches => matches);

    private static int[]? OrderOf(string[] rows, string[] columns)
    {
        int[][] matches = [.. rows.Select(label => NameMatching.Find(label, columns))];
        return matches.All(match => match.Length == 1) && matches.DistinctBy(match => match[0]).Count() == rows.Length
            ? [.. matches.Select(match => match[0])]
            : null;
    }
}
