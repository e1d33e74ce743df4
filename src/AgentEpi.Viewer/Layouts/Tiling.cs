using System.Numerics;
using AgentEpi.Scenarios;

namespace AgentEpi.Viewer.Layouts;

/// <summary>Places tiles so that none overlap. Each has a cell for every person, so its area shows its size.</summary>
internal static class Tiling
{
    /// <summary>Width over height of the map's panel in a window of the usual shape.</summary>
    public const double Aspect = 1.42;

    /// <summary>Rectangles in reading order, in strips that hold about equal numbers.</summary>
    public static Tile[] InStrips(IReadOnlyList<(string Label, int People)> groups)
    {
        double everyone = groups.Sum(group => (double)group.People),
            width = Math.Sqrt(everyone * Aspect);
        int strips = Math.Max(1, (int)Math.Sqrt(groups.Count / Aspect)),
            gap = 1 + (int)(width / 90);
        var tiles = new List<Tile>();
        for (int top = 0; tiles.Count < groups.Count;)
        {
            int end = tiles.Count;
            double people = groups[end++].People;
            while (end < groups.Count && people + (groups[end].People / 2.0) <= everyone / strips)
            {
                people += groups[end++].People;
            }

            int height = Math.Max(1, (int)Math.Round(people / width));
            for (int left = 0; tiles.Count < end; left += tiles[^1].Width + gap)
            {
                var (label, size) = groups[tiles.Count];
                tiles.Add(new(label, size, left, top, (size + height - 1) / height, height));
            }

            top += height + gap;
        }

        return [.. tiles];
    }

    /// <summary>
    /// A disc for each region. The largest stand at their coordinates, and the rest as near as they can.
    /// </summary>
    public static Tile[] InPlace(IReadOnlyList<Region> regions)
    {
        double side = Math.Sqrt(regions.Sum(region => (double)region.Size));
        var wanted = Project(regions, (float)(1.7 * side));
        var discs = regions.Select(region => Tile.Disc(region.Name, region.Size)).ToArray();
        var placed = new List<(Vector2 Centre, float Radius)>();

        // Two cells of the margin allow for rounding each corner to a whole cell.
        float margin = 2 + (float)(side / Math.Sqrt(regions.Count) / 10);
        foreach (int index in Enumerable.Range(0, discs.Length).OrderByDescending(index => discs[index].People))
        {
            float radius = discs[index].Width / 2f;
            var centre = NearestFree(wanted[index], radius + margin, placed);
            placed.Add((centre, radius));
            discs[index] = discs[index] with
            {
                Left = (int)MathF.Round(centre.X - radius),
                Top = (int)MathF.Round(centre.Y - radius),
            };
        }

        int left = discs.Min(disc => disc.Left),
            top = discs.Min(disc => disc.Top);
        return Array.ConvertAll(discs, disc => disc with { Left = disc.Left - left, Top = disc.Top - top });
    }

    private static Vector2[] Project(IReadOnlyList<Region> regions, float longestSide)
    {
        // Measuring from the first region keeps a country that crosses the date line in one piece.
        double east = regions[0].Longitude!.Value;
        double squeeze = Math.Cos(double.DegreesToRadians(regions.Average(region => region.Latitude!.Value)));
        Vector2[] points =
        [
            .. regions.Select(region => new Vector2(
                (float)(Math.IEEERemainder(region.Longitude!.Value - east, 360) * squeeze),
                (float)-region.Latitude!.Value
            )),
        ];
        var least = points.Aggregate(Vector2.Min);
        var extent = points.Aggregate(Vector2.Max) - least;
        float scale = longestSide / Math.Max(1e-3f, Math.Max(extent.X, extent.Y));
        return Array.ConvertAll(points, point => (point - least) * scale);
    }

    private static Vector2 NearestFree(Vector2 wanted, float radius, List<(Vector2 Centre, float Radius)> placed)
    {
        const int Directions = 24;
        for (float distance = 0; ; distance = (distance * 1.03f) + (radius / 8))
        {
            for (int direction = 0; direction < Directions; direction++)
            {
                var (sine, cosine) = float.SinCosPi(2f * direction / Directions);
                var centre = wanted + (distance * new Vector2(cosine, sine));
                if (!placed.Exists(other => Vector2.Distance(other.Centre, centre) < other.Radius + radius))
                {
                    return centre;
                }
            }
        }
    }
}
