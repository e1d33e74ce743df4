namespace AgentEpi.Viewer.Playback;

/// <summary>
/// Runs one job at a time off the window's thread. A new job cancels those before it, so none pile up.
/// </summary>
internal sealed class LatestJob : IDisposable
{
    private CancellationTokenSource cancellation = new();
    private Task task = Task.CompletedTask;

    public bool IsBusy => !task.IsCompleted;

    /// <summary>What stopped the latest job, if anything did.</summary>
    public Exception? Failure => task.Exception?.InnerException;

    public void Start(Action<CancellationToken> job)
    {
        cancellation.Cancel();
        cancellation = new();
        var token = cancellation.Token;
        const TaskContinuationOptions OwnThreadInTurn =
            TaskContinuationOptions.LongRunning | TaskContinuationOptions.LazyCancellation;
        task = task.ContinueWith(_ => job(token), token, OwnThreadInTurn, TaskScheduler.Default);
    }

    public void Wait(CancellationToken interruption) => Task.WaitAny([task], interruption);

    /// <summary>Gives a device a moment to stop. Work that cannot be cancelled ends with the process.</summary>
    public void Dispose()
    {
        cancellation.Cancel();
        Task.WaitAny([task], TimeSpan.FromSeconds(2));
    }
}
