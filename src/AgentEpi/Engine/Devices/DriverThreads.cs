using System.Runtime.InteropServices;

namespace AgentEpi.Engine.Devices;

/// <summary>
/// Threads that may be inside a driver, and may never come out. A driver's own clean-up at the end of the process can
/// hang or crash while one is, which would spoil the exit code of a run that went well.
/// </summary>
internal static class DriverThreads
{
    private static readonly TimeSpan WaitAtExit = TimeSpan.FromSeconds(5);

    private static bool hasStarted;
    private static int busy;

    /// <summary>Whether the process is the tool's own, which may then end without the drivers' clean-up.</summary>
    public static bool OwnsProcess { get; set; }

    /// <summary>Whatever the work throws is dropped, so it has to report its own failures.</summary>
    public static void Start(Action work)
    {
        if (!Interlocked.Exchange(ref hasStarted, true))
        {
            AppDomain.CurrentDomain.ProcessExit += (_, _) => Leave();
        }

        Interlocked.Increment(ref busy);
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            .ContinueWith(
                ended => (ended.Exception, Interlocked.Decrement(ref busy)),
                CancellationToken.None,
                TaskContinuationOptions.ExecuteSynchronously,
                TaskScheduler.Default
            );
    }

    /// <summary>Ends the process without running any library's clean-up.</summary>
    public static unsafe void ExitAtOnce(int exitCode)
    {
        Console.Out.Flush();
        Console.Error.Flush();
        if (OperatingSystem.IsWindows())
        {
            const nint ThisProcess = -1;
            nint terminate = NativeLibrary.GetExport(NativeLibrary.Load("kernel32.dll"), "TerminateProcess");
            _ = ((delegate* unmanaged<nint, int, int>)terminate)(ThisProcess, exitCode);
        }
        else if (NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "_exit", out nint exit))
        {
            ((delegate* unmanaged<int, void>)exit)(exitCode);
        }
    }

    private static void Leave()
    {
        if (OwnsProcess)
        {
            ExitAtOnce(Environment.ExitCode);
        }

        SpinWait.SpinUntil(() => Volatile.Read(ref busy) == 0, WaitAtExit);
    }
}
