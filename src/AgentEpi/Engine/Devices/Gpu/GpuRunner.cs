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

    private const int Counters = (int)WindowCounter.Count;

    private readonly CompiledModel model = compiled.Model;
    private readonly AcceleratorStream stream = device.Accelerator.DefaultStream;
    private readonly KernelConfig grid = device.Grid;
    private readonly int groups = device.Grid.GridDim.X;
    private readonly int itemsPerGroup = (int)
        Math.Min(int.MaxValue, (long)device.ItemsPerThread * device.Grid.GroupDim.X);
    private readonly int[] counters = new int[Worklists.PlaceOf(device.Grid.GridDim.X, default)];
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
                DownloadEvents(),
                ByGroup(GroupCounter.ContactsLow).Sum(low => (long)low)
                    + ByGroup(GroupCounter.ContactsHigh).Sum(high => (long)high << 31)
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
                int next = model.Has(Features.Policy) ? window + 1 : NextBusyWindow(window, schedule);
                window = controls is null || next == ArrivalSchedule.NoWindow ? next - 1 : window;
            }
        }

        return true;
    }

    private void Reset()
    {
        var views = buffers.Views;
        kernels.FillWords(stream, grid, views.Keys, Claim.Open);
        kernels.FillLongs(stream, grid, views.Sources, long.MaxValue);
        kernels.FillLongs(stream, grid, views.Tracings, long.MaxValue);
        views.Calendar.Words.MemSetToZero(stream);
        views.Immunities.MemSetToZero(stream);
        views.Confinements.MemSetToZero(stream);
        views.Doses.MemSetToZero(stream);
        views.Orders.MemSetToZero(stream);
        views.Tallies.MemSetToZero(stream);
        views.Gauges.MemSetToZero(stream);
        buffers.Lists.Counters.MemSetToZero(stream);
        buffers.Lists.WaitingRoom = buffers.Lists.Waiting.IntLength / groups;
        buffers.Lists.PendingRoom = buffers.Lists.Pending.IntLength / groups;
        buffers.Lists.EventRoom = views.Events.IntLength / groups;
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

            // Steps of the golden ratio spread any number of turns evenly.
            Turn = (int)(windowsRun * 0.6180339887 % 1 * groups),
            SliceLength = itemsPerGroup,
        };
        int cellsPerGroup = (batch.Cells / groups) + grid.GroupDim.X;
        var arrivals = schedule.Take(window);
        Arrive(launch, arrivals.Where(due => due.IsOfDoses));
        if (model.Has(Features.Orders))
        {
            InSlices(kernels.Respond, launch, lists.PendingRoom);
            Compact(window, ClaimCalendar.OrdersRow, WindowCounter.Ordered);
            InSlices(kernels.Obey, launch, cellsPerGroup);
        }

        Arrive(launch, arrivals.Where(due => !due.IsOfDoses));
        if (!model.LooksAhead)
        {
            InSlices(kernels.Resume, launch, lists.WaitingRoom);
        }

        Compact(window, ClaimCalendar.RowOf(window), WindowCounter.Due);
        InSlices(kernels.TakeUp, launch, cellsPerGroup);
    }

    /// <summary>Only the device knows how long a list is, so there are slices for the longest that it can be.</summary>
    private void InSlices(Action<AcceleratorStream, KernelConfig, StepArguments> kernel, StepArguments launch, int most)
    {
        for (int slice = 0, last = (most - 1) / itemsPerGroup; slice <= last; slice++)
        {
            kernel(stream, grid, launch with { SliceStart = slice * itemsPerGroup, SlicesLeft = last - slice });
        }
    }

    private void Compact(int window, int row, WindowCounter counter) =>
        kernels.Compact(
            stream,
            grid,
            new()
            {
                Keys = buffers.Views.Keys,
                Counter = buffers.Lists.Counters.SubView(buffers.Lists.FirstCounter + (int)counter, 1),
                Due = buffers.Lists.Due,
                Calendar = buffers.Views.Calendar,
                Row = row,
                WindowBits = model.WindowBits,
                LastKey = Claim.LastKeyAt(model.EndOf(window)),
                KeyAfterTakeUp = model.KeyAfterTakeUp,
                IndexWordsPerGroup = (buffers.Views.Calendar.IndexWords + grid.Size - 1) / grid.Size * grid.GroupDim.X,
            }
        );

    private void Arrive(StepArguments launch, IEnumerable<DueArrival> arrivals)
    {
        foreach (var (arrival, first, end, firstSlot, count) in arrivals)
        {
            long most = Math.Max(1, Math.Min(1 << 26, (long)groups * itemsPerGroup) / count);
            for (long start = first; start < end; start += most)
            {
                kernels.Arrive(
                    stream,
                    grid,
                    launch with
                    {
                        SliceLength = int.MaxValue,
                    },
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

    private IEnumerable<int> ByGroup(GroupCounter counter) =>
        Enumerable.Range(0, groups).Select(group => counters[Worklists.PlaceOf(group, counter)]);

    private bool HasOverflowed()
    {
        long Needed(GroupCounter length) => (long)groups * ByGroup(length).Max();
        long waiting = Needed(GroupCounter.MostWaiting),
            pending = Needed(GroupCounter.MostPending);
        int logged = model.Has(Features.Tree) ? checked(Latest(WindowCounter.Logged) + Latest(WindowCounter.Due)) : 0;
        return buffers.MakeRoom(ref buffers.Lists.Waiting, waiting)
            | buffers.MakeRoom(ref buffers.Lists.WaitingBefore, waiting)
            | buffers.MakeRoom(ref buffers.Lists.Pending, pending)
            | buffers.MakeRoom(ref buffers.Lists.PendingBefore, pending)
            | buffers.MakeRoom(ref buffers.Views.Events, Needed(GroupCounter.Events))
            | buffers.MakeRoom(ref buffers.Views.Log, logged);
    }

    private int NextBusyWindow(int window, ArrivalSchedule schedule)
    {
        if (
            Latest(WindowCounter.Due) > 0
            || ByGroup(GroupCounter.WaitingBefore).Concat(ByGroup(GroupCounter.PendingBefore)).Any(count => count > 0)
        )
        {
            return window + 1;
        }

        kernels.FindLowestKeys(stream, grid, buffers.Views.Keys, buffers.LowestKeys);
        int lowestKey = Download(buffers.LowestKeys, groups).Min();
        return Math.Min(
            schedule.NextWindow,
            lowestKey == Claim.Open ? ArrivalSchedule.NoWindow : model.WindowOf(new Claim(0, lowestKey).Tick)
        );
    }

    private CaseEvent[] DownloadEvents()
    {
        IEnumerable<CaseEvent> PartOf(int count, int group) =>
            count == 0 ? [] : Download(buffers.Views.Events.SubView(group * buffers.Lists.EventRoom, count), count);
        return [.. ByGroup(GroupCounter.Events).SelectMany(PartOf)];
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
