using System.Runtime.InteropServices;

namespace AgentEpi.Cli;

/// <summary>Turns Ctrl-C and SIGTERM into a cancellation, for commands that have work to put away first.</summary>
internal static class Interruption
{
    /// <summary>SIGXFSZ, on Linux and macOS.</summary>
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    private static readonly CancellationTokenSource Source = new();
    private static readonly List<PosixSignalRegistration> Registrations = [];
    private static volatile bool isWatched;

    /// <summary>Whoever takes this must watch it: the first signal no longer ends the process, only a second.</summary>
    public static CancellationToken Token
    {
        get
        {
            isWatched = true;
            return Source.Token;
        }
    }

    public static void Listen()
    {
        Registrations.Add(PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal));
        Registrations.Add(PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal));
        if (!OperatingSystem.IsWindows())
        {
            // It would end the process without a word. Ignored, it leaves the write to fail and say why.
            Registrations.Add(PosixSignalRegistration.Create(FileTooLarge, context => context.Cancel = true));
        }
    }

    /// <summary>Does what a signal does.</summary>
    public static void Request()
    {
        if (!isWatched || Source.IsCancellationRequested)
        {
            Environment.Exit(ExitCode.Interrupted);
        }

        Source.Cancel();
    }

    private static void OnSignal(PosixSignalContext context)
    {
        context.Cancel = true;
        Request();
    }
}
