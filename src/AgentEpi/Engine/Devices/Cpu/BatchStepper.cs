using System.Runtime.CompilerServices;
using AgentEpi.Engine.Steps;

namespace AgentEpi.Engine.Devices.Cpu;

/// <summary>
/// Calls the step for one thread, a few hundred agents at a time. Each loop does one kind of thing, with its random
/// blocks made in vectors beforehand, and keeps or drops an item by arithmetic: a branch on a random draw would be
/// mispredicted half the time.
/// </summary>
internal sealed unsafe class BatchStepper<TSpecialisation>(CompiledModel model) : IDisposable
    where TSpecialisation : struct, ISpecialisation
{
    /// <summary>Small enough for the working set to stay in the first-level cache.</summary>
    public const int Size = WindowCalendar<int>.PageSize;

    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    private readonly NativeBuffer<RandomBlock> blocks = new(Size + VectorPhilox.Overrun);
    private readonly NativeBuffer<Case> cases = new(Size);
    private readonly NativeBuffer<ContactCursor> cursors = new(Size);
    private readonly NativeBuffer<Turn> turns = new(Size);
    private readonly NativeBuffer<int> kept = new(Size);
    private readonly NativeBuffer<Claim> due = new(Size);

    // Cells under the window of a claim on them. One that a lower claim has overtaken is passed over when it comes up.
    private readonly WindowCalendar<int> claimed = new(model.LastWindow + 1);
    private readonly WindowCalendar<ContactCursor> waiting = new(model.LooksAhead ? 0 : model.LastWindow + 1);

    public Step<CpuMemory, TSpecialisation> Step;

    /// <summary>Where new claims go. The caller empties it.</summary>
    public ClaimBuffer Outbox { get; } = new();

    public bool IsIdle => claimed.IsEmpty && waiting.IsEmpty;

    public long Contacts { get; set; }

    public long Bytes => claimed.Bytes + waiting.Bytes + due.Bytes + Outbox.Bytes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstBusyWindow(int from, int until) => claimed.FirstInUse(from, waiting.FirstInUse(from, until));

    [MethodImpl(Hot)]
    public void Arrive(in Arrival arrival, long first, long end)
    {
        for (int slot = 0; slot < Step.Batch.Slots; slot++)
        {
            for (long index = first; index < end; index++)
            {
                if (Step.Arrive(arrival, slot, index, out var claim, out var details))
                {
                    Outbox.Claims.Add(claim);
                    if (Step.Has(Features.ClaimDetails))
                    {
                        Outbox.Details.Add(details);
                    }
                }
            }
        }
    }

    /// <summary>Makes the window's contacts for one page of waiting cursors. False when none was left.</summary>
    [MethodImpl(Hot)]
    public bool ResumeContacts(int window)
    {
        var page = waiting.TakePage(window);
        page.CopyTo(cursors.First(Size));
        for (int channel = 0; channel < Step.Model.ChannelCount && !page.IsEmpty; channel++)
        {
            int count = 0;
            for (int index = 0; index < page.Length; index++)
            {
                turns.Items[count].Cursor = cursors.Items + index;
                count += cursors.Items[index].Channel == channel ? 1 : 0;
            }

            MakeContacts(count, Step.Memory.Channels[channel], Step.Model.EndOf(window));
        }

        return !page.IsEmpty;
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

        for (int caseCount = TakeUp(count); caseCount > 0; caseCount = GoOnToNextStages(caseCount))
        {
            for (int channel = 0; channel < Step.Model.ChannelCount; channel++)
            {
                MakeContacts(
                    StartContacts(caseCount, channel),
                    Step.Memory.Channels[channel],
                    Step.Model.EndOf(window)
                );
            }
        }

        return true;
    }

    [MethodImpl(Hot)]
    public void Deliver(ClaimBuffer box)
    {
        var claims = box.Claims.Items;
        var contenders = kept.Items;
        var keys = Step.Memory.Keys;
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
                Step.Deliver(claim, Step.Has(Features.ClaimDetails) ? box.Details.Items[contenders[index]] : default);
                if (keys[(uint)claim.Cell] == claim.Key)
                {
                    claimed.Add(Step.Model.WindowOf(claim.Tick), claim.Cell);
                }
            }
        }
    }

    public void Dispose() =>
        Array.ForEach<IDisposable>([blocks, cases, cursors, turns, kept, due, claimed, waiting, Outbox], buffer =>
            buffer.Dispose()
        );

    /// <summary>Returns how many of a page's cells are still due, or −1 if there was no page.</summary>
    [MethodImpl(Hot)]
    private int CollectDue(int window)
    {
        var page = claimed.TakePage(window);
        var keys = Step.Memory.Keys;
        var claims = due.Items;
        foreach (int cell in page)
        {
            CpuCache.Prefetch(keys + (uint)cell);
        }

        int count = 0,
            lastKey = Claim.LastKeyAt(Step.Model.EndOf(window)),
            keyAfter = Step.Model.KeyAfterTakeUp;
        foreach (int cell in page)
        {
            // A cell that is not due has been taken up already, so it has this key as it is.
            claims[count] = new(cell, keys[(uint)cell]);
            count += Claim.IsDue(keys[(uint)cell], lastKey) ? 1 : 0;
            keys[(uint)cell] = keyAfter;
            if (Step.Has(Features.Structure))
            {
                var record = Step.Memory.RecordWords + ((long)Step.Batch.AgentOf(cell) * Step.Model.WordsPerAgent);
                CpuCache.Prefetch(record);
                CpuCache.Prefetch(record + Step.Model.WordsPerAgent - 1);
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
            draws[index] = Step.CourseCounter(claims[index].Cell);
        }

        VectorPhilox.Scramble(draws, count, Step.Model.Seed);
        int caseCount = 0;
        for (int index = 0; index < count; index++)
        {
            caseCount += Step.TakeUp(claims[index], draws[index], ref infections[caseCount]) ? 1 : 0;
        }

        return caseCount;
    }

    /// <summary>Keeps the cases that have another infectious stage, and returns how many those are.</summary>
    [MethodImpl(Hot)]
    private int GoOnToNextStages(int caseCount)
    {
        var infections = cases.Items;
        int count = 0;
        for (int index = 0; index < caseCount && Step.Has(Features.SeveralInfectiousStages); index++)
        {
            infections[count] = infections[index];
            count += infections[index].Stage != infections[index].LastInfectiousStage ? 1 : 0;
        }

        for (int index = 0; index < count; index++)
        {
            Step.NextInfectiousStage(ref infections[index]);
        }

        return count;
    }

    [MethodImpl(Hot)]
    private int StartContacts(int caseCount, int channelIndex)
    {
        ref readonly var channel = ref Step.Memory.Channels[channelIndex];
        var infections = cases.Items;
        var members = kept.Items;
        int count = 0;
        for (int index = 0; index < caseCount; index++)
        {
            members[count] = index;
            count += Step.HasContacts(ref infections[index], channel) ? 1 : 0;
        }

        var cursor = cursors.Items;
        var turn = turns.Items;
        for (int index = 0; index < count; index++, cursor++, turn++)
        {
            Step.StartContacts(ref infections[members[index]], channelIndex, channel, ref *cursor);
            turn->Cursor = cursor;
        }

        return count;
    }

    /// <summary>
    /// Goes round the cursors in the first turns, one contact each, until all have ended or must wait.
    /// </summary>
    [MethodImpl(Hot)]
    private void MakeContacts(int count, in ContactChannel channel, int horizonTick)
    {
        var draws = blocks.Items;
        var turn = turns.Items;
        bool waits = Step.Has(Features.Feedback);
        while (count > 0)
        {
            for (int index = 0; index < count; index++)
            {
                draws[index] = Step.ContactCounter(ref *turn[index].Cursor);
            }

            VectorPhilox.Scramble(draws, count, Step.Model.Seed);
            int live = 0;
            for (int index = 0; index < count; index++)
            {
                var cursor = turn[index].Cursor;
                long instant = Step.NextContact(ref *cursor, draws[index]);
                bool happens = instant <= cursor->EndInstant;
                if (waits && happens && Step.TickOf(ref *cursor, channel, instant) is var tick && tick > horizonTick)
                {
                    waiting.Add(Step.Model.WindowOf(tick), *cursor);
                    continue;
                }

                turn[live] = new()
                {
                    Cursor = cursor,
                    Draws = draws + index,
                    Instant = instant,
                };
                live += happens ? 1 : 0;
            }

            count = live;
            PostClaims(count, channel);
        }
    }

    [MethodImpl(Hot)]
    private void PostClaims(int count, in ContactChannel channel)
    {
        bool hasDetails = Step.Has(Features.ClaimDetails);
        var claims = Outbox.Claims.Reserve(count);
        var details = hasDetails ? Outbox.Details.Reserve(count) : null;
        int made = 0;
        for (Turn* turn = turns.Items, end = turn + count; turn < end; turn++)
        {
            bool isMade = Step.MakeContact(ref *turn->Cursor, channel, turn->Instant, *turn->Draws, out var claim);
            claims[made] = claim;
            if (hasDetails)
            {
                details[made] = Step.DetailsOf(ref *turn->Cursor, channel, claim, *turn->Draws);
            }

            made += isMade ? 1 : 0;
        }

        Outbox.Claims.Count += made;
        Outbox.Details.Count = hasDetails ? Outbox.Claims.Count : 0;
        Contacts += made;
    }

    /// <summary>A cursor that is still going, with its next contact once that is drawn.</summary>
    private struct Turn
    {
        public ContactCursor* Cursor;
        public RandomBlock* Draws;
        public long Instant;
    }
}
