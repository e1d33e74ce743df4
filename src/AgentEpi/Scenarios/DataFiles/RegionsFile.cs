using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Scenarios.DataFiles;

internal sealed record RegionRow(string Name, double People, double? Latitude, double? Longitude, SourceLocation Place);

/// <summary>Reads regions: a name, a population, and perhaps a latitude and a longitude.</summary>
internal static class RegionsFile
{
    public const string PeopleTitles =
        "population pop people size inhabitants residents populacao poblacion habitantes einwohner popolazione";

    private const string NameTitles =
        "name nome nombre region regiao city cidade municipio state estado uf country place";

    public static RegionRow[] Read(string path) => Read(path, wanted: []);

    /// <summary>
    /// For looking names up. They pick the column, of codes or of full names, and a region may be repeated alike, as in
    /// a table of cases.
    /// </summary>
    public static RegionRow[] Read(string path, IReadOnlyCollection<string> wanted)
    {
        var table = Table.Read(path).WithHeaderIfAny();
        table.RequireNoExtraCells();
        var (name, people, latitude, longitude) = FindColumns(table, wanted);
        int[] rows = [.. table.Rows.Where(row => !NameMatching.IsTotal(table[row, name]))];
        double[] sizes = NumberColumn.ReadComplete(table.Column(people, rows), Quantity.Count, "the population");
        double?[] latitudes = Degrees(table, latitude, rows, most: 90);
        double?[] longitudes = Degrees(table, longitude, rows, most: 360);
        RegionRow[] regions =
        [
            .. rows.Select(
                (row, i) =>
                    new RegionRow(
                        table[row, name].ToString(),
                        sizes[i],
                        latitudes[i],
                        longitudes[i],
                        table.PlaceOf(row)
                    )
            ),
        ];
        regions = wanted.Count == 0 ? regions : [.. regions.DistinctBy(region => (region.Name, region.People))];
        var seen = new HashSet<string>();
        foreach (var region in regions)
        {
            string? problem =
                region.Name.Length == 0 ? "the region has no name."
                : !seen.Add(region.Name) ? $"the region {NameMatching.Quote(region.Name)} is listed twice."
                : region.Latitude is null != region.Longitude is null ? "give both coordinates, or neither."
                : null;
            if (problem is not null)
            {
                throw new BadInputException(region.Place, problem);
            }
        }

        return regions.Length > 0 ? regions : throw table.Refusal("the file lists no regions.");
    }

    private static double?[] Degrees(Table table, int? column, int[] rows, int most)
    {
        if (column is null)
        {
            return new double?[rows.Length];
        }

        var cells = table.Column(column.Value, rows);
        double[] degrees = NumberColumn.Read(cells, Quantity.Measure);
        int bad = Array.FindIndex(degrees, value => Math.Abs(value) > most);
        return bad < 0
            ? [.. degrees.Select(value => double.IsNaN(value) ? (double?)null : value)]
            : throw cells.Refusal(
                bad,
                $"{NameMatching.Quote(cells.Text(bad))} is not between -{most} and {most} degrees."
            );
    }

    private static (int Name, int People, int? Latitude, int? Longitude) FindColumns(
        Table table,
        IReadOnlyCollection<string> wanted
    )
    {
        int? latitude = table.ColumnLike("lat latitude latitud");
        int? longitude = table.ColumnLike("lon long lng longitude longitud");
        var rest = table
            .Columns.Where(column => column != latitude && column != longitude && !table.IsRowNumbers(column))
            .ToList();
        if (rest.Count < 2)
        {
            throw table.Refusal(0, "regions need a column of names and a column of populations.");
        }

        bool IsText(int column) => rest.Contains(column) && !table.IsNumeric(column);
        bool IsUnique(int column) => RowFilter.Group(table, table.Rows, column).Count == table.RowCount;
        var folded = wanted.Select(name => NameMatching.Fold(name)).ToHashSet();
        int Matches(int column) =>
            RowFilter.Group(table, table.Rows, column).Keys.Count(key => folded.Contains(NameMatching.Fold(key)));
        int? matching = wanted.Count > 0 && rest.MaxBy(Matches) is var best && Matches(best) > 0 ? best : null;
        int name = matching
            ?? table.ColumnLike("name nome nombre", IsText)
            ?? table.ColumnLike(NameTitles, column => IsText(column) && IsUnique(column))
            ?? rest.FirstOrDefault(IsText, rest[0]);
        rest.Remove(name);
        if (!table.HasHeader && rest.Count == 3)
        {
            return (name, rest[0], rest[1], rest[2]);
        }

        int people = table.ColumnLike(PeopleTitles, rest.Contains)
            ?? (
                rest.Count == 1 ? rest[0]
                : rest.Where(table.IsNumeric).ToList() is [var only] ? only
                : throw table.Refusal(0, "it is not clear which column is the population. Name it \"population\".")
            );
        return (name, people, latitude, longitude);
    }
}
