using AgentEpi.Tables.Writing;
using SDL;
using Silk.NET.OpenGL;
using static SDL.SDL3;

namespace AgentEpi.Viewer.Graphics;

/// <summary>A surface of any size that takes all drawing from when it is made, and can be read back.</summary>
internal sealed class OffscreenSurface
{
    private const int BytesPerPixel = 3;

    private readonly GL gl;
    private readonly byte[] upsideDown,
        upright;

    public OffscreenSurface(GL gl, int width, int height)
    {
        (this.gl, Width, Height) = (gl, width, height);
        (upsideDown, upright) = (new byte[width * height * BytesPerPixel], new byte[width * height * BytesPerPixel]);
        uint surface = gl.GenRenderbuffer();
        gl.BindRenderbuffer(GLEnum.Renderbuffer, surface);
        gl.RenderbufferStorage(GLEnum.Renderbuffer, GLEnum.Rgba8, (uint)width, (uint)height);
        gl.BindFramebuffer(GLEnum.Framebuffer, gl.GenFramebuffer());
        gl.FramebufferRenderbuffer(GLEnum.Framebuffer, GLEnum.ColorAttachment0, GLEnum.Renderbuffer, surface);
        if (gl.CheckFramebufferStatus(GLEnum.Framebuffer) != GLEnum.FramebufferComplete)
        {
            throw new RunFailedException(
                $"The graphics driver cannot draw {width}x{height} pixels. Give a smaller --size."
            );
        }
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>Red, green and blue bytes, by rows from the top. They last until the next call.</summary>
    public ReadOnlySpan<byte> Read()
    {
        gl.PixelStore(PixelStoreParameter.PackAlignment, 1);
        gl.ReadPixels(0, 0, (uint)Width, (uint)Height, GLEnum.Rgb, GLEnum.UnsignedByte, upsideDown.AsSpan());
        for (int row = 0, length = Width * BytesPerPixel; row < Height; row++)
        {
            upsideDown.AsSpan((Height - 1 - row) * length, length).CopyTo(upright.AsSpan(row * length));
        }

        return upright;
    }

    public unsafe void SavePng(string path)
    {
        fixed (byte* pixels = Read())
        {
            var surface = SDL_CreateSurfaceFrom(
                Width,
                Height,
                SDL_PixelFormat.SDL_PIXELFORMAT_RGB24,
                (nint)pixels,
                Width * BytesPerPixel
            );
            var memory = SDL_IOFromDynamicMem();
            try
            {
                if (!SDL_SavePNG_IO(surface, memory, closeio: false))
                {
                    throw new RunFailedException($"{path}: could not be encoded ({SDL_GetError()}).");
                }

                nint png = SDL_GetPointerProperty(
                    SDL_GetIOProperties(memory),
                    SDL_PROP_IOSTREAM_DYNAMIC_MEMORY_POINTER,
                    0
                );
                using var file = new PendingFile(path);
                file.Stream.Write(new ReadOnlySpan<byte>((void*)png, (int)SDL_GetIOSize(memory)));
                file.Commit();
            }
            finally
            {
                SDL_CloseIO(memory);
                SDL_DestroySurface(surface);
            }
        }
    }
}
