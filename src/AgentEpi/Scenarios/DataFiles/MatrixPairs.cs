using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Scenarios.DataFiles;

/// <summary>Reads a matrix that is written with a row for each origin, destination and value.</summary>
internal static class MatrixPairs
{
    private const int MostLabels = 5000;
    private const string FromWords =
        "from origin orig origem origen source src home residence participant part contactor ego";
    private const string ToWords =
        "to destination dest destino target dst work workplace contact cnt contactee cotactee alter";
    private const string ValueWords =
        "value contacts commuters travellers travelers trips flow flows workers count n mean share";

    /// <summary>Whether the header names an origin and a destination, and the cells below bear it out.</summary>
    public static bool IsTitled(Table table) =>
        table is { Width: > 2, RowCount: > 1 }
        && !TableBounds.HasValue(table.RowAt(0))
        && table.WithHeader() is var headed
        && headed.ColumnsLike(ToWords).Count() is 1 or 2 or 3
        && !headed.Header.Skip(1).Intersect(headed.Rows.Select(row => headed[row, 0].ToString())).Any()
        && Titled(headed) is not null;

    /// <summary>Whether a table that is not square has two columns of the same labels.</summary>
    public static bool IsPlausible(Table table) =>
        table is { Width: > 2, RowCount: > 1 }
        && table.WithHeaderIfAny() is var rows
        && Alike(rows) is var (from, _)
        && (!rows.IsNumeric(from) || rows.RowCount > rows.Width);

    public static MatrixFile Read(Table table, Quantity quantity)
    {
        table = table.WithHeaderIfAny();
        table.RequireNoExtraCells();
        var (from, to, value) = Columns(table);
        int[] rows =
        [
            .. table
                .KeptRows()
                .Where(row => !NameMatching.IsSubtotal(table[row, from]) && !NameMatching.IsSubtotal(table[row, to])),
        ];
        double[] numbers = NumberColumn.ReadComplete(table.Column(value, rows), quantity, "a value of the matrix");
        string Label(int row, int column) =>
            table[row, column].IsEmpty
                ? throw table.Refusal(row, "this row lacks its origin or its destination.")
                : Accents.Compose(table[row, column].ToString());
        string[] labels =
        [
            .. rows.SelectMany(row => new[] { Label(row, from), Label(row, to) })
                .Distinct()
                .Order(StringComparer.Ordinal)
                .Distinct(StringComparer.OrdinalIgnoreCase),
        ];
        if (labels.Length is 0 or > MostLabels)
        {
            throw table.Refusal($"a matrix must have from 1 to {MostLabels} labels, and this one has {labels.Length}.");
        }

        double[][] values = [.. labels.Select(_ => new double[labels.Length])];
        var rowOf = new Dictionary<(int, int), int>();
        var positions = labels.Index().ToDictionary(at => at.Item, at => at.Index, StringComparer.OrdinalIgnoreCase);
        int Position(int row, int column) => positions[Label(row, column)];
        foreach (var (index, row) in rows.Index())
        {
            var pair = (From: Position(row, from), To: Position(row, to));
            values[pair.From][pair.To] = rowOf.TryAdd(pair, row)
                ? numbers[index]
                : throw table.Refusal(
                    row,
                    $"this is a second row from {NameMatching.Quote(labels[pair.From])} to "
                        + $"{NameMatching.Quote(labels[pair.To])}.{table.HowToSeparate(rowOf[pair], row, [value])}"
                );
        }

        return new(values, labels) { AbsentPairs = (labels.Length * labels.Length) - rows.Length };
    }

    private static (int From, int To, int Value) Columns(Table table)
    {
        const string Meaning = "the origin, the destination and the value";
        if (table.ListedColumns(3, 3, Meaning) is { } listed)
        {
            return (listed[0], listed[1], listed[2]);
        }

        BadInputException Unclear() =>
            table.Refusal(
                0,
                $"it is not clear which columns hold {Meaning}: {table.List(table.Columns)}. "
                    + $"Write {table.Source.ColumnsSetting("FROM", "TO", "VALUE")}."
            );
        var (from, to) = Titled(table) ?? Alike(table) ?? throw Unclear();
        var numeric = table
            .Columns.Where(c => c != from && c != to && table.IsNumeric(c) && !table.IsRowNumbers(c))
            .ToList();
        int value = table.NamedColumn()
            ?? (numeric is [var only] ? only : table.ColumnLike(ValueWords, numeric.Contains) ?? throw Unclear());
        table.Warn(
            $"each row is read as {table.Quote(value)} from {table.Quote(from)} to {table.Quote(to)}. To choose, write "
                + $"{table.Source.ColumnsSetting(new[] { from, to, value }.Select(table.NameOf))}."
        );
        table.NoteCorrection("a list of pairs is no longer taken for a square matrix");
        return (from, to, value);
    }

    private static (int From, int To)? Titled(Table table) =>
        Best(
            table,
            table.ColumnsLike(FromWords).SelectMany(from => table.ColumnsLike(ToWords).Select(to => (from, to))),
            leastOverlap: table.ColumnsLike(ToWords).Count() == 1 ? 0 : double.Epsilon
        );

    private static (int From, int To)? Alike(Table table)
    {
        const int MostColumns = 12;
        var pairs = table.Columns.SelectMany(from => table.Columns.Skip(from + 1).Select(to => (from, to)));
        return table.Width > MostColumns || Best(table, pairs, leastOverlap: 0.5) is not var (first, second) ? null
            : NameMatching.HasWord(table.Header[first], ToWords) && !NameMatching.HasWord(table.Header[second], ToWords)
                ? (second, first)
            : (first, second);
    }

    private static (int From, int To)? Best(Table table, IEnumerable<(int From, int To)> pairs, double leastOverlap) =>
        pairs
            .Where(pair => pair.From != pair.To && table.Overlap(pair.From, pair.To) >= leastOverlap)
            .OrderByDescending(pair => table.Overlap(pair.From, pair.To))
            .Cast<(int, int)?>()
            .FirstOrDefault();
}
