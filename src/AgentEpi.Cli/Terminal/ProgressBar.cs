using System.Diagnostics;

namespace AgentEpi.Cli.Terminal;

/// <summary>
/// A bar on standard error. Where that is no terminal, as in a job's log, it is a plain line now and then.
/// </summary>
/// <remarks>Not Spectre.Console's, whose start would be added to every run, even one too short for a bar.</remarks>
internal sealed class ProgressBar(string label, bool isShown) : IDisposable
{
    private const int Cells = 28;

    private static readonly bool IsRedrawn =
        ClientChannel.IsOpen || (!Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb");

    private readonly Stopwatch clock = new();
    private readonly Lock gate = new();
    private double nextSeconds = IsRedrawn ? 0.2 : 10;
    private double firstShare;

    /// <summary>Takes the share done. It is cheap, and safe to call from any thread.</summary>
    public void Report(double share)
    {
        if (!isShown || (clock.IsRunning && clock.Elapsed.TotalSeconds < nextSeconds))
        {
            return;
        }

        lock (gate)
        {
            // A resumed run starts part of the way along, and that part says nothing of its pace.
            firstShare = clock.IsRunning ? firstShare : share;
            clock.Start();
            double seconds = clock.Elapsed.TotalSeconds,
                gained = share - firstShare;
            if (seconds < nextSeconds)
            {
                return;
            }

            nextSeconds = seconds + (IsRedrawn ? 0.1 : Math.Min(seconds, 600));
            string left =
                gained > 0 && seconds > 1
                    ? $", {ReadableNumbers.Duration(Math.Ceiling(seconds * (1 - share) / gained))} left"
                    : "";
            int full = (int)(Math.Clamp(share, 0, 1) * Cells);
            string cells = new string('#', full).PadRight(Cells, '.');
            string bar = $"{label} [{cells}] {(int)(100 * share)}%{left}";
            if (ClientChannel.IsOpen)
            {
                ClientChannel.Send("progress", bar, share);
            }
            else if (IsRedrawn)
            {
                Messages.Transient(bar);
            }
            else
            {
                Messages.Note($"{label}: {(int)(100 * share)}%{left}");
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            nextSeconds = double.PositiveInfinity;
            Messages.Transient("");
        }
    }
}
