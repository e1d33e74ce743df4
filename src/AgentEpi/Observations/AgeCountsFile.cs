namespace AgentEpi.Observations;

/// <summary>Reads how many people there are of each age, in single years or in bands.</summary>
internal static class AgeCountsFile
{
    public static (int LowerAge, double People)[] Read(string path)
    {
        var table = Table.Read(path);
        table = table.RowAt(0).Any(cell => AgeLabel.LowerAge(cell) is not null) ? table : table.WithHeader();
        table.RequireNoExtraCells();
        var columns = Enumerable.Range(0, table.Width).Where(column => table.Width == 2 || !table.IsRowNumbers(column)).ToList();
        bool HoldsAges(int column) => columns.Contains(column) && table.IsMostly(column, cell => AgeLabel.LowerAge(cell) is not null);
        int ages = table.ColumnLike("age ages agegroup group idade faixa edad alter", HoldsAges) ?? columns.FindIndex(HoldsAges) switch
        {
            >= 0 and var index when table.Width > 1 => columns[index],
            _ => throw new BadInputException(table.PlaceOf(0),
                "age counts need a column of ages, such as 0, 5-9 or 75+, and a column of people."),
        };

        int[] rows = [.. Enumerable.Range(0, table.RowCount).Where(row => !Names.IsTotal(table[row, ages]))];
        var counts = PeopleColumns(table, [.. columns.Where(column => column != ages && table.IsNumeric(column))])
            .Select(column => NumberColumn.ReadComplete(table.Column(column, rows), Quantity.Count, "the number of people")).ToList();
        var people = new SortedDictionary<int, double>();
        foreach (var (index, row) in rows.Index())
        {
            string label = table[row, ages].ToString();
            int age = AgeLabel.LowerAge(label) ?? throw new BadInputException(table.PlaceOf(row),
                $"{Names.Quote(label)} is not an age or an age band, such as 0, 5-9 or 75+."
                + (label.Any(char.IsLetter) && label.Contains('-') ? " A spreadsheet may have turned the band into a date." : ""));
            if (!people.TryAdd(age, counts.Sum(column => column[index])))
            {
                throw new BadInputException(table.PlaceOf(row),
                    $"a second row starts at age {age}. Keep the rows of one place, year and sex.");
            }
        }

        return people.Values.Sum() > 0
            ? [.. people.Select(pair => (pair.Key, pair.Value))]
            : throw new BadInputException(table.Place, "the age counts hold nobody.");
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
            : throw new BadInputException(table.PlaceOf(0), "it is not clear which column counts the people. Name it \"population\".");
    }
}
