using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Scenarios.DataFiles;

/// <summary>Reads how many people there are of each age, in single years or in bands.</summary>
internal static class AgeCountsFile
{
    private const string AgeTitles = "age ages agegroup group idade faixa edad alter";

    public static (int LowerAge, double People)[] Read(string path)
    {
        var table = Table.Read(path);
        table = table.RowAt(0).Any(cell => AgeLabel.LowerAge(cell) is not null) ? table : table.WithHeader();
        table.RequireNoExtraCells();
        var columns = table.Columns.Where(column => table.Width == 2 || !table.IsRowNumbers(column)).ToList();
        bool HoldsAges(int column) =>
            columns.Contains(column) && table.IsMostly(column, cell => AgeLabel.LowerAge(cell) is not null);
        if (table.Width < 2 || !columns.Exists(HoldsAges))
        {
            throw table.Refusal(0, "age counts need a column of ages, such as 0, 5-9 or 75+, and a column of people.");
        }

        int ages = table.ColumnLike(AgeTitles, HoldsAges) ?? columns.Find(HoldsAges);
        int[] rows = [.. table.Rows.Where(row => !NameMatching.IsTotal(table[row, ages]))];
        var counts = PeopleColumns(table, [.. columns.Where(column => column != ages && table.IsNumeric(column))])
            .Select(column => table.Column(column, rows))
            .Select(cells => NumberColumn.ReadComplete(cells, Quantity.Count, "the number of people"))
            .ToList();
        var people = new SortedDictionary<int, double>();
        foreach (var (index, row) in rows.Index())
        {
            string label = table[row, ages].ToString();
            bool mayBeDate = label.Any(char.IsLetter) && label.Contains('-');
            int age = AgeLabel.LowerAge(label)
                ?? throw table.Refusal(
                    row,
                    $"{NameMatching.Quote(label)} is not an age or an age band, such as 0, 5-9 or 75+."
                        + (mayBeDate ? " A spreadsheet may have turned the band into a date." : "")
                );
            if (!people.TryAdd(age, counts.Sum(column => column[index])))
            {
                throw table.Refusal(
                    row,
                    $"a second row starts at age {age}. Keep the rows of one place, year and sex."
                );
            }
        }

        return people.Values.Sum() > 0
            ? [.. people.Select(pair => (pair.Key, pair.Value))]
            : throw table.Refusal("the age counts hold nobody.");
    }

    private static int[] PeopleColumns(Table table, int[] numeric)
    {
        if (numeric.Length == 1)
        {
            return numeric;
        }

        int? men = table.ColumnLike("m male males men homens hombres masculino", numeric.Contains);
        int? women = table.ColumnLike("f female females women mulheres mujeres feminino", numeric.Contains);
        bool IsEveryone(int column) => numeric.Contains(column) && column != men && column != women;
        return table.ColumnLike($"{RegionsFile.PeopleTitles} total value count n", IsEveryone) is { } all ? [all]
            : men is not null && women is not null ? [men.Value, women.Value]
            : throw table.Refusal(0, "it is not clear which column counts the people. Name it \"population\".");
    }
}
