using AgentEpi.Scenarios.Documents;
using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Scenarios;

/// <summary>
/// A table with a column for each of some scenario keys and a row for each draw, such as a fit gives. Replicate K of
/// an ensemble takes row K, starting again after the last.
/// </summary>
public sealed class ParameterDraws
{
    /// <summary>The draws are saved in a run's scenario file, which must stay small enough to read back.</summary>
    private const int MostValues = 200_000;

    private readonly double[][] columns;
    private readonly Func<int, SourceLocation> placeOfRow = row =>
        new(FormattableString.Invariant($"row {row} of the draws"));

    private readonly SourceLocation header = new("the draws");

    /// <summary>A table from values in memory.</summary>
    /// <param name="keys">The keys, as <see cref="Scenario.With(string, double)"/> takes them.</param>
    /// <param name="rows">One value for each key, in each draw. A fit without intervals has no rows.</param>
    /// <exception cref="BadInputException">A key is repeated, or a row has not one finite number for each.</exception>
    public ParameterDraws(IEnumerable<string> keys, IEnumerable<IReadOnlyList<double>> rows)
    {
        Keys = [.. keys];
        var all = rows.ToList();
        if (Keys.CountBy(key => key).FirstOrDefault(same => same.Value > 1).Key is { } repeated)
        {
            throw new BadInputException(header, $"\"{repeated}\" has two columns. Keep one of them.");
        }

        if (all.FindIndex(row => row.Count != Keys.Count || !row.All(double.IsFinite)) is >= 0 and int bad)
        {
            throw new BadInputException(placeOfRow(bad), "a row must have one finite number for each key.");
        }

        Count = all.Count;
        columns = [.. Keys.Select((_, column) => all.Select(row => row[column]).ToArray())];
    }

    private ParameterDraws(Table table, int[] used)
    {
        int[] lines = [.. table.Rows.Select(row => table.PlaceOf(row).Line)];
        var file = table.Place;
        (header, placeOfRow) = (table.PlaceOf(-1), row => file with { Line = lines[row] });
        (Keys, Count) = ([.. used.Select(table.NameOf)], table.RowCount);
        columns = [.. used.Select(column => NumberColumn.Read(table.Column(column), DecimalMarkOf(table, used)))];
        foreach (var (key, values) in Keys.Zip(columns))
        {
            if (Array.FindIndex(values, value => !double.IsFinite(value)) is >= 0 and int row)
            {
                throw table.Refusal(row, $"{NameMatching.Quote(key)} has no value. Give one, or remove the row.");
            }
        }
    }

    /// <summary>The keys, in the order of the columns.</summary>
    public IReadOnlyList<string> Keys { get; }

    /// <summary>The number of draws.</summary>
    public int Count { get; }

    /// <summary>One key's value in every draw.</summary>
    /// <exception cref="KeyNotFoundException">The table has no such column.</exception>
    public IReadOnlyList<double> this[string key] =>
        Keys.ToList().IndexOf(key) is >= 0 and int column
            ? columns[column].AsReadOnly()
            : throw new KeyNotFoundException($"There are no draws of \"{key}\". {SpellingSuggestions.Hint(key, Keys)}");

    /// <summary>
    /// Reads a table whose header names the keys, such as a fit's draws.csv. A column of row numbers is left out.
    /// </summary>
    /// <exception cref="BadInputException">The file cannot be read as such a table.</exception>
    public static ParameterDraws Load(string path)
    {
        var table = Table.Read(path, mayBeOneColumn: true).WithHeader();
        table.RequireNoExtraCells();
        if (table.Notes is { } notes)
        {
            throw new BadInputException(notes, "this is not a row of draws. Give a number for each key, or remove it.");
        }

        bool IsNamed(int column, string names) => NameMatching.IsOneOf(table.Header[column], names);
        if (
            table.Columns.Any(column =>
                IsNamed(column, "region") && RowFilter.Group(table, table.Rows, column).Count > 1
            )
        )
        {
            throw table.Refusal("these are the draws of several regions. Keep the rows of the one that is to be run.");
        }

        int[] used =
        [
            .. table.Columns.Where(column => !IsNamed(column, "draw replicate region") && !table.IsRowNumbers(column)),
        ];
        return used.Length > 0
            ? new(table, used)
            : throw table.Refusal("no column names a key of the scenario, such as disease.r0.");
    }

    /// <summary>The table as a scenario holds it: an <c>[[uncertain]]</c> entry for each column.</summary>
    internal List<Node> ToEntries() =>
        Count == 0 || Keys.Count == 0 || (long)Count * Keys.Count > MostValues
            ? throw new BadInputException(
                header,
                FormattableString.Invariant(
                    $"there are {(long)Count * Keys.Count:N0} values, and a run takes from 1 to {MostValues:N0}."
                )
            )
            :
            [
                .. Keys.Zip(columns, (key, values) =>
                    TableNode
                        .Empty(header)
                        .With("key", new TextNode(header, key))
                        .With(
                            "values",
                            new ListNode(
                                header,
                                [.. values.Select(Node (value, row) => new NumberNode(placeOfRow(row), value))]
                            )
                        )
                ),
            ];

    // Programs write draws, and put no mark between thousands: 1.234 is never a thousand.
    private static char DecimalMarkOf(Table table, int[] used) =>
        table.Separator != ',' && table.Rows.Any(row => used.Any(column => table[row, column].Contains(',')))
            ? ','
            : '.';
}
