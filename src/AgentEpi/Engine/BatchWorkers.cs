namespace AgentEpi.Engine;

/// <summary>Runs a stretch of replicates, and takes at most <paramref name="Slots"/> at a time.</summary>
internal sealed record BatchWorker(int Slots, Func<int, int, CancellationToken, Replicate[]> Run);

/// <summary>Keeps workers busy, each on a thread of its own, and hands their replicates over in order.</summary>
internal static class BatchWorkers
{
    /// <summary>Adds to <paramref name="seconds"/> those of the busiest worker, without its waits.</summary>
    public static void Run(
        IReadOnlyList<BatchWorker> workers,
        int count,
        Action<Replicate> deliver,
        ref double seconds,
        CancellationToken cancellation
    )
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var queue = new BatchQueue(count, mostAhead: 2 * workers.Sum(worker => worker.Slots));
        double[] busySeconds = new double[workers.Count];
        var threads = workers
            .Select(
                (worker, index) =>
                    new Thread(() => busySeconds[index] = Work(worker, queue, stop.Token)) { IsBackground = true }
            )
            .ToList();
        threads.ForEach(thread => thread.Start());
        try
        {
            while (queue.Read() is { } replicates)
            {
                Array.ForEach(replicates, deliver);
            }
        }
        finally
        {
            stop.Cancel();
            queue.Stop(new OperationCanceledException());
            threads.ForEach(thread => thread.Join());
            seconds += busySeconds.DefaultIfEmpty().Max();
        }
    }

    private static double Work(BatchWorker worker, BatchQueue queue, CancellationToken cancellation)
    {
        double busySeconds = 0;
        try
        {
            while (queue.Take(worker.Slots) is (int first, > 0 and int count))
            {
                double start = WorkClock.Seconds;
                var replicates = worker.Run(first, count, cancellation);
                busySeconds += WorkClock.Seconds - start;
                queue.Finish(first, replicates);
            }
        }
        catch (Exception failure)
        {
            queue.Stop(failure);
        }

        return busySeconds;
    }
}
