using System.Runtime.ExceptionServices;

namespace AgentEpi.Engine;

/// <summary>
/// Hands out stretches of replicates to runners, and their results to one reader in order. Runners wait when they are
/// too far ahead of it, so memory does not grow with the ensemble.
/// </summary>
internal sealed class BatchQueue(int end, int mostAhead)
{
    private readonly object gate = new();
    private readonly Dictionary<int, Replicate[]> finished = [];
    private int nextToRun,
        nextToRead;
    private Exception? failure;

    /// <summary>The next replicates to run; none when all are taken or the queue has stopped.</summary>
    public (int First, int Count) Take(int most)
    {
        lock (gate)
        {
            while (failure is null && nextToRun < end && nextToRun - nextToRead >= mostAhead)
            {
                Monitor.Wait(gate);
            }

            int taken = failure is null ? Math.Min(most, end - nextToRun) : 0;
            nextToRun += taken;
            return (nextToRun - taken, taken);
        }
    }

    public void Finish(int firstTaken, Replicate[] replicates)
    {
        lock (gate)
        {
            finished[firstTaken] = replicates;
            Monitor.PulseAll(gate);
        }
    }

    public void Stop(Exception cause)
    {
        lock (gate)
        {
            failure ??= cause;
            Monitor.PulseAll(gate);
        }
    }

    /// <summary>
    /// The next results in order; null after the last. What was finished before a failure is still read.
    /// </summary>
    public Replicate[]? Read()
    {
        lock (gate)
        {
            for (; nextToRead < end; Monitor.Wait(gate))
            {
                if (finished.Remove(nextToRead, out var replicates))
                {
                    nextToRead += replicates.Length;
                    Monitor.PulseAll(gate);
                    return replicates;
                }

                if (failure is not null)
                {
                    ExceptionDispatchInfo.Throw(failure);
                }
            }

            return null;
        }
    }
}
