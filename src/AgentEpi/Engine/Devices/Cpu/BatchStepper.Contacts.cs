using System.Runtime.CompilerServices;
using AgentEpi.Engine.Steps;

namespace AgentEpi.Engine.Devices.Cpu;

// The loops that turn cases into cursors, and cursors into claims.
internal sealed unsafe partial class BatchStepper<TSpecialisation>
{
    /// <summary>Makes the window's contacts for one page of waiting cursors. False when none was left.</summary>
    [MethodImpl(Hot)]
    public bool ResumeContacts(int window)
    {
        var page = waiting.TakePage(window);
        page.CopyTo(cursors.First(Size));
        for (int channel = 0; channel < common.Model.ChannelCount && !page.IsEmpty; channel++)
        {
            int count = 0;
            for (int index = 0; index < page.Length; index++)
            {
                turns.Items[count].Cursor = cursors.Items + index;
                count += cursors.Items[index].Channel == channel ? 1 : 0;
            }

            MakeContacts(count, channel, common.Model.EndOf(window));
        }

        return !page.IsEmpty;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MakeAllContacts(int caseCount, int horizonTick)
    {
        for (; caseCount > 0; caseCount = GoOnToNextStages(caseCount))
        {
            for (int channel = 0; channel < common.Model.ChannelCount; channel++)
            {
                MakeContacts(StartContacts(caseCount, channel), channel, horizonTick);
            }
        }
    }

    /// <summary>Keeps the cases that have another infectious stage, and returns how many those are.</summary>
    [MethodImpl(Hot)]
    private int GoOnToNextStages(int caseCount)
    {
        var infections = cases.Items;
        int count = 0;
        for (int index = 0; index < caseCount && common.Has(Features.SeveralInfectiousStages); index++)
        {
            infections[count] = infections[index];
            count += common.HasMoreInfectiousStages(ref infections[index]) ? 1 : 0;
        }

        for (int index = 0; index < count; index++)
        {
            StepOf(infections[index].Cell).NextInfectiousStage(ref infections[index]);
        }

        return count;
    }

    [MethodImpl(Hot)]
    private int StartContacts(int caseCount, int channelIndex)
    {
        ref readonly var channel = ref common.Memory.Channels[channelIndex];
        var infections = cases.Items;
        var members = kept.Items;
        int count = 0;
        for (int index = 0; index < caseCount; index++)
        {
            members[count] = index;
            ref var step = ref StepOf(infections[index].Cell);
            count += step.HasContacts(ref infections[index], ChannelOf(ref step, channelIndex, channel)) ? 1 : 0;
        }

        var cursor = cursors.Items;
        var turn = turns.Items;
        for (int index = 0; index < count; index++, cursor++, turn++)
        {
            ref var infection = ref infections[members[index]];
            ref var step = ref StepOf(infection.Cell);
            step.StartContacts(ref infection, channelIndex, ChannelOf(ref step, channelIndex, channel), ref *cursor);
            turn->Cursor = cursor;
        }

        return count;
    }

    /// <summary>
    /// Goes round the cursors in the first turns, one contact each, until all have ended or must wait.
    /// </summary>
    [MethodImpl(Hot)]
    private void MakeContacts(int count, int channelIndex, int horizonTick)
    {
        ref readonly var channel = ref common.Memory.Channels[channelIndex];
        var draws = blocks.Items;
        var turn = turns.Items;
        var parked = parkedTurns.Items;
        bool waits = common.Has(Features.Feedback);
        while (count > 0)
        {
            for (int index = 0; index < count; index++)
            {
                draws[index] = StepOf(turn[index].Cursor->Cell).ContactCounter(ref *turn[index].Cursor);
            }

            VectorPhilox.Scramble(draws, count, common.Model.Seed);
            int live = 0,
                parkedCount = 0;
            for (int index = 0; index < count; index++)
            {
                var cursor = turn[index].Cursor;
                ref var step = ref StepOf(cursor->Cell);
                long instant = step.NextContact(ref *cursor, draws[index]);
                bool happens = instant <= cursor->EndInstant;
                if (waits)
                {
                    long last = Math.Min(instant, cursor->EndInstant);
                    int tick = step.TickOf(ref *cursor, ChannelOf(ref step, channelIndex, channel), last);
                    bool isLater = happens & tick > horizonTick;
                    parked[parkedCount] = new() { Cursor = cursor, Instant = tick };
                    parkedCount += isLater ? 1 : 0;
                    happens &= !isLater;
                }

                turn[live] = new()
                {
                    Cursor = cursor,
                    Draws = draws + index,
                    Instant = instant,
                };
                live += happens ? 1 : 0;
            }

            for (int index = 0; index < parkedCount; index++)
            {
                waiting.Add(common.Model.WindowOf((int)parked[index].Instant), *parked[index].Cursor);
            }

            count = live;
            PostClaims(count, channelIndex);
        }
    }

    [MethodImpl(Hot)]
    private void PostClaims(int count, int channelIndex)
    {
        ref readonly var shared = ref common.Memory.Channels[channelIndex];
        bool hasDetails = common.Has(Features.ClaimDetails);
        var claims = Outbox.Claims.Reserve(count);
        var details = hasDetails ? Outbox.Details.Reserve(count) : null;
        int made = 0;
        for (Turn* turn = turns.Items, end = turn + count; turn < end; turn++)
        {
            ref var step = ref StepOf(turn->Cursor->Cell);
            ref readonly var channel = ref ChannelOf(ref step, channelIndex, shared);
            bool isMade = step.MakeContact(ref *turn->Cursor, channel, turn->Instant, *turn->Draws, out var claim);
            claims[made] = claim;
            if (hasDetails)
            {
                details[made] = step.DetailsOf(ref *turn->Cursor, channel, claim, *turn->Draws);
            }

            made += isMade ? 1 : 0;
        }

        Outbox.Claims.Count += made;
        Outbox.Details.Count = hasDetails ? Outbox.Claims.Count : 0;
        Contacts += made;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref readonly ContactChannel ChannelOf(
        ref Step<CpuMemory, TSpecialisation> step,
        int index,
        in ContactChannel shared
    ) => ref IsMixed ? ref step.Memory.Channels[index] : ref shared;

    /// <summary>A cursor that is still going, with its next contact once that is drawn.</summary>
    private struct Turn
    {
        public ContactCursor* Cursor;
        public RandomBlock* Draws;
        public long Instant;
    }
}
