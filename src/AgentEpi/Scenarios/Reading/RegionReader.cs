using AgentEpi.Numerics;
using AgentEpi.Scenarios.DataFiles;
using AgentEpi.Tables.Values;

namespace AgentEpi.Scenarios.Reading;

/// <summary>The [travel] table, and its matrix if it has one.</summary>
internal sealed record TravelKeys(Section Section, string MatrixKey, MatrixFile? Matrix);

/// <summary>Reads the regions and the travel between them.</summary>
internal static class RegionReader
{
    private const double EarthRadiusKilometres = 6371;

    /// <summary>The regions as listed or filed; none where the scenario has none.</summary>
    public static RegionRow[] ReadRows(Section root, Section population, TravelKeys travel)
    {
        RegionRow[] rows =
        [
            .. root.Tables("region", Limits.Regions)
                .Select((row, index) => ReadRow(row, index, population.Has("people"))),
        ];
        if (population.Has("regions"))
        {
            if (rows.Length > 0)
            {
                population.Problem("regions", $"and [[region]] tables are both given. Keep one of them.");
            }

            int? expected = travel.Matrix is { AbsentPairs: null or 0 } matrix ? matrix.Values.Length : null;
            string[] options = ["column", "columns", "where", "totals"];
            rows = population.DataFile("regions", source => RegionsFile.Read(source, expected), options, $"{expected}")
                ?? [];
            if (rows.Length > Limits.Regions)
            {
                population.Problem("regions", $"has {rows.Length:N0} regions, and the limit is {Limits.Regions:N0}.");
                return [];
            }
        }

        foreach (var repeats in rows.GroupBy(row => row.Name).Where(group => group.Count() > 1))
        {
            root.Findings.Problem(repeats.Last().Place, $"there are two regions called \"{repeats.Key}\".");
        }

        return rows;
    }

    /// <summary>The region that a table's <c>region</c> key names.</summary>
    public static int? ReadChoice(Section section, People people) =>
        section.Has("region") ? section.Choice("region", [.. people.Regions.Select(region => region.Name)]) : null;

    public static TravelKeys ReadTravelKeys(Section root)
    {
        var travel = root.Table("travel");
        travel.AllowOneOf("matrix", "travellers", "share");
        var (shares, travellers) = (travel.Matrix("matrix"), travel.Matrix("travellers", Quantity.Flow));
        return new(travel, shares is null ? "travellers" : "matrix", shares ?? travellers);
    }

    public static double[][] ReadTravel(Section root, TravelKeys keys, RegionRow[] regions)
    {
        var travel = keys.Section;
        double? away = travel.Number("share", NumberBounds.Share);
        double power = travel.Number("distance_power", new(0, 10)) ?? 2;
        if (regions.Length < 2)
        {
            if (!travel.IsEmpty && root.Findings.ProblemCount == 0)
            {
                root.Problem("travel", $"needs at least two regions.");
            }

            return
            [
                [1],
            ];
        }

        if (keys.Matrix is not null)
        {
            return FromMatrix(travel, keys.MatrixKey, keys.Matrix, regions);
        }

        if (!travel.Has("matrix") && !travel.Has("travellers"))
        {
            travel.Require("share", "Give the share of contacts made in other regions, or a travel matrix.");
        }

        if (regions.Any(region => region.Latitude is not null) && regions.FirstOrDefault(IsUnplaced) is { } unplaced)
        {
            root.Findings.Problem(
                unplaced.Place,
                $"\"{unplaced.Name}\" needs a latitude and longitude, as others have."
            );
        }

        return [.. regions.Select((_, home) => Gravity(regions, home, away ?? 0, power))];
    }

    /// <summary>Where a file lists the people, the size may be left out, and is then 0.</summary>
    private static RegionRow ReadRow(Section region, int index, bool arePeopleListed)
    {
        region.Require("name", "Each region needs one.");
        if (!arePeopleListed)
        {
            region.Require("size", "Give its number of people.");
        }

        return new(
            region.Text("name")?.Value ?? FormattableString.Invariant($"region {index}"),
            region.Count("size", new(1, Limits.Agents)) ?? (arePeopleListed ? 0 : 1),
            region.Number("latitude", new(-90, 90)),
            region.Number("longitude", new(-180, 360)),
            region.Place
        );
    }

    private static double[][] FromMatrix(Section travel, string key, MatrixFile matrix, RegionRow[] regions)
    {
        double[][] shares = [.. regions.Select(_ => new double[regions.Length])];
        if (new TravelLabels(travel, key, regions).Arrange(matrix) is not { } values)
        {
            return shares;
        }

        for (int home = 0; home < regions.Length; home++)
        {
            double scale = key == "travellers" ? regions[home].People : 1;
            double[] row = [.. values[home].Select(value => value / scale)];
            if (key == "travellers" || row[home] == 0)
            {
                row[home] = Math.Max(0, 1 - (row.Sum() - row[home]));
            }

            double sum = row.Sum();
            if (!(Math.Abs(sum - 1) <= PeopleReader.ShareTolerance))
            {
                string fault =
                    key == "travellers"
                        ? "more people than live there"
                        : FormattableString.Invariant($"shares that add up to {sum:G4}, not 1,");
                travel.Problem(key, $"has {fault} in the row of \"{regions[home].Name}\".");
            }

            shares[home] = [.. row.Select(share => share / sum)];
        }

        return shares;
    }

    private static double[] Gravity(RegionRow[] regions, int home, double away, double power)
    {
        double[] pull =
        [
            .. regions.Select(
                (other, index) =>
                    index == home ? 0 : other.People / PortableMath.Pow(Kilometres(regions[home], other), power)
            ),
        ];
        double total = pull.Sum();
        return [.. pull.Select((weight, index) => index == home ? 1 - away : away * weight / total)];
    }

    private static bool IsUnplaced(RegionRow region) => region.Latitude is null || region.Longitude is null;

    /// <summary>
    /// The straight line between two places, at least 1. Within a continent it is the distance over ground.
    /// </summary>
    private static double Kilometres(RegionRow first, RegionRow second)
    {
        static double Cos(double? degrees) => PortableMath.CosTurns(degrees!.Value / 360);
        if (IsUnplaced(first) || IsUnplaced(second))
        {
            return 1;
        }

        double versine =
            1
            - Cos(first.Latitude - second.Latitude)
            + (Cos(first.Latitude) * Cos(second.Latitude) * (1 - Cos(first.Longitude - second.Longitude)));
        return Math.Max(1, EarthRadiusKilometres * Math.Sqrt(Math.Max(0, 2 * versine)));
    }
}
