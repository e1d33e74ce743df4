using AgentEpi.Engine.Devices;

namespace AgentEpi.Engine;

/// <summary>One thread's way to run stretches of replicates on a device.</summary>
internal interface IBatchWorker : IDisposable
{
    /// <summary>The most replicates that it takes at a time.</summary>
    int Slots { get; }

    /// <summary>The memory that it holds, on the device.</summary>
    long Bytes { get; }

    /// <summary>Runs some of the run's places, and tells <paramref name="reached"/> the share of them done.</summary>
    (Replicate[] Replicates, long Events) Run(
        int first,
        int count,
        Action<double> reached,
        CancellationToken cancellation
    );
}

/// <summary>
/// One run: keeps workers busy, each on a thread of its own, and hands their replicates over in order. Others may help
/// while it lasts, and it never waits for those.
/// </summary>
internal sealed class BatchWorkers(int count, bool mayRepeat, Action<double>? progress) : IDisposable
{
    /// <summary>Progress is counted in these parts of a replicate, so that the parts add up exactly.</summary>
    private const long Steps = 1 << 20;

    /// <summary>A helper's pace is unknown, so its first batch is this many times smaller than it could be.</summary>
    private const int FirstBatchDivisor = 8;

    private readonly BatchQueue queue = new(count, mayRepeat);
    private readonly CancellationTokenSource stop = new();
    private readonly List<(Device Device, IBatchWorker Worker)> own = [];
    private long stepsDone,
        events;

    /// <summary>Cancelled when the run is over, for whatever reason. Helpers may ask long after that.</summary>
    public CancellationToken Ended { get; private set; }

    public int ReplicatesLeft => queue.Left;

    /// <summary>Where two devices each finished part of a batch, it is shared out by their replicates.</summary>
    public long Events => Interlocked.Read(ref events);

    /// <summary>Those of the busiest of its own workers, without its waits.</summary>
    public double Seconds { get; private set; }

    public long Bytes => own.Sum(each => each.Worker.Bytes);

    public int Slots => own.Sum(each => each.Worker.Slots);

    /// <summary>Takes a worker that the run depends on, and will dispose of.</summary>
    public void Add(Device device, IBatchWorker worker)
    {
        own.Add((device, worker));
        queue.Widen(worker.Slots);
    }

    public void Run(Action<Replicate> deliver, CancellationToken cancellation)
    {
        Ended = stop.Token;
        using var link = cancellation.Register(stop.Cancel);
        double[] busySeconds = new double[own.Count];
        var threads = own.Select(
                (each, index) =>
                    new Thread(() => busySeconds[index] = WorkOrStopAll(each.Device, each.Worker))
                    {
                        IsBackground = true,
                    }
            )
            .ToList();
        threads.ForEach(thread => thread.Start());
        try
        {
            while (queue.Read() is { } replicates)
            {
                replicates.ForEach(deliver);
            }
        }
        finally
        {
            stop.Cancel();
            queue.Stop(new OperationCanceledException());
            threads.ForEach(thread => thread.Join());
            Seconds = busySeconds.DefaultIfEmpty().Max();
        }

        // The last replicates may have been repeats, which tell of no progress.
        progress?.Invoke(1);
    }

    /// <summary>Works on the calling thread until the run is over. What it throws is the caller's alone.</summary>
    /// <param name="device">The worker's.</param>
    /// <param name="worker">The caller keeps it.</param>
    /// <param name="contributed">Hears whenever it was the first to finish a replicate.</param>
    public void Help(Device device, IBatchWorker worker, Action contributed)
    {
        queue.Widen(worker.Slots);
        Work(device, worker, Math.Max(1, worker.Slots / FirstBatchDivisor), contributed);
    }

    public void Dispose()
    {
        stop.Dispose();
        own.ForEach(each => each.Worker.Dispose());
    }

    private double WorkOrStopAll(Device device, IBatchWorker worker)
    {
        try
        {
            return Work(device, worker, worker.Slots, contributed: null);
        }
        catch (Exception failure)
        {
            queue.Stop(failure);
            return 0;
        }
    }

    private double Work(Device device, IBatchWorker worker, int batchSize, Action? contributed)
    {
        double busySeconds = 0;
        while (queue.Take(device, batchSize) is { } taken)
        {
            long stepsTold = 0;
            void Tell(long steps)
            {
                long done = Interlocked.Add(ref stepsDone, steps - Interlocked.Exchange(ref stepsTold, steps));
                if (!Ended.IsCancellationRequested)
                {
                    progress?.Invoke(Math.Min(1, done / ((double)count * Steps)));
                }
            }

            long stepsInAll = taken.Holders.Length == 1 ? taken.Count * Steps : 0;
            double start = WorkClock.Seconds;
            try
            {
                var (replicates, counted) = worker.Run(
                    taken.First,
                    taken.Count,
                    share => Tell((long)(share * stepsInAll)),
                    Ended
                );
                Tell(stepsInAll);
                queue.Finish(taken, replicates, firstToFinish =>
                {
                    Interlocked.Add(ref stepsDone, (firstToFinish * Steps) - stepsTold);
                    Interlocked.Add(ref events, (long)((Int128)counted * firstToFinish / taken.Count));

                    // A device that others overtake had taken more than it can do in their time.
                    batchSize = (int)
                        Math.Clamp(firstToFinish == taken.Count ? 2L * batchSize : batchSize / 2, 1, worker.Slots);
                    (firstToFinish > 0 ? contributed : null)?.Invoke();
                });
            }
            catch (OperationCanceledException) when (queue.Left == 0)
            {
                // Another device finished these first.
            }

            busySeconds += WorkClock.Seconds - start;
        }

        return busySeconds;
    }
}
