using System.Diagnostics;
using System.Drawing;
using AgentEpi.Viewer.Graphics;

namespace AgentEpi.Viewer.Tests.Windows;

public sealed class DesktopLaunchTests
{
    /// <summary>At 150% on 1080p, Windows leaves 1,008 rows above its taskbar, and the frame takes 45 and 11.</summary>
    [Theory]
    [InlineData(1.5f, 114, 45, 1692, 952)]
    [InlineData(1f, 320, 161, 1280, 720)]
    public void The_window_leaves_room_for_its_title_bar(float scale, int left, int top, int width, int height) =>
        Assert.Equal(
            new Rectangle(left, top, width, height),
            Window.Fit(new(1280, 720), scale, Rectangle.FromLTRB(11, 45, 1920 - 11, 1008 - 11))
        );

    [SkippableFact, Long]
    public void Without_arguments_a_file_manager_gets_the_viewer_and_a_terminal_or_a_pipe_gets_the_help()
    {
        using var desktop = new Desktop();
        Process Open(string redirections, string? terminal)
        {
            var start = desktop.StartInfo();
            start.FileName = "sh";
            start.ArgumentList.Insert(0, "-c");
            start.ArgumentList.Insert(1, $"exec dotnet \"$0\" </dev/null {redirections}");
            start.Environment["TERM"] = terminal;
            return Process.Start(start)!;
        }

        // Returns whether a window came before the program ended.
        bool ShowsViewer(Process program)
        {
            bool isShown = false;
            for (var waited = Stopwatch.StartNew(); !isShown && !program.WaitForExit(200);)
            {
                isShown = desktop.Do("search", "--name", " - AgentEpi") != "";
                if (isShown || waited.Elapsed > TimeSpan.FromMinutes(3))
                {
                    program.Kill();
                }
            }

            return isShown;
        }

        using var piped = Open("", null);
        Assert.False(ShowsViewer(piped));
        Assert.Contains("Usage:", piped.StandardOutput.ReadToEnd());
        using var typed = Open(">help.txt 2>&1", "xterm");
        Assert.False(ShowsViewer(typed));
        Assert.Contains("Usage:", desktop.Scratch.Read("help.txt"));
        using var clicked = Open(">session.log 2>&1", null);
        Assert.True(ShowsViewer(clicked), desktop.Scratch.Read("session.log"));
    }
}
