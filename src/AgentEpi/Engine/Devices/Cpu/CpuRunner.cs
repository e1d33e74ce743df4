using System.Runtime.ExceptionServices;
using AgentEpi.Engine.Compilation;
using AgentEpi.Engine.Steps;

namespace AgentEpi.Engine.Devices.Cpu;

/// <summary>
/// Runs batches on a team of threads, the caller's among them. After a failure it can only be disposed.
/// </summary>
internal sealed unsafe class CpuRunner<TSpecialisation>(CompiledScenario compiled, int slots, int threads)
    : IBatchRunner
    where TSpecialisation : struct, ISpecialisation
{
    private readonly CpuState state = new(compiled, new(0, slots, compiled.Model.Agents));
    private readonly ThreadTeam team = new(threads);
    private readonly CpuWorker<TSpecialisation>?[] workers = new CpuWorker<TSpecialisation>[threads];

    public int Slots => slots;

    public long Bytes => state.Bytes + team.Bytes + workers.Sum(worker => worker?.Bytes ?? 0);

    public BatchResult Run(Batch batch, Action<int> reachedDay, CancellationToken cancellation)
    {
        var triggers = compiled.Switched.Count > 0 ? new TriggerStates(compiled, batch.Slots) : null;
        int windowsPerDay = compiled.WindowsPerDay,
            nextDaysWindow = 0;
        void EndWindow(int window)
        {
            if (triggers is not null)
            {
                SetSwitches(triggers, window, batch.Slots);
            }

            if (window >= nextDaysWindow)
            {
                nextDaysWindow = ((window / windowsPerDay) + 1) * windowsPerDay;
                reachedDay(window / windowsPerDay);
            }
        }

        // Each worker is made on its own thread, whose memory is then apart from the others'.
        OnAllThreads(member =>
        {
            workers[member] ??= new(compiled, state, team, member, slots);
            state.Reset(member, threads);
        });
        OnAllThreads(member => workers[member]!.Run(batch, EndWindow, cancellation));

        int[] tallies = new int[compiled.TalliesPerSlot * batch.Slots];
        Array.ForEach(workers, worker => AddInto(tallies, worker!.Tallies.First(tallies.Length)));
        return new(
            tallies,
            Joined(worker => worker.Records),
            Joined(worker => worker.Events),
            workers.Sum(worker => worker!.Contacts)
        );
    }

    public void Dispose()
    {
        Array.ForEach(workers, worker => worker?.Dispose());
        team.Dispose();
        state.Dispose();
    }

    private static void AddInto(Span<int> sums, ReadOnlySpan<int> terms)
    {
        for (int index = 0; index < sums.Length; index++)
        {
            sums[index] += terms[index];
        }
    }

    private T[] Joined<T>(Func<CpuWorker<TSpecialisation>, NativeBuffer<T>> logOf)
        where T : unmanaged
    {
        var joined = GC.AllocateUninitializedArray<T>(workers.Sum(worker => logOf(worker!).Count));
        int filled = 0;
        foreach (var log in workers.Select(worker => logOf(worker!)))
        {
            log.First(log.Count).CopyTo(joined.AsSpan(filled));
            filled += log.Count;
        }

        return joined;
    }

    private void SetSwitches(TriggerStates triggers, int window, int slotsInUse)
    {
        int first = compiled.Model.GaugeIndex(window, slotsInUse, 0),
            end = compiled.Model.GaugeIndex(window + 1, slotsInUse, 0);
        var changes = workers[0]!.Gauges.First(end)[first..];
        for (int member = 1; member < threads; member++)
        {
            AddInto(changes, workers[member]!.Gauges.First(end)[first..]);
        }

        triggers.Update(window, changes);
        triggers.Switches.CopyTo(new Span<TriggerFactor>(state.Memory.Switches, triggers.Switches.Length));
    }

    private void OnAllThreads(Action<int> work)
    {
        Exception? firstFailure = null;
        void Work(int member)
        {
            try
            {
                work(member);
            }
            catch (Exception failure)
            {
                Interlocked.CompareExchange(ref firstFailure, failure, null);
                team.Abandon();
            }
        }

        var others = new List<Thread>();
        for (int member = 1; member < threads; member++)
        {
            others.Add(new(number => Work((int)number!)) { IsBackground = true });
            others[^1].Start(member);
        }

        Work(0);
        others.ForEach(thread => thread.Join());
        if (firstFailure is not null)
        {
            ExceptionDispatchInfo.Throw(firstFailure);
        }
    }
}
