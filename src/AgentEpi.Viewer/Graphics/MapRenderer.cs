using System.Numerics;
using AgentEpi.Viewer.Layouts;
using Silk.NET.OpenGL;

namespace AgentEpi.Viewer.Graphics;

/// <summary>A grid of cells at one step, and where it lies on the screen, in pixels.</summary>
/// <param name="Cells">The grid, by rows. Empty for the bare ground.</param>
/// <param name="Columns">The grid's width.</param>
/// <param name="Step">Tells one state of the cells from another.</param>
/// <param name="Panel">What may be drawn on.</param>
/// <param name="Origin">The grid's top left corner, which may lie far outside the panel.</param>
/// <param name="CellPixels">The side of a cell.</param>
/// <param name="Theme">The colours.</param>
internal sealed record MapPicture(
    byte[] Cells,
    int Columns,
    int Step,
    Box Panel,
    Vector2 Origin,
    float CellPixels,
    Theme Theme
);

/// <summary>Draws one map. Only what is in sight is sent, so no texture is larger than the screen.</summary>
internal sealed class MapRenderer(GL gl)
{
    private const float LeastDiscPixels = 3;

    private readonly Shader crowd = new(gl, "panel.vert", "crowd.frag"),
        agents = new(gl, "panel.vert", "agents.frag");
    private readonly Texture blended = new(gl, InternalFormat.Rgba8, PixelFormat.Rgba);
    private readonly Texture palette = new(gl, InternalFormat.Rgba8, PixelFormat.Rgba);
    private readonly Texture cells = new(gl, InternalFormat.R8ui, PixelFormat.RedInteger);
    private readonly uint noVertices = gl.GenVertexArray();
    private readonly PixelBlender blender = new();
    private MapPicture? lastBlended;

    /// <summary>On a dense screen, one blended texel covers <paramref name="grain"/> pixels each way.</summary>
    public void Draw(MapPicture map, int screenHeight, int grain)
    {
        var panel = map.Panel;
        Fill(panel, screenHeight, map.Theme.Panel);
        if (map.Cells.Length == 0)
        {
            return;
        }

        var extent = new Vector2(map.Columns, map.Cells.Length / map.Columns);
        var least = Vector2.Round(Vector2.Max(panel.Min, map.Origin));
        var size = Vector2.Round(Vector2.Min(panel.Max, map.Origin + (extent * map.CellPixels))) - least;

        // A lattice of one row still shows.
        size = Vector2.Max(size, new(LeastDiscPixels));
        var firstCell = Vector2.Max(Vector2.Zero, (least - map.Origin) / map.CellPixels);
        if (map.CellPixels < LeastDiscPixels * grain)
        {
            UseCrowd(map, firstCell, size / grain, grain / map.CellPixels);
        }
        else
        {
            UseAgents(map, firstCell, Vector2.Min(extent, firstCell + (size / map.CellPixels)));
        }

        gl.Viewport((int)least.X, screenHeight - (int)(least.Y + size.Y), (uint)size.X, (uint)size.Y);
        gl.BindVertexArray(noVertices);
        gl.DrawArrays(PrimitiveType.TriangleStrip, 0, 4);
    }

    /// <summary>Paints a box, in pixels, and confines what is drawn next to it.</summary>
    public void Fill(Box box, int screenHeight, Colour colour)
    {
        var (least, most) = (Vector2.Round(box.Min), Vector2.Round(Vector2.Max(box.Min, box.Max)));
        gl.Disable(EnableCap.Blend);
        gl.Enable(EnableCap.ScissorTest);
        gl.Scissor((int)least.X, screenHeight - (int)most.Y, (uint)(most.X - least.X), (uint)(most.Y - least.Y));
        gl.ClearColor(colour.Levels.X, colour.Levels.Y, colour.Levels.Z, 1);
        gl.Clear(ClearBufferMask.ColorBufferBit);
    }

    private void UseCrowd(MapPicture map, Vector2 firstCell, Vector2 texels, float cellsPerTexel)
    {
        if (map != lastBlended)
        {
            var view = new PixelSampling(
                firstCell.X,
                firstCell.Y,
                cellsPerTexel,
                (int)MathF.Ceiling(texels.X),
                (int)MathF.Ceiling(texels.Y)
            );
            blended.Upload(blender.Blend(map.Cells, map.Columns, view, map.Theme), view.Width, view.Height, view.Width);
            lastBlended = map;
        }

        blended.Bind();
        crowd.Use();
        gl.Uniform4(crowd["span"], 0, 0, texels.X, texels.Y);
    }

    private void UseAgents(MapPicture map, Vector2 from, Vector2 to)
    {
        int left = (int)from.X,
            top = (int)from.Y;
        int width = (int)MathF.Ceiling(to.X) - left,
            height = (int)MathF.Ceiling(to.Y) - top;
        palette.Upload<Colour>(map.Theme.Looks, MapCell.Looks, 1, MapCell.Looks);
        cells.Upload<byte>(map.Cells.AsSpan((top * map.Columns) + left), width, height, map.Columns);
        palette.Bind(TextureUnit.Texture1);
        agents.Use();
        gl.Uniform1(agents["palette"], 1);
        gl.Uniform1(agents["cellPixels"], map.CellPixels);
        gl.Uniform3(agents["background"], map.Theme.Panel.Levels);
        gl.Uniform3(agents["home"], map.Theme.Home.Levels);
        gl.Uniform3(agents["infectious"], map.Theme[CellLook.Infectious].Levels);
        gl.Uniform4(agents["span"], from.X - left, from.Y - top, to.X - left, to.Y - top);
    }
}
