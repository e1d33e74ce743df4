using AgentEpi.Tables;

namespace AgentEpi.Scenarios.DataFiles;

/// <summary>Which columns of a table of regions hold what.</summary>
internal sealed record RegionColumns(int Name, int People, int? Latitude, int? Longitude)
{
    public const string NameTitles =
        "name nome nombre region regiao city cidade municipio state estado uf country place";

    /// <param name="table">The file.</param>
    /// <param name="wanted">Names that will be looked up, which pick the column of names.</param>
    public static RegionColumns Find(Table table, IReadOnlyCollection<string> wanted)
    {
        const string Meaning = "the name and the population, and perhaps the latitude and the longitude";
        if (table.ListedColumns(2, 4, Meaning) is { } listed)
        {
            return listed.Length == 2 ? new(listed[0], listed[1], null, null)
                : listed.Length == 4 ? new(listed[0], listed[1], listed[2], listed[3])
                : throw table.Refusal($"columns must list {Meaning}.");
        }

        int? latitude = table.ColumnLike("lat latitude latitud");
        int? longitude = table.ColumnLike("lon long lng longitude longitud");
        var rest = table
            .Columns.Where(column => column != latitude && column != longitude && !table.IsRowNumbers(column))
            .ToList();
        if (rest.Count < 2)
        {
            throw table.Refusal(0, "regions need a column of names and a column of populations.");
        }

        int name = NameColumn(table, rest, wanted);
        rest.Remove(name);
        if (!table.HasHeader && rest.Count == 3 && table.Source.Column is null)
        {
            string remedy =
                wanted.Count > 0
                    ? table.Source.Setting("column", "N")
                    : table.Source.ColumnsSetting("1", "2", "4", "3");
            table.Warn(
                $"without a header, the columns are taken as name, population, latitude and longitude. To "
                    + $"choose, write {remedy}."
            );
            return new(name, rest[0], rest[1], rest[2]);
        }

        var found = new RegionColumns(name, table.NamedColumn() ?? PeopleIn(table, rest), latitude, longitude);
        if (wanted.Count == 0)
        {
            PeopleColumn.ReportUnit(table, found.People);
            found.ReportUnused(table, [.. rest.Where(column => column != found.People)]);
        }

        return found;
    }

    private static int NameColumn(Table table, List<int> rest, IReadOnlyCollection<string> wanted)
    {
        bool IsText(int column) => rest.Contains(column) && !table.IsNumeric(column);
        var folded = wanted.Select(name => NameMatching.Fold(name)).ToHashSet();
        int Matches(int column) =>
            RowFilter.Group(table, table.Rows, column).Keys.Count(key => folded.Contains(NameMatching.Fold(key)));
        int? matching = wanted.Count > 0 && rest.MaxBy(Matches) is var best && Matches(best) > 0 ? best : null;
        return matching
            ?? table.ColumnLike("name nome nombre", column =>
                IsText(column) && (wanted.Count > 0 || IsUnique(table, column))
            )
            ?? table.ColumnLike(NameTitles, column => IsText(column) && IsUnique(table, column))
            ?? rest.Where(IsText)
                .OrderBy(column => wanted.Count == 0 && !IsUnique(table, column))
                .FirstOrDefault(rest[0]);
    }

    private static bool IsUnique(Table table, int column) =>
        table.KeptRows() is var rows && RowFilter.Group(table, rows, column).Count == rows.Length;

    private static int PeopleIn(Table table, List<int> rest)
    {
        var numeric = rest.Count == 1 ? rest : rest.FindAll(table.IsNumeric);
        var counts = numeric.FindAll(column => PeopleColumn.MayCount(table, column));
        var titled = PeopleColumn.Candidates(table, PeopleColumn.Titles, rest);
        int? first = table.ColumnLike(PeopleColumn.Titles, rest.Contains);
        int people =
            titled is [var likeliest, ..] ? likeliest
            : counts is [var only] ? only
            : numeric is [var lone] ? lone
            : throw table.Refusal(
                0,
                $"it is not clear which column is the population: {table.List(numeric)}. "
                    + $"Write {table.Source.Setting("column", "NAME")}."
            );
        people = PeopleColumn.InPlaceOf(table, first, people);
        table.ReportChoice(
            "the population",
            people,
            titled.Count > 0
                ? titled.Union(table.ColumnsLike($"{PeopleColumn.Titles} total", numeric.Contains))
                : numeric
        );
        if (table.HasHeader && titled.Count == 0 && numeric.Count == 1)
        {
            table.Warn($"the column {table.Quote(people)} is taken as the population, since no other has numbers.");
        }

        return people;
    }

    private void ReportUnused(Table table, List<int> unused)
    {
        string[] taken = [table.NameOf(Name), table.NameOf(People)];
        if (
            !NameMatching.IsOneOf(table.Header[Name], "name nome nombre")
            && unused.FindAll(column => !table.IsNumeric(column) && IsUnique(table, column)) is [var other, ..]
        )
        {
            int[] coordinates = Latitude is int y && Longitude is int x ? [y, x] : [];
            table.Warn(
                $"the regions are named by the column {table.Quote(Name)}. To choose, write "
                    + $"{table.Source.ColumnsSetting(coordinates.Prepend(People).Prepend(other).Select(table.NameOf))}."
            );
        }

        int? Axis(string words, params string[] endings) =>
            unused
                .Where(column =>
                    NameMatching.HasWord(table.Header[column], words)
                    || endings.Any(end =>
                        NameMatching.Fold(table.Header[column]).EndsWith(end, StringComparison.Ordinal)
                    )
                )
                .Cast<int?>()
                .FirstOrDefault();

        // They may be metres or cells of a grid, which only the user knows.
        if (
            Latitude is null
            && Axis("y northing ycoord breite", "lat") is int north
            && Axis("x easting xcoord lange", "lon", "long", "lng") is int east
        )
        {
            table.Warn(
                $"the columns {table.Quote(east)} and {table.Quote(north)} are not used, so distance plays no part. "
                    + "If they are degrees of longitude and latitude, write "
                    + $"{table.Source.ColumnsSetting([.. taken, table.NameOf(north), table.NameOf(east)])}."
            );
        }
    }
}
