using System.Numerics;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Layouts;

namespace AgentEpi.Viewer.Screens;

/// <summary>Where a layout lies in its panel, in points.</summary>
internal readonly record struct MapPlacement(AgentLayout Layout, Box Panel, Vector2 Origin, float CellPoints)
{
    public Vector2 Extent => new Vector2(Layout.Width, Layout.Height) * CellPoints;

    public Vector2 CentreOf(int agent) => Origin + (Layout.PlaceOf(agent) * CellPoints);

    public Box BoxOf(Tile tile) =>
        Box.At(
            Origin + (new Vector2(tile.Left, tile.Top) * CellPoints),
            new Vector2(tile.Width, tile.Height) * CellPoints
        );

    public (int Column, int Row) CellAt(Vector2 point) =>
        ((int)MathF.Floor((point.X - Origin.X) / CellPoints), (int)MathF.Floor((point.Y - Origin.Y) / CellPoints));
}

/// <summary>Zoom and pan. It counts in shares of a layout, so maps side by side move together.</summary>
internal sealed class Camera
{
    private const float LargestCellPoints = 64;

    private Vector2 centre = new(0.5f);

    /// <summary>1 shows everyone.</summary>
    public float Zoom { get; set; } = 1;

    public MapPlacement Project(AgentLayout layout, Box panel)
    {
        var cells = new Vector2(layout.Width, layout.Height);
        var room = Vector2.Max(Vector2.One, panel.Size - new Vector2(layout.Tiles.Count > 1 ? 20 : 0));
        float fit = Math.Min(LargestCellPoints, Math.Min(room.X / cells.X, room.Y / cells.Y));
        Zoom = Math.Clamp(Zoom, 1, LargestCellPoints / fit);
        var extent = cells * fit * Zoom;
        var half = Vector2.Min(new(0.5f), room / extent / 2);
        centre = Vector2.Clamp(centre, half, Vector2.One - half);
        return new(layout, panel, panel.Centre - (centre * extent), fit * Zoom);
    }

    public void Pan(MapPlacement view, Vector2 points) => centre -= points / view.Extent;

    /// <summary>Keeps what is under the pointer there.</summary>
    public void ZoomAbout(MapPlacement view, Vector2 pointer, float factor)
    {
        factor = Math.Clamp(factor, 1 / Zoom, LargestCellPoints / view.CellPoints);
        centre += (pointer - view.Panel.Centre) / view.Extent * (1 - (1 / factor));
        Zoom *= factor;
    }

    /// <summary>Brings an agent into the middle, if it is near the edge or out of sight.</summary>
    public void Reveal(MapPlacement view, int agent)
    {
        var place = view.CentreOf(agent);
        Pan(view, view.Panel.Inset(40, 40).Contains(place) ? Vector2.Zero : view.Panel.Centre - place);
    }
}
