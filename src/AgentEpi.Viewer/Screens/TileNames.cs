using System.Numerics;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Layouts;

namespace AgentEpi.Viewer.Screens;

/// <summary>Names the tiles in sight, the largest first. No name covers another.</summary>
internal static class TileNames
{
    private const int MostNames = 60;
    private const float Height = 22,
        LongestName = 220,
        SmallestTile = 12;

    public static void Draw(Painter painter, MapPlacement view)
    {
        var tiles = view
            .Layout.Tiles.Where(tile => tile.Label.Length > 0)
            .OrderByDescending(tile => tile.People)
            .Select(tile => (Tile: tile, Seen: view.BoxOf(tile).Within(view.Panel)))
            .Where(entry => Math.Min(entry.Seen.Width, entry.Seen.Height) >= SmallestTile)
            .Take(MostNames)
            .ToList();
        var taken = new List<Box>();
        foreach (var (tile, seen) in tiles)
        {
            var size = new Vector2(Math.Min(LongestName, painter.WidthOf(tile.Label, FontFace.Small) + 18), Height);
            var free = PlacesFor(tile, seen, size)
                .Select(centre => Box.At(centre - (size / 2), size))
                .Where(box => box.Within(view.Panel) == box && !taken.Exists(other => other.Within(box).Area > 0))
                .OrderBy(box => tiles.Where(other => other.Tile != tile).Sum(other => other.Seen.Within(box).Area));
            foreach (var box in free.Take(1))
            {
                taken.Add(box);
                painter.Pill(box.Centre, tile.Label, FontFace.Small, painter.Theme.Text, size.X);
            }
        }
    }

    /// <summary>In order of preference: beside a disc, and failing that, or for a rectangle, at its top.</summary>
    private static Vector2[] PlacesFor(Tile tile, Box seen, Vector2 size)
    {
        var (centre, reach) = (seen.Centre, ((seen.Size + size) / 2) + new Vector2(2));
        Vector2 inside = new(centre.X, seen.Top + 18),
            across = reach with { Y = 0 },
            down = reach with { X = 0 };
        return tile.IsDisc ? [centre + down, centre + across, centre - across, centre - down, inside] : [inside];
    }
}
