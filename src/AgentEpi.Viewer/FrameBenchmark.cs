using System.Diagnostics;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Playback;
using AgentEpi.Viewer.Screens;

namespace AgentEpi.Viewer;

/// <summary>What <see cref="FrameBenchmark"/> measured.</summary>
/// <param name="FramesPerSecond">Over all frames in which the outbreak played.</param>
/// <param name="WorstSecond">The fewest such frames in any one second.</param>
/// <param name="SimulatingShare">The share of those frames during which a simulation was running.</param>
/// <param name="SlowestFrameSeconds">The longest that the controls had to wait, at any time.</param>
/// <param name="ActionSeconds">From a lockdown until the outbreak played on under it.</param>
internal sealed record FrameRates(
    double FramesPerSecond,
    int WorstSecond,
    double SimulatingShare,
    double SlowestFrameSeconds,
    double ActionSeconds
);

/// <summary>
/// Plays a whole outbreak in a real window as fast as it can draw, while replicates are simulated without a break.
/// </summary>
internal static class FrameBenchmark
{
    /// <summary>More than can finish, so that the engine never rests.</summary>
    public const int BandRuns = 10_000_000;

    /// <summary>How long the outbreak takes to play, unless the user sets a speed.</summary>
    public const double PlaySeconds = 10;

    public static FrameRates Run(Window window, SessionCommands commands, CancellationToken interruption)
    {
        var (session, playhead) = (commands.Session, commands.Session.Playhead);
        using var live = new LiveWindow(window, commands);
        Window.WaitForRefresh(false);
        double slowest = 0;
        double TimeFrame()
        {
            interruption.ThrowIfCancellationRequested();
            long start = Stopwatch.GetTimestamp();
            live.DrawFrame();
            double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            slowest = Math.Max(slowest, seconds);
            return live.IsClosed ? throw new OperationCanceledException()
                : session.Failure is { } failure ? throw new RunFailedException(failure.Message, failure)
                : seconds;
        }

        // Frames drawn while waiting are left out of the rate, since nothing moves in them and they are cheap.
        void Await()
        {
            do
            {
                live.Rest();
                TimeFrame();
            } while (!session.IsUpToDate);
        }

        // The first frames compile the shaders and the code.
        playhead.IsPlaying = true;
        Await();
        playhead.GoTo(0);
        TimeFrame();
        (slowest, playhead.IsPlaying) = (0, true);
        var frames = new List<(double Seconds, bool WasSimulating)>();
        while (!playhead.IsAtEnd)
        {
            if (session.Awaited is not null)
            {
                Await();
            }

            frames.Add((TimeFrame(), session.IsSimulating));
        }

        playhead.GoTo(session.Scenario.Days / 3.0);
        Await();
        var acting = Stopwatch.StartNew();
        session.Act(Lever.Lockdown, commands.LockdownFactor);
        Await();
        return new(
            frames.Count / frames.Sum(frame => frame.Seconds),
            FewestInOneSecond(frames.ConvertAll(frame => frame.Seconds)),
            frames.Count(frame => frame.WasSimulating) / (double)frames.Count,
            slowest,
            acting.Elapsed.TotalSeconds
        );
    }

    internal static int FewestInOneSecond(List<double> frameSeconds)
    {
        int fewest = frameSeconds.Count;
        double span = 0;
        for (int first = 0, last = 0; last < frameSeconds.Count; last++)
        {
            for (span += frameSeconds[last]; span > 1 && first <= last; span -= frameSeconds[first++])
            {
                fewest = Math.Min(fewest, last - first);
            }
        }

        return fewest;
    }
}
