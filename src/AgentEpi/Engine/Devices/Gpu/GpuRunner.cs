using AgentEpi.Engine.Compilation;
using AgentEpi.Engine.Steps;
using ILGPU;
using ILGPU.Runtime;

namespace AgentEpi.Engine.Devices.Gpu;

/// <summary>
/// Queues a batch's windows on an accelerator: two launches each, and more where contacts or events wait.
/// </summary>
internal sealed class GpuRunner(
    GpuDevice device,
    CompiledScenario compiled,
    KernelSet kernels,
    GpuBuffers buffers,
    int slots,
    bool isMixed
) : IBatchRunner
{
    /// <summary>Windows between two reads of the counters, which tell whether to skip ahead or stop.</summary>
    public const int WindowsPerCheck = 32;

    private const int MostArrivalsPerLaunch = 1 << 26,
        Counters = (int)WindowCounter.Count;

    private readonly CompiledModel model = compiled.Model;
    private readonly AcceleratorStream stream = device.Accelerator.DefaultStream;
    private readonly KernelConfig grid = device.Grid;
    private readonly int[] counters = new int[Worklists.EventCounter + 1];
    private int windowsRun;

    public int Slots => slots;

    public long Bytes => buffers.Bytes;

    public BatchResult Run(BatchPlan plan, Action<int> reachedDay, CancellationToken cancellation) =>
        device.Use(() =>
        {
            if (isMixed)
            {
                GpuScenarios.Upload(plan, buffers);
            }

            while (!TryRun(plan, reachedDay, cancellation))
            {
                // A list was too short and has been enlarged. The second try gives the bits that the first would have.
            }

            int logged = model.Has(Features.Tree) ? Latest(WindowCounter.Logged) + Latest(WindowCounter.Due) : 0;
            return new BatchResult(
                Download(buffers.Views.Tallies, (int)compiled.TalliesPerSlot * plan.Batch.Slots),
                Download(buffers.Views.Log, logged),
                Download(buffers.Views.Events, counters[Worklists.EventCounter]),
                Download(buffers.Lists.Contacts, grid.GridDim.X).Sum()
            );
        });

    public void Dispose() =>
        device.Use(() =>
        {
            stream.Synchronize();
            buffers.Dispose();
            return true;
        });

    private bool TryRun(BatchPlan plan, Action<int> reachedDay, CancellationToken cancellation)
    {
        Reset();
        var schedule = new ArrivalSchedule(plan);
        var controls = model.Has(Features.Switches) ? new HostControls(plan) : null;
        for (int window = 0; window <= model.LastWindow; window++)
        {
            QueueWindow(plan.Batch, window, schedule);
            if (controls is not null)
            {
                controls.EndWindow(
                    window,
                    gauges: (first, count) => Download(buffers.Views.Gauges.SubView(first, count), count),
                    tallies: (first, count) => Download(buffers.Views.Tallies.SubView(first, count), count)
                );
                buffers.Views.Switches.SubView(0, controls.Switches.Length).CopyFromCPU(stream, controls.Switches);
            }

            // A policy must never see the counts of a batch that has lost some of a list.
            if (windowsRun % WindowsPerCheck == 0 || model.Has(Features.Policy) || window == model.LastWindow)
            {
                cancellation.ThrowIfCancellationRequested();
                buffers.Lists.Counters.CopyToCPU(stream, counters);
                reachedDay(window / compiled.WindowsPerDay);
                if (HasOverflowed())
                {
                    return false;
                }

                // Switches follow the beds even while nobody is infectious, so with them no window is skipped.
                int next = NextBusyWindow(window, schedule);
                window =
                    controls is null || (next == ArrivalSchedule.NoWindow && !model.Has(Features.Policy))
                        ? next - 1
                        : window;
            }
        }

        return true;
    }

    private void Reset()
    {
        var views = buffers.Views;
        kernels.FillWords(stream, grid, views.Keys, Claim.Open);
        kernels.FillWords(stream, grid, views.LowestKeys, Claim.Open);
        kernels.FillLongs(stream, grid, views.Sources, long.MaxValue);
        kernels.FillLongs(stream, grid, views.Tracings, long.MaxValue);
        views.Immunities.MemSetToZero(stream);
        views.Confinements.MemSetToZero(stream);
        views.Doses.MemSetToZero(stream);
        views.Orders.MemSetToZero(stream);
        views.Tallies.MemSetToZero(stream);
        views.Gauges.MemSetToZero(stream);
        buffers.Lists.Contacts.MemSetToZero(stream);
        buffers.Lists.Counters.MemSetToZero(stream);
        windowsRun = 0;
    }

    private void QueueWindow(Batch batch, int window, ArrivalSchedule schedule)
    {
        ref var lists = ref buffers.Lists;
        (lists.Waiting, lists.WaitingBefore) = (lists.WaitingBefore, lists.Waiting);
        (lists.Pending, lists.PendingBefore) = (lists.PendingBefore, lists.Pending);
        lists.FirstCounter = ++windowsRun % 2 * Counters;
        var launch = new StepArguments
        {
            Model = model,
            Batch = batch,
            Views = buffers.Views,
            Lists = lists,
            Window = window,
        };
        var arrivals = schedule.Take(window);
        Arrive(launch, arrivals.Where(due => due.IsOfDoses));
        if (model.Has(Features.Orders))
        {
            kernels.Respond(stream, grid, launch);
            kernels.Obey(stream, grid, launch);
        }

        Arrive(launch, arrivals.Where(due => !due.IsOfDoses));
        if (!model.LooksAhead)
        {
            kernels.Resume(stream, grid, launch);
        }

        int blocks = GpuBuffers.BlocksOf(batch);
        kernels.Compact(
            stream,
            grid,
            new()
            {
                Keys = launch.Views.Keys,
                LowestKeys = launch.Views.LowestKeys,
                DueMasks = buffers.DueMasks,
                Counters = lists.Counters.SubView(lists.FirstCounter, Counters),
                Due = lists.Due,
                Blocks = blocks,
                BlocksPerThread = (int)((blocks + grid.Size - 1) / grid.Size),
                LastKey = Claim.LastKeyAt(model.EndOf(window)),
                KeyAfterTakeUp = model.KeyAfterTakeUp,
            }
        );
        kernels.TakeUp(stream, grid, launch);
    }

    private void Arrive(StepArguments launch, IEnumerable<DueArrival> arrivals)
    {
        foreach (var (arrival, first, end, firstSlot, count) in arrivals)
        {
            for (long start = first, most = 1 + (MostArrivalsPerLaunch / count); start < end; start += most)
            {
                kernels.Arrive(
                    stream,
                    grid,
                    launch,
                    new()
                    {
                        Arrival = arrival,
                        First = start,
                        Count = (int)Math.Min(most, end - start),
                        FirstSlot = firstSlot,
                        Slots = count,
                    }
                );
            }
        }
    }

    private int Latest(WindowCounter counter) => counters[(windowsRun % 2 * Counters) + (int)counter];

    private bool HasOverflowed()
    {
        int Most(WindowCounter now, WindowCounter most) =>
            Math.Max(Latest(now), Math.Max(counters[(int)most], counters[Counters + (int)most]));

        int waiting = Most(WindowCounter.Waiting, WindowCounter.MostWaiting),
            pending = Most(WindowCounter.Pending, WindowCounter.MostPending);
        int logged = model.Has(Features.Tree) ? checked(Latest(WindowCounter.Logged) + Latest(WindowCounter.Due)) : 0;
        return buffers.MakeRoom(ref buffers.Lists.Waiting, waiting)
            | buffers.MakeRoom(ref buffers.Lists.WaitingBefore, waiting)
            | buffers.MakeRoom(ref buffers.Lists.Pending, pending)
            | buffers.MakeRoom(ref buffers.Lists.PendingBefore, pending)
            | buffers.MakeRoom(ref buffers.Views.Events, counters[Worklists.EventCounter])
            | buffers.MakeRoom(ref buffers.Views.Log, logged);
    }

    private int NextBusyWindow(int window, ArrivalSchedule schedule)
    {
        // Those taken up in this window have made claims since the lowest key was found.
        if (Latest(WindowCounter.Due) > 0 || Latest(WindowCounter.Waiting) > 0 || Latest(WindowCounter.Pending) > 0)
        {
            return window + 1;
        }

        int lowestKey = Latest(WindowCounter.LowestKey);
        return Math.Min(
            schedule.NextWindow,
            lowestKey == Claim.Open ? ArrivalSchedule.NoWindow : model.WindowOf(new Claim(0, lowestKey).Tick)
        );
    }

    private T[] Download<T>(ArrayView<T> view, int count)
        where T : unmanaged
    {
        var items = new T[count];
        if (count > 0)
        {
            view.SubView(0, count).CopyToCPU(stream, items);
        }

        return items;
    }
}
