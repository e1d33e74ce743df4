using System.Buffers.Binary;
using System.Diagnostics;
using AgentEpi.Viewer.Graphics;

namespace AgentEpi.Viewer.Tests.Windows;

/// <summary>
/// The viewer in a real window on an X server of its own, with a keyboard, a mouse and a view of the screen.
/// </summary>
internal sealed class Desktop : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private readonly string xdotool = Needs.Program("xdotool", "xdotool");
    private readonly Process server;
    private readonly string display;
    private Process? viewer;
    private string window = "";

    public Desktop()
    {
        string xvfb = Needs.Program("Xvfb", "xvfb");

        // The pointer would be drawn among the pixels, and a key held through a stall would repeat.
        string[] arguments =
        [
            .. "-displayfd 1 -nolisten tcp -noreset -nocursor -r -screen 0 1280x720x24 -fbdir".Split(' '),
            Scratch.Folder,
        ];
        server = Process.Start(
            new ProcessStartInfo(xvfb, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        display = $":{server.StandardOutput.ReadLine()}";
        Scratch.Write("town.toml", Sessions.Plain);
    }

    public Scratch Scratch { get; } = new();

    public string Title => Do("getwindowname", window);

    /// <summary>The tool, on this display.</summary>
    public ProcessStartInfo StartInfo(params string[] arguments)
    {
        var start = Tool.StartInfo(Scratch.Folder, arguments);
        start.Environment["DISPLAY"] = display;
        start.Environment.Remove("WAYLAND_DISPLAY");
        return start;
    }

    /// <summary>Opens town.toml, paused on a day.</summary>
    public void View(string day, params string[] flags)
    {
        viewer = Process.Start(
            StartInfo(["view", "town.toml", "--day", day, "--device", "cpu", "--replicates", "5", .. flags])
        )!;
        Until("the window opens", () => (window = Do("search", "--name", "paused - AgentEpi")).Length > 0);
        Do("windowmove", window, "0", "0", "windowfocus", "--sync", window);
    }

    /// <summary>Runs xdotool, and returns what it prints.</summary>
    public string Do(params string[] arguments)
    {
        var start = new ProcessStartInfo(xdotool, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["DISPLAY"] = display;
        return Tool.Run(start).Output.Trim();
    }

    public void Resize(string width, string height) => Do("windowsize", window, width, height);

    public void AwaitTitle(string part) =>
        Until($"the title has \"{part}\"", () => Title.Contains(part, StringComparison.Ordinal));

    public void Until(string what, Func<bool> holds)
    {
        for (var waited = Stopwatch.StartNew(); !holds(); Thread.Sleep(60))
        {
            Assert.False(
                viewer!.HasExited,
                viewer.HasExited ? $"The viewer ended: {viewer.StandardError.ReadToEnd()}" : null
            );
            Assert.True(waited.Elapsed < Patience, $"It never came about that {what}. The title is \"{Title}\".");
        }
    }

    /// <summary>Presses S, and returns the file that the viewer names.</summary>
    public string Save()
    {
        Do("key", "s");
        var line = viewer!.StandardOutput.ReadLineAsync();
        Until("a scenario is saved", () => line.IsCompleted);
        return line.Result!["Wrote ".Length..];
    }

    public int Quit()
    {
        Do("key", "ctrl+q");
        Assert.True(viewer!.WaitForExit(Patience));
        return viewer.ExitCode;
    }

    /// <summary>
    /// What the X server has on its screen within a box. Xvfb keeps that in a file, in the format of xwd.
    /// </summary>
    public List<Colour> Pixels(Box box)
    {
        byte[] file = File.ReadAllBytes(Scratch.PathOf("Xvfb_screen0"));
        int Field(int index) => BinaryPrimitives.ReadInt32BigEndian(file.AsSpan(4 * index));
        int bytesPerRow = Field(12),
            start = Field(0) + (12 * Field(19));
        return
        [
            .. from y in Enumerable.Range((int)box.Top, (int)box.Height)
            from x in Enumerable.Range((int)box.Left, (int)box.Width)
            select Colour.Hex(BitConverter.ToUInt32(file, start + (y * bytesPerRow) + (4 * x)) & 0xFFFFFF),
        ];
    }

    public void Dispose()
    {
        foreach (var process in new[] { viewer, server }.OfType<Process>())
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }

        Scratch.Dispose();
    }
}
