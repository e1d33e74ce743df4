using System.ComponentModel;
using System.Diagnostics;
using AgentEpi.Tables.Writing;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Playback;
using AgentEpi.Viewer.Screens;
using static System.FormattableString;

namespace AgentEpi.Viewer;

/// <summary>
/// Draws pictures and films with no display. The same scenario gives the same frames, however slow the machine.
/// </summary>
internal sealed class Recorder : IDisposable
{
    private readonly Window window = Window.OpenHidden();
    private readonly Session session;
    private readonly CancellationToken interruption;

    public Recorder(SessionCommands commands, int width, int height, CancellationToken interruption)
    {
        (session, this.interruption) = (commands.Session, interruption);
        Surface = new(window.Gl, width, height);
        Screen = new(window.Gl, commands);
    }

    public OffscreenSurface Surface { get; }

    public Screen Screen { get; }

    public static bool IsFilm(string path) => Path.GetExtension(path).ToLowerInvariant() is ".mp4" or ".gif";

    public static string[] FramesIn(string folder) =>
        Directory.Exists(folder) ? Directory.GetFiles(folder, "frame-?????.png") : [];

    /// <summary>Draws the playhead's instant, once everything has been simulated.</summary>
    public void Draw()
    {
        session.Settle(interruption);
        Screen.Draw(Surface.Width, Surface.Height, seconds: 0);
    }

    /// <summary>From the playhead to a day: an MP4 or GIF file by its name, or else a folder of PNG frames.</summary>
    public void Record(string path, double lastDay, int framesPerSecond, Action<double> progress)
    {
        var playhead = session.Playhead;
        double firstDay = playhead.Day,
            daysPerFrame = playhead.DaysPerSecond / framesPerSecond;
        int frames = 1 + (int)Math.Ceiling(((lastDay - firstDay) / daysPerFrame) - 1e-9);
        void DrawAll(Action<int> keep)
        {
            for (int frame = 0; frame < frames; frame++)
            {
                interruption.ThrowIfCancellationRequested();
                playhead.GoTo(Math.Min(lastDay, firstDay + (frame * daysPerFrame)));
                Draw();
                keep(frame);
                progress((frame + 1.0) / frames);
            }
        }

        if (IsFilm(path))
        {
            Encode(path, framesPerSecond, film => DrawAll(_ => film.Write(Surface.Read())));
            return;
        }

        // Frames left from a longer recording would be taken for the end of this one.
        FileRemoval.RemoveAll(FramesIn(path));
        Directory.CreateDirectory(path);
        DrawAll(frame => Surface.SavePng(Path.Combine(path, Invariant($"frame-{frame:D5}.png"))));
    }

    public void Dispose()
    {
        Screen.Dispose();
        window.Dispose();
    }

    private static Process StartFfmpeg(string[] arguments)
    {
        try
        {
            var start = new ProcessStartInfo("ffmpeg", arguments);
            start.RedirectStandardInput = start.RedirectStandardError = true;
            return Process.Start(start)!;
        }
        catch (Win32Exception missing)
        {
            throw new RunFailedException(
                "MP4 and GIF need ffmpeg, which is not installed. Install it, "
                    + "or give --record a folder for PNG frames.",
                missing
            );
        }
    }

    /// <summary>The film takes its name only once it is whole, so a failure costs no earlier one.</summary>
    private void Encode(string path, int framesPerSecond, Action<Stream> writeFrames)
    {
        string partial = $"{Path.GetFullPath(path)}.partial";
        string[] format = path.EndsWith(".gif", StringComparison.OrdinalIgnoreCase)
            ? ["-vf", "split[a][b];[a]palettegen[colours];[b][colours]paletteuse=dither=none", "-f", "gif"]
            : ["-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2", "-pix_fmt", "yuv420p", "-movflags", "+faststart", "-f", "mp4"];
        using var ffmpeg = StartFfmpeg([
            "-y",
            "-loglevel",
            "error",
            "-f",
            "rawvideo",
            "-pix_fmt",
            "rgb24",
            "-s",
            Invariant($"{Surface.Width}x{Surface.Height}"),
            "-r",
            Invariant($"{framesPerSecond}"),
            "-i",
            "pipe:",
            .. format,
            $"file:{partial}",
        ]);
        var complaints = ffmpeg.StandardError.ReadToEndAsync(CancellationToken.None);
        try
        {
            try
            {
                using var input = ffmpeg.StandardInput.BaseStream;
                writeFrames(input);
            }
            catch (IOException) when (ffmpeg.WaitForExit(TimeSpan.FromSeconds(5)) && ffmpeg.ExitCode != 0)
            {
                // ffmpeg has stopped reading, and its own words below say why.
            }

            ffmpeg.WaitForExit();
            interruption.ThrowIfCancellationRequested();
            if (ffmpeg.ExitCode != 0)
            {
                throw new RunFailedException($"ffmpeg could not write {path}: {complaints.Result.Trim()}");
            }

            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            ffmpeg.Kill();
            ffmpeg.WaitForExit();
            File.Delete(partial);
        }
    }
}
