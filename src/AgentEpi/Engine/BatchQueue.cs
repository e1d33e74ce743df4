using System.Runtime.ExceptionServices;
using AgentEpi.Engine.Devices;

namespace AgentEpi.Engine;

/// <summary>Consecutive replicates that a worker has taken.</summary>
/// <param name="first">The place of the first.</param>
/// <param name="count">How many.</param>
/// <param name="holders">The worker's device, after any that had taken them before.</param>
internal sealed class Assignment(int first, int count, Device[] holders)
{
    public int First { get; } = first;

    public int Count => count;

    public Device[] Holders => holders;

    /// <summary>Those before this place are finished, or have been given to another device too.</summary>
    public int NextToRepeat { get; set; } = first;
}

/// <summary>
/// Hands out stretches of replicates to workers, and their results to one reader in order. Workers may get only so far
/// ahead of it, so memory does not grow with the ensemble.
/// </summary>
/// <remarks>
/// A worker that would have to wait for another device repeats that device's replicates instead, and the first result
/// counts. So a device that is slow, has hung or has failed holds nobody up, and none has to be told from the others.
/// </remarks>
internal sealed class BatchQueue(int end, bool mayRepeat)
{
    private readonly object gate = new();
    private readonly Dictionary<int, Replicate> finished = [];
    private readonly List<Assignment> running = [];
    private int nextToRun,
        nextToRead,
        largestBatch;
    private long mostAhead;
    private Exception? failure;

    /// <summary>Those that have not been read.</summary>
    public int Left => end - Volatile.Read(ref nextToRead);

    /// <summary>Makes room for one more worker.</summary>
    public void Widen(int slots)
    {
        lock (gate)
        {
            (mostAhead, largestBatch) = (mostAhead + (2L * slots), Math.Max(largestBatch, slots));
            Monitor.PulseAll(gate);
        }
    }

    /// <summary>The next replicates to run; null when all have been read or the queue has stopped.</summary>
    public Assignment? Take(Device device, int most)
    {
        lock (gate)
        {
            for (; failure is null && nextToRead < end; Monitor.Wait(gate))
            {
                if ((TakeNew(device, most) ?? TakeAgain(device, most)) is { } taken)
                {
                    running.Add(taken);

                    // Idle workers of other devices now have something that they may have to repeat.
                    Monitor.PulseAll(gate);
                    return taken;
                }
            }

            return null;
        }
    }

    /// <summary>Tells <paramref name="count"/> how many of them nobody had finished, before any can be read.</summary>
    public void Finish(Assignment assignment, Replicate[] replicates, Action<int> count)
    {
        lock (gate)
        {
            running.Remove(assignment);
            int firstToFinish = 0;
            for (int place = Math.Max(assignment.First, nextToRead); place < EndOf(assignment); place++)
            {
                firstToFinish += finished.TryAdd(place, replicates[place - assignment.First]) ? 1 : 0;
            }

            count(firstToFinish);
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
    public List<Replicate>? Read()
    {
        lock (gate)
        {
            for (var ready = new List<Replicate>(); nextToRead < end; Monitor.Wait(gate))
            {
                for (; ready.Count < largestBatch && finished.Remove(nextToRead, out var replicate); nextToRead++)
                {
                    ready.Add(replicate);
                }

                if (ready.Count > 0)
                {
                    Monitor.PulseAll(gate);
                    return ready;
                }

                if (failure is not null)
                {
                    ExceptionDispatchInfo.Throw(failure);
                }
            }

            return null;
        }
    }

    private static int EndOf(Assignment assignment) => assignment.First + assignment.Count;

    private bool IsFinished(int place) => place < nextToRead || finished.ContainsKey(place);

    private Assignment? TakeNew(Device device, int most)
    {
        if (nextToRun == end || nextToRun - nextToRead >= mostAhead)
        {
            return null;
        }

        var taken = new Assignment(nextToRun, Math.Min(most, end - nextToRun), [device]);
        nextToRun += taken.Count;
        return taken;
    }

    private Assignment? TakeAgain(Device device, int most)
    {
        // While results lie ready, it is the reader that everyone waits for.
        if (!mayRepeat || IsFinished(nextToRead))
        {
            return null;
        }

        foreach (var other in running.Where(other => !other.Holders.Contains(device)).OrderBy(other => other.First))
        {
            while (other.NextToRepeat < EndOf(other) && IsFinished(other.NextToRepeat))
            {
                other.NextToRepeat++;
            }

            if (Math.Min(most, EndOf(other) - other.NextToRepeat) is > 0 and int count)
            {
                other.NextToRepeat += count;
                return new(other.NextToRepeat - count, count, [.. other.Holders, device]);
            }
        }

        return null;
    }
}
