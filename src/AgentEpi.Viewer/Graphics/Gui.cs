using System.Numerics;
using System.Runtime.InteropServices;
using AgentEpi.Reports.Figures;
using ImGuiNET;
using Silk.NET.OpenGL;

namespace AgentEpi.Viewer.Graphics;

internal enum FontFace
{
    Small,
    Body,
    Strong,
    Large,
}

/// <summary>
/// Dear ImGui on OpenGL. Everything is laid out in points, and the scale says how many pixels make one.
/// </summary>
internal sealed unsafe class Gui : IDisposable
{
    /// <summary>Latin with its accents, Greek, Cyrillic, punctuation, subscripts, arrows and the minus sign.</summary>
    private static readonly ushort[] Letters = Pinned<ushort>([
        0x20,
        0x17F,
        0x391,
        0x3C9,
        0x400,
        0x45F,
        0x2013,
        0x2026,
        0x2080,
        0x2089,
        0x2190,
        0x2193,
        0x2212,
        0x2212,
        0,
    ]);

    private static readonly byte[] Regular = Pinned<byte>(InterFiles.Read("Regular"));
    private static readonly byte[] Bold = Pinned<byte>(InterFiles.Read("SemiBold"));
    private static readonly (byte[] File, float Points)[] Faces =
    [
        (Regular, 16),
        (Regular, 18),
        (Bold, 19),
        (Bold, 31),
    ];

    private readonly GL gl;
    private readonly nint context = ImGui.CreateContext();
    private readonly Shader shader;
    private readonly Texture atlas;
    private readonly uint vertexArray,
        vertices,
        indices;
    private ImFontPtr[] fonts = [];
    private Vector2 pixels;

    public Gui(GL gl)
    {
        this.gl = gl;
        var io = ImGui.GetIO();
        io.NativePtr->IniFilename = null;
        io.BackendFlags |= ImGuiBackendFlags.RendererHasVtxOffset;
        ImGui.GetStyle().AntiAliasedLinesUseTex = false;
        ImGui.GetStyle().WindowPadding = Vector2.Zero;
        ImGui.GetStyle().CircleTessellationMaxError = 0.1f;
        shader = new(gl, "gui.vert", "gui.frag");
        atlas = new(gl, InternalFormat.R8, PixelFormat.Red, GLEnum.Linear);
        (vertexArray, vertices, indices) = (gl.GenVertexArray(), gl.GenBuffer(), gl.GenBuffer());
        BindBuffers();
        Describe(0, 2, VertexAttribPointerType.Float, nameof(ImDrawVert.pos));
        Describe(1, 2, VertexAttribPointerType.Float, nameof(ImDrawVert.uv));
        Describe(2, 4, VertexAttribPointerType.UnsignedByte, nameof(ImDrawVert.col));
    }

    public float Scale { get; private set; }

    public ImFontPtr this[FontFace face] => fonts[(int)face];

    public void BeginFrame(int width, int height, float scale, double seconds)
    {
        if (scale != Scale)
        {
            Scale = scale;
            RasteriseLetters();
        }

        pixels = new(width, height);
        var io = ImGui.GetIO();
        io.DisplaySize = pixels / scale;
        io.DeltaTime = (float)Math.Max(seconds, 1e-4);
        ImGui.NewFrame();
    }

    public void EndFrame()
    {
        ImGui.Render();
        gl.Viewport(0, 0, (uint)pixels.X, (uint)pixels.Y);
        gl.Enable(EnableCap.Blend);
        gl.Enable(EnableCap.ScissorTest);
        gl.BlendFuncSeparate(
            BlendingFactor.SrcAlpha,
            BlendingFactor.OneMinusSrcAlpha,
            BlendingFactor.Zero,
            BlendingFactor.One
        );
        shader.Use();
        gl.Uniform2(shader["screenPixels"], pixels);
        gl.Uniform1(shader["scale"], Scale);
        gl.Uniform2(shader["blankTexel"], ImGui.GetIO().Fonts.TexUvWhitePixel);
        atlas.Bind();
        BindBuffers();
        var data = ImGui.GetDrawData();
        for (int list = 0; list < data.CmdListsCount; list++)
        {
            Draw(data.CmdListsRange[list]);
        }
    }

    public void Dispose() => ImGui.DestroyContext(context);

    /// <summary>ImGui keeps pointers to these for as long as it has the fonts.</summary>
    private static T[] Pinned<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        var pinned = GC.AllocateUninitializedArray<T>(values.Length, pinned: true);
        values.CopyTo(pinned);
        return pinned;
    }

    private void Draw(ImDrawListPtr list)
    {
        const BufferUsageARB Once = BufferUsageARB.StreamDraw;
        gl.BufferData(
            GLEnum.ArrayBuffer,
            (nuint)(list.VtxBuffer.Size * sizeof(ImDrawVert)),
            (void*)list.VtxBuffer.Data,
            Once
        );
        gl.BufferData(
            GLEnum.ElementArrayBuffer,
            (nuint)(list.IdxBuffer.Size * sizeof(ushort)),
            (void*)list.IdxBuffer.Data,
            Once
        );
        for (int index = 0; index < list.CmdBuffer.Size; index++)
        {
            var command = list.CmdBuffer[index];
            var clip = Vector4.Round(command.ClipRect * Scale);
            if (clip.Z > clip.X && clip.W > clip.Y)
            {
                gl.Scissor((int)clip.X, (int)(pixels.Y - clip.W), (uint)(clip.Z - clip.X), (uint)(clip.W - clip.Y));
                void* firstIndex = (void*)(command.IdxOffset * sizeof(ushort));
                gl.DrawElementsBaseVertex(
                    GLEnum.Triangles,
                    command.ElemCount,
                    GLEnum.UnsignedShort,
                    firstIndex,
                    (int)command.VtxOffset
                );
            }
        }
    }

    private void BindBuffers()
    {
        gl.BindVertexArray(vertexArray);
        gl.BindBuffer(BufferTargetARB.ArrayBuffer, vertices);
        gl.BindBuffer(BufferTargetARB.ElementArrayBuffer, indices);
    }

    private void Describe(uint location, int numbers, VertexAttribPointerType type, string field)
    {
        gl.EnableVertexAttribArray(location);
        void* offset = (void*)Marshal.OffsetOf<ImDrawVert>(field);
        gl.VertexAttribPointer(
            location,
            numbers,
            type,
            type != VertexAttribPointerType.Float,
            (uint)sizeof(ImDrawVert),
            offset
        );
    }

    private void RasteriseLetters()
    {
        var io = ImGui.GetIO();
        io.Fonts.Clear();
        var settings = new ImFontConfigPtr(ImGuiNative.ImFontConfig_ImFontConfig());
        settings.FontDataOwnedByAtlas = false;
        settings.OversampleH = Scale < 2 ? 2 : 1;
        settings.RasterizerMultiply = 1.15f;
        fonts = Array.ConvertAll(Faces, face =>
            io.Fonts.AddFontFromMemoryTTF(
                Marshal.UnsafeAddrOfPinnedArrayElement(face.File, 0),
                face.File.Length,
                MathF.Round(face.Points * Scale),
                settings,
                Marshal.UnsafeAddrOfPinnedArrayElement(Letters, 0)
            )
        );
        settings.Destroy();
        io.Fonts.GetTexDataAsAlpha8(out byte* coverage, out int width, out int height);
        atlas.Upload(new ReadOnlySpan<byte>(coverage, width * height), width, height, width);
        io.FontGlobalScale = 1 / Scale;
    }
}
