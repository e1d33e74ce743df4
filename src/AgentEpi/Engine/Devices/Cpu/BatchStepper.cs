using System.Runtime.CompilerServices;
using AgentEpi.Engine.Steps;

namespace AgentEpi.Engine.Devices.Cpu;

/// <summary>
/// Calls the step for one thread, a few hundred agents at a time. Each loop does one kind of thing, with its random
/// blocks made in vectors beforehand, and keeps or drops an item by arithmetic: a branch on a random draw would be
/// mispredicted half the time.
/// </summary>
internal sealed unsafe partial class BatchStepper<TSpecialisation>(CompiledModel model, int slots) : IDisposable
    where TSpecialisation : struct, ISpecialisation
{
    /// <summary>Small enough for the working set to stay in the first-level cache.</summary>
    public const int Size = WindowCalendar<int>.PageSize;

    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    private readonly NativeBuffer<RandomBlock> blocks = new(Size + VectorPhilox.Overrun);
    private readonly NativeBuffer<Case> cases = new(Size);
    private readonly NativeBuffer<ContactCursor> cursors = new(Size);
    private readonly NativeBuffer<Turn> turns = new(Size),
        parkedTurns = new(Size);
    private readonly NativeBuffer<int> kept = new(Size);
    private readonly NativeBuffer<Claim> due = new(Size);

    // Cells under the window of a claim on them. One that a lower claim has overtaken is passed over when it comes up.
    private readonly WindowCalendar<int> claimed = new(model.LastWindow + 1);
    private readonly WindowCalendar<ContactCursor> waiting = new(model.LooksAhead ? 0 : model.LastWindow + 1);

    private readonly Step<CpuMemory, TSpecialisation>[] stepsBySlot = new Step<CpuMemory, TSpecialisation>[
        IsMixed ? slots : 0
    ];

    // In a mixed batch it is that of some slot, and serves for what they all have in common.
    private Step<CpuMemory, TSpecialisation> common;

    /// <summary>Where new claims go. The caller empties it.</summary>
    public ClaimBuffer Outbox { get; } = new();

    public bool IsIdle => claimed.IsEmpty && waiting.IsEmpty;

    public long Contacts { get; set; }

    public long Bytes => claimed.Bytes + waiting.Bytes + due.Bytes + Outbox.Bytes;

    private static bool IsMixed
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => default(TSpecialisation).IsMixed;
    }

    public void SetStep(BatchPart part, Step<CpuMemory, TSpecialisation> step)
    {
        common = step;
        if (IsMixed)
        {
            Array.Fill(stepsBySlot, step, part.FirstSlot, part.Slots);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Step<CpuMemory, TSpecialisation> StepOf(int cell) =>
        ref IsMixed ? ref stepsBySlot[common.Batch.SlotOf(cell)] : ref common;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstBusyWindow(int from, int until) => claimed.FirstInUse(from, waiting.FirstInUse(from, until));

    [MethodImpl(Hot)]
    public void Arrive(in DueArrival arrivals)
    {
        var arrival = arrivals.Arrival;
        for (int slot = arrivals.FirstSlot; slot < arrivals.FirstSlot + arrivals.Slots; slot++)
        {
            for (long index = arrivals.First; index < arrivals.End; index++)
            {
                if (StepOf(common.Batch.Cell(slot, 0)).Arrive(arrival, slot, index, out var claim, out var details))
                {
                    Outbox.Claims.Add(claim);
                    if (common.Has(Features.ClaimDetails))
                    {
                        Outbox.Details.Add(details);
                    }
                }
            }
        }
    }

    /// <summary>Takes up a batch of the claims that fall in the window. False when none was left.</summary>
    [MethodImpl(Hot)]
    public bool TakeUpClaims(int window)
    {
        int count = CollectDue(window);
        if (count < 0)
        {
            return false;
        }

        MakeAllContacts(TakeUp(count), common.Model.EndOf(window));
        return true;
    }

    /// <summary>Takes up cases of a known past, and makes only those of their contacts that come after it.</summary>
    [MethodImpl(Hot)]
    public void Recall(ReadOnlySpan<CaseRecord> records, int lastKnownTick)
    {
        var features = common.Model.Features;
        for (; !records.IsEmpty; records = records[Math.Min(Size, records.Length)..])
        {
            int count = Math.Min(Size, records.Length);
            for (int index = 0; index < count; index++)
            {
                due.Items[index] = new(records[index].Agent, records[index].Tick, records[index].Kind);
                common.Memory.Keys[records[index].Agent] = common.Model.KeyAfterTakeUp;
            }

            common.Model.Features &= ~Features.Tree;
            int caseCount = TakeUp(count),
                infectious = 0;
            common.Model.Features = features;
            for (int index = 0; index < caseCount; index++)
            {
                ref var infection = ref cases.Items[index];
                if (
                    infection.EndInstant > Clock.InstantOf(lastKnownTick)
                    || infection.FirstContactTick > lastKnownTick
                    || common.HasMoreInfectiousStages(ref infection)
                )
                {
                    cases.Items[infectious++] = infection;
                }
            }

            int first = Outbox.Claims.Count;
            MakeAllContacts(infectious, lastKnownTick);
            Outbox.KeepThoseAfter(lastKnownTick, first);
        }
    }

    [MethodImpl(Hot)]
    public void Deliver(ClaimBuffer box)
    {
        var claims = box.Claims.Items;
        var contenders = kept.Items;
        var keys = common.Memory.Keys;
        for (int first = 0, total = box.Claims.Count; first < total; first += Size)
        {
            // Most claims are on agents already claimed. Dropping those first leaves a branch that predicts.
            int count = 0;
            for (int index = first, end = Math.Min(total, first + Size); index < end; index++)
            {
                CpuCache.Prefetch(keys + (uint)claims[index + NativeBuffer<Claim>.Slack].Cell);
                contenders[count] = index;
                count += claims[index].Key <= keys[(uint)claims[index].Cell] ? 1 : 0;
            }

            for (int index = 0; index < count; index++)
            {
                var claim = claims[contenders[index]];
                common.Deliver(
                    claim,
                    common.Has(Features.ClaimDetails) ? box.Details.Items[contenders[index]] : default
                );
                if (keys[(uint)claim.Cell] == claim.Key)
                {
                    claimed.Add(common.Model.WindowOf(claim.Tick), claim.Cell);
                }
            }
        }
    }

    public void Dispose() =>
        Array.ForEach<IDisposable>(
            [blocks, cases, cursors, turns, parkedTurns, kept, due, claimed, waiting, Outbox],
            buffer => buffer.Dispose()
        );

    /// <summary>Returns how many of a page's cells are still due, or −1 if there was no page.</summary>
    [MethodImpl(Hot)]
    private int CollectDue(int window)
    {
        var page = claimed.TakePage(window);
        var keys = common.Memory.Keys;
        var claims = due.Items;
        foreach (int cell in page)
        {
            CpuCache.Prefetch(keys + (uint)cell);
        }

        int count = 0,
            lastKey = Claim.LastKeyAt(common.Model.EndOf(window)),
            keyAfter = common.Model.KeyAfterTakeUp;
        foreach (int cell in page)
        {
            // A cell that is not due has been taken up already, so it has this key as it is.
            claims[count] = new(cell, keys[(uint)cell]);
            count += Claim.IsDue(keys[(uint)cell], lastKey) ? 1 : 0;
            keys[(uint)cell] = keyAfter;
            if (common.Has(Features.Structure))
            {
                var record =
                    common.Memory.RecordWords + ((long)common.Batch.AgentOf(cell) * common.Model.WordsPerAgent);
                CpuCache.Prefetch(record);
                CpuCache.Prefetch(record + common.Model.WordsPerAgent - 1);
            }
        }

        return page.IsEmpty ? -1 : count;
    }

    [MethodImpl(Hot)]
    private int TakeUp(int count)
    {
        var draws = blocks.Items;
        var claims = due.Items;
        var infections = cases.Items;
        for (int index = 0; index < count; index++)
        {
            draws[index] = StepOf(claims[index].Cell).CourseCounter(claims[index].Cell);
        }

        VectorPhilox.Scramble(draws, count, common.Model.Seed);
        int caseCount = 0;
        for (int index = 0; index < count; index++)
        {
            caseCount += StepOf(claims[index].Cell).TakeUp(claims[index], draws[index], ref infections[caseCount])
                ? 1
                : 0;
        }

        return caseCount;
    }
}
