using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Observations;

/// <summary>Reads how many people each case infected: one count for each case, or a frequency table.</summary>
internal static class OffspringFile
{
    private const int MostOffspring = 1_000_000;
    private const double MostCases = 1e12;
    private const string OffspringTitles = "offspring secondary secundarios infected infectees infections";
    private const string FrequencyTitles = "frequencies frequencia frecuencia count counts n number cases casos";
    private const string IdTitles = "id case index patient person caso infector";

    /// <summary>At index n, how many cases infected n others.</summary>
    /// <param name="table">The file.</param>
    /// <param name="column">The column with the numbers of offspring, where the user named it.</param>
    /// <param name="frequency">The column that says how many cases had each, where the user named it.</param>
    /// <param name="warn">Takes the report of blanks and of the layout that was assumed.</param>
    public static long[] Read(Table table, string? column, string? frequency, Action<string> warn)
    {
        table = table.WithHeaderIfAny();
        table.RequireNoExtraCells();
        bool isOneLine = table.RowCount == 1 && table.Width > 2 && !table.HasHeader;
        var (offspring, weights) = isOneLine ? (0, null) : FindColumns(table, column, frequency, warn);
        var cells = isOneLine ? table.Select(table.Width, index => (0, index)) : table.Column(offspring);
        cells = cells with
        {
            Count = NameMatching.IsTotal(cells.Text(cells.Count - 1)) ? cells.Count - 1 : cells.Count,
        };
        double[] counts = WholeNumbers(cells, MostOffspring);
        double[]? cases = weights is null ? null : WholeNumbers(table.Column(weights.Value), MostCases);

        var blank = Enumerable.Range(0, counts.Length).ToLookup(i => double.IsNaN(counts[i] + (cases?[i] ?? 1)));
        if (blank.Contains(true))
        {
            warn(
                cells
                    .PlaceOf(blank[true].First())
                    .Says($"left out: {NameMatching.Count(blank[true].Count(), "row")} with a blank, the first here.")
            );
        }

        long[] histogram = new long[(int)blank[false].Select(i => counts[i]).DefaultIfEmpty().Max() + 1];
        foreach (int i in blank[false])
        {
            histogram[(int)counts[i]] += (long)(cases?[i] ?? 1);
        }

        return histogram.Sum(count => (double)count) is > 0 and <= MostCases
            ? histogram
            : throw table.Refusal("the table must hold at least one case, and at most 10^12.");
    }

    private static (int Offspring, int? Frequency) FindColumns(
        Table table,
        string? column,
        string? frequency,
        Action<string> warn
    )
    {
        int? weights = frequency is null ? table.ColumnLike("frequency freq") : table.ColumnNamed(frequency);
        int[] numeric =
            table.Width == 1
                ? [0]
                :
                [
                    .. table.Columns.Where(other =>
                        other != weights
                        && table.IsNumeric(other)
                        && !table.IsRowNumbers(other)
                        && !NameMatching.IsOneOf(table.Header[other], IdTitles)
                        && !NameMatching.HasWord(table.Header[other], "id")
                    ),
                ];
        int? named =
            column is not null ? table.ColumnNamed(column)
            : numeric is [var only] ? only
            : table.ColumnLike(OffspringTitles, numeric.Contains);
        int offspring = named ?? numeric.FirstOrDefault();
        int[] others = weights is null && HasEachOnce(table, offspring) ? [.. numeric.Except([offspring])] : [];
        if (others.Where(other => IsFrequency(table, offspring, other, others.Length == 1)).ToList() is [var second])
        {
            warn(
                table.Place.Says(
                    $"read as a frequency table: column {table.NameOf(offspring)} has the number of "
                        + $"offspring, and column {table.NameOf(second)} how many cases had it."
                )
            );
            return (offspring, second);
        }

        if (named is not null && others.Length > 0)
        {
            warn(
                table.Place.Says(
                    "each row is read as one case, though no two have the same number of offspring. In a frequency "
                        + $"table, name the column of cases with --frequency: {table.List(others)}."
                )
            );
        }

        return named is not null
            ? (offspring, weights)
            : throw table.Refusal(
                "name the column with the numbers of offspring with --column, and in a frequency table the other with "
                    + $"--frequency: {table.List(table.Columns)}."
            );
    }

    private static bool HasEachOnce(Table table, int offspring) =>
        table.Rows.Select(row => NumberText.Parse(table[row, offspring], '.')).OfType<double>().ToList()
            is [_, ..] counts
        && counts.Distinct().Count() == counts.Count;

    /// <summary>Its header says so, or it is the only other column and the large numbers are the rare ones.</summary>
    private static bool IsFrequency(Table table, int offspring, int other, bool isOnly)
    {
        double? At(int row, int column) => NumberText.Parse(table[row, column], '.');
        var rows = table
            .Rows.Select(row => (Offspring: At(row, offspring), Cases: At(row, other)))
            .Where(row => row.Offspring is not null)
            .OrderBy(row => row.Offspring)
            .ToList();
        double? early = rows.Take((rows.Count + 1) / 2).Sum(row => row.Cases);
        string title = table.Header[other];
        return (NameMatching.HasWord(title, FrequencyTitles) && !NameMatching.HasWord(title, OffspringTitles))
            || (isOnly && rows[0].Offspring == 0 && rows[0].Cases > 0 && early > 0.75 * rows.Sum(row => row.Cases));
    }

    private static double[] WholeNumbers(CellSelection cells, double most)
    {
        double[] values = NumberColumn.Read(cells, Quantity.Count);
        int bad = Array.FindIndex(values, value =>
            !double.IsNaN(value) && (value < 0 || value > most || !double.IsInteger(value))
        );
        return bad < 0
            ? values
            : throw cells.Refusal(
                bad,
                $"{NameMatching.Quote(cells.Text(bad))} is not a whole number from 0 to {NumberText.Show(most)}."
            );
    }
}
