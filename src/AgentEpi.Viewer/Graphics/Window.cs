using System.Drawing;
using System.Runtime.InteropServices;
using SDL;
using Silk.NET.OpenGL;
using static SDL.SDL3;

namespace AgentEpi.Viewer.Graphics;

/// <summary>An OpenGL 3.3 context, in a window on the screen or in one that nobody sees.</summary>
internal sealed unsafe class Window : IDisposable
{
    public const int LeastWidth = 640,
        LeastHeight = 360;

    private const string OffscreenDriver = "offscreen";

    private readonly SDL_Window* handle;
    private readonly SDL_GLContextState* context;
    private string title = "AgentEpi";

    private Window(string? driver, int width, int height, bool isVisible)
    {
        // The command has its own use for Ctrl-C.
        SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
        _ = driver is null ? SDL_ResetHint(SDL_HINT_VIDEO_DRIVER) : SDL_SetHint(SDL_HINT_VIDEO_DRIVER, driver);
        if (
            !SDL_Init(SDL_InitFlags.SDL_INIT_VIDEO)
            || (isVisible && SDL_GetCurrentVideoDriver() is OffscreenDriver or "dummy")
        )
        {
            SDL_Quit();
            throw new RunFailedException(
                "There is no display to open a window on. Run this on a desktop, or connect with `ssh -X`.\n"
                    + "With no display, `agentepi view --screenshot day60.png --day 60` and "
                    + "`--record outbreak.mp4` still work."
            );
        }

        SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_CONTEXT_MAJOR_VERSION, 3);
        SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_CONTEXT_MINOR_VERSION, 3);
        SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
        SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_CONTEXT_FLAGS, SDL_GL_CONTEXT_FORWARD_COMPATIBLE_FLAG);
        SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_DEPTH_SIZE, 0);
        handle = SDL_CreateWindow(
            title,
            width,
            height,
            SDL_WindowFlags.SDL_WINDOW_OPENGL
                | (
                    isVisible
                        ? SDL_WindowFlags.SDL_WINDOW_RESIZABLE | SDL_WindowFlags.SDL_WINDOW_HIGH_PIXEL_DENSITY
                        : SDL_WindowFlags.SDL_WINDOW_HIDDEN
                )
        );
        context = handle is null ? null : SDL_GL_CreateContext(handle);
        if (context is null)
        {
            string? cause = SDL_GetError();
            SDL_Quit();
            throw new RunFailedException(
                $"The viewer needs OpenGL 3.3, which is not available here ({cause}).\n"
                    + "Update the graphics driver, or install Mesa's software renderer "
                    + "(Debian and Ubuntu: apt install libgl1 libegl1 libgl1-mesa-dri).\n"
                    + "`agentepi run` needs neither, and writes a report with the curves."
            );
        }

        Gl = GL.GetApi(name => SDL_GL_GetProcAddress(name));
        SDL_SetWindowMinimumSize(handle, LeastWidth, LeastHeight);
    }

    public GL Gl { get; }

    /// <summary>Dear ImGui's library is linked against both files, and Windows comes with neither.</summary>
    private static bool LacksVisualCppRuntime =>
        OperatingSystem.IsWindows()
        && RuntimeInformation.ProcessArchitecture == Architecture.X64
        && !(NativeLibrary.TryLoad("vcruntime140.dll", out _) && NativeLibrary.TryLoad("vcruntime140_1.dll", out _));

    /// <summary>
    /// Null leaves the choice to SDL, which would try Wayland where there is none, and print an error.
    /// </summary>
    private static string? DesktopDriver =>
        OperatingSystem.IsLinux() && Environment.GetEnvironmentVariable("WAYLAND_DISPLAY") is null or "" ? "x11" : null;

    public (int Width, int Height) Pixels
    {
        get
        {
            int width,
                height;
            SDL_GetWindowSizeInPixels(handle, &width, &height);
            return (Math.Max(1, width), Math.Max(1, height));
        }
    }

    /// <summary>Pixels for each unit in which the mouse is reported.</summary>
    public float PixelDensity => SDL_GetWindowPixelDensity(handle);

    public string Renderer => Gl.GetStringS(StringName.Renderer);

    public bool IsFullScreen
    {
        get => SDL_GetWindowFlags(handle).HasFlag(SDL_WindowFlags.SDL_WINDOW_FULLSCREEN);
        set => SDL_SetWindowFullscreen(handle, value);
    }

    public string Title
    {
        get => title;
        set
        {
            if (value != title)
            {
                SDL_SetWindowTitle(handle, title = value);
            }
        }
    }

    /// <exception cref="RunFailedException">Says what is missing, and what to do.</exception>
    public static Window Open(int width, int height) => Create(DesktopDriver, width, height, isVisible: true);

    /// <summary>A context to draw pictures with. It needs no display where there is EGL.</summary>
    /// <exception cref="RunFailedException">Says what is missing, and what to do.</exception>
    public static Window OpenHidden()
    {
        try
        {
            return Create(
                OperatingSystem.IsLinux() ? OffscreenDriver : null,
                LeastWidth,
                LeastHeight,
                isVisible: false
            );
        }
        catch (RunFailedException)
            when (OperatingSystem.IsLinux() && Environment.GetEnvironmentVariable("DISPLAY") is [_, ..])
        {
            return Create(DesktopDriver, LeastWidth, LeastHeight, isVisible: false);
        }
    }

    public static void WaitForRefresh(bool waits) => SDL_GL_SetSwapInterval(waits ? 1 : 0);

    /// <summary>Shows a message in a box of the desktop's own, if it can. It needs no OpenGL.</summary>
    public static void ShowError(string message)
    {
        try
        {
            SDL_ShowSimpleMessageBox(SDL_MessageBoxFlags.SDL_MESSAGEBOX_ERROR, "AgentEpi", message, null);
        }
        catch (DllNotFoundException)
        {
            // The message is on standard error as well.
        }
    }

    /// <summary>A window's contents, scaled as far as the room allows and in the middle of it.</summary>
    public static Rectangle Fit(Size contents, float desktopScale, Rectangle room)
    {
        float scale = Math.Min(
            desktopScale,
            Math.Min(room.Width / (float)contents.Width, room.Height / (float)contents.Height)
        );
        var size = Size.Round(contents * scale);
        return new(room.Location + ((room.Size - size) / 2), size);
    }

    /// <summary>Grows the window by the desktop's own scale, as far as it and its frame fit on the screen.</summary>
    public void SuitDesktop()
    {
        SDL_Rect screen;
        int width,
            height;
        var display = SDL_GetDisplayForWindow(handle);
        if (!SDL_GetDisplayUsableBounds(display, &screen) || !SDL_GetWindowSize(handle, &width, &height))
        {
            return;
        }

        // SDL sizes and places the contents, and the title bar lies outside them. An unknown border is given as zero.
        int top,
            left,
            bottom,
            right;
        SDL_GetWindowBordersSize(handle, &top, &left, &bottom, &right);
        var room = new Rectangle(screen.x + left, screen.y + top, screen.w - left - right, screen.h - top - bottom);
        if (Fit(new(width, height), SDL_GetDisplayContentScale(display), room) is { Width: > 0, Height: > 0 } place)
        {
            SDL_SetWindowSize(handle, place.Width, place.Height);
            SDL_SetWindowPosition(handle, place.X, place.Y);
        }
    }

    public void Present() => SDL_GL_SwapWindow(handle);

    public void Dispose()
    {
        Gl.Dispose();
        SDL_GL_DestroyContext(context);
        SDL_DestroyWindow(handle);
        SDL_Quit();
    }

    private static Window Create(string? driver, int width, int height, bool isVisible)
    {
        try
        {
            _ = ImGuiNET.ImGui.GetVersion();
            return new(driver, width, height, isVisible);
        }
        catch (DllNotFoundException missing)
        {
            throw new RunFailedException(
                LacksVisualCppRuntime
                    ? "The viewer needs the Microsoft Visual C++ Redistributable (x64), which is not installed.\n"
                        + "Install it from https://aka.ms/vs/17/release/vc_redist.x64.exe and start again. "
                        + "Every other command works without it."
                    : "The viewer's libraries do not load on this system. They need x64 Linux with glibc 2.34 or "
                        + "later, x64 Windows, or macOS. Every other command works without them.",
                missing
            );
        }
    }
}
