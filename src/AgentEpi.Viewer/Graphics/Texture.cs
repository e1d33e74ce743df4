using Silk.NET.OpenGL;

namespace AgentEpi.Viewer.Graphics;

internal sealed class Texture
{
    private const TextureTarget Flat = TextureTarget.Texture2D;
    private const PixelType Bytes = PixelType.UnsignedByte;

    private readonly GL gl;
    private readonly uint name;
    private readonly (InternalFormat Stored, PixelFormat Given) format;
    private (int Width, int Height) size;

    public Texture(GL gl, InternalFormat stored, PixelFormat given, GLEnum filter = GLEnum.Nearest)
    {
        (this.gl, name, format) = (gl, gl.GenTexture(), (stored, given));
        Bind();
        gl.TexParameter(Flat, TextureParameterName.TextureMinFilter, (int)filter);
        gl.TexParameter(Flat, TextureParameterName.TextureMagFilter, (int)filter);
    }

    public void Bind(TextureUnit unit = TextureUnit.Texture0)
    {
        gl.ActiveTexture(unit);
        gl.BindTexture(Flat, name);
    }

    /// <summary>Rows start <paramref name="stride"/> texels apart, so a part of a grid needs no copy.</summary>
    public void Upload<T>(ReadOnlySpan<T> texels, int width, int height, int stride)
        where T : unmanaged
    {
        Bind();
        gl.PixelStore(PixelStoreParameter.UnpackAlignment, 1);
        gl.PixelStore(PixelStoreParameter.UnpackRowLength, stride);
        if (size == (width, height))
        {
            gl.TexSubImage2D(Flat, 0, 0, 0, (uint)width, (uint)height, format.Given, Bytes, texels);
            return;
        }

        size = (width, height);
        gl.TexImage2D(Flat, 0, format.Stored, (uint)width, (uint)height, 0, format.Given, Bytes, texels);
    }
}
