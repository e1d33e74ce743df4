using System.Runtime.CompilerServices;
using AgentEpi.Populations;

namespace AgentEpi.Engine.Steps;

// A case's infectious contacts: in each stage and channel a Poisson process, thinned by whatever is in force.
internal partial struct Step<TMemory, TSpecialisation>
{
    /// <summary>
    /// False where the case is not in the channel's layer, or not infectious while the channel is open.
    /// </summary>
    [MethodImpl(Inline)]
    public bool HasContacts(ref Case infection, in ContactChannel channel)
    {
        bool isInTime = infection.FirstContactTick <= Model.LastTick;
        if (IsPlain)
        {
            return isInTime;
        }

        if (CanHave(Features.Thinning) && channel.LowestFactor > 0)
        {
            isInTime &=
                Math.Max(Clock.TickOf(infection.EndInstant), infection.FirstContactTick) >= channel.Span.From
                & Clock.TickOf(infection.StartInstant) < channel.Span.Until;
        }

        int agent = Batch.AgentOf(infection.Cell);
        bool isMember =
            !CanHave(Features.Structure)
            || (
                channel.IsGroup
                    ? new GroupSeat(Field(agent, channel.Field)).Size > 1
                    : !channel.HasWeights || RateOf(agent, channel) > 0
            );
        return isInTime & isMember & GapMultipleIn(ref infection, channel) > 0;
    }

    [MethodImpl(Inline)]
    public void StartContacts(ref Case infection, int channelIndex, in ContactChannel channel, ref ContactCursor cursor)
    {
        cursor.Cell = infection.Cell;
        cursor.Made = Has(Features.SeveralInfectiousStages) ? Memory.Stage(infection.Stage).FirstContact : 0;
        cursor.Stream = new(channel.Purpose, IsPlain ? 0 : infection.Episode);
        cursor.Instant = infection.StartInstant;
        cursor.EndInstant = Math.Min(infection.EndInstant, Clock.InstantOf(Model.LastTick));
        cursor.FirstContactTick = infection.FirstContactTick;
        cursor.MeanGap = channel.MeanGap;
        if (IsPlain)
        {
            return;
        }

        int agent = Batch.AgentOf(infection.Cell);
        long meanGap =
            CanHave(Features.Structure) && channel.HasWeights
                ? FixedPoint.Reciprocal(RateOf(agent, channel))
                : channel.MeanGap;
        cursor.MeanGap = Math.Max(
            1,
            Math.Min(
                FixedPoint.Multiply(meanGap, GapMultipleIn(ref infection, channel)),
                FixedPoint.One * FixedPoint.One
            )
        );
        if (IsTimed(channel))
        {
            // One on, or a gap of nothing would fall at the end of a contact that is over.
            cursor.Instant = ExposureBy(agent, channel, cursor.Instant) + 1;
            cursor.EndInstant = ExposureBy(agent, channel, cursor.EndInstant);
        }

        cursor.Channel = channelIndex;
        cursor.Infectiousness =
            CanHave(Features.Structure) && channel.Setting == LayerKind.Community
                ? FixedPoint.Multiply(infection.Infectiousness, LevelOf(agent))
                : infection.Infectiousness;
        cursor.IsolatedTick = infection.IsolatedTick;
        cursor.TracesTick = infection.TracesTick;
        cursor.ClaimKind = infection.ClaimKind;
    }

    [MethodImpl(Inline)]
    public RandomBlock ContactCounter(ref ContactCursor cursor) =>
        RandomBlock.Counter(Batch.AgentOf(cursor.Cell), cursor.Made, cursor.Stream, Batch.ReplicateOf(cursor.Cell));

    /// <summary>When the next contact would be. If that is after the cursor's end, there are no more.</summary>
    [MethodImpl(Inline)]
    public long NextContact(ref ContactCursor cursor, RandomBlock draws) =>
        cursor.Instant + FixedPoint.Multiply(cursor.MeanGap, Sample(Model.Exponential, draws.A));

    /// <summary>When a contact that <see cref="NextContact"/> timed takes place.</summary>
    [MethodImpl(Inline)]
    public int TickOf(ref ContactCursor cursor, in ContactChannel channel, long instant) =>
        TickOf(ref cursor, channel, instant, out _);

    /// <summary>
    /// Makes the contact that <see cref="NextContact"/> timed. False if it reaches nobody or is prevented.
    /// </summary>
    [MethodImpl(Inline)]
    public bool MakeContact(
        ref ContactCursor cursor,
        in ContactChannel channel,
        long instant,
        RandomBlock draws,
        out Claim claim
    )
    {
        cursor.Instant = instant;
        cursor.Made++;
        int agent = Batch.AgentOf(cursor.Cell),
            tick = TickOf(ref cursor, channel, instant, out int stretch);
        int target = IsTimed(channel) ? PickLive(stretch, draws) : PickTarget(agent, channel, draws);
        claim = new(cursor.Cell - agent + target, tick, IsPlain ? ClaimKind.Contact : cursor.ClaimKind);
        if (IsPlain)
        {
            return true;
        }

        return target != Nobody
            && (!Has(Features.Thinning) || IsAllowed(ref cursor, channel, claim, draws.B))
            && !(Has(Features.Susceptibility) && IsResisted(target, draws))
            && !(Has(Features.TimedVaccines) && IsStoppedByVaccine(claim, draws));
    }

    [MethodImpl(Apart)]
    public ClaimDetails DetailsOf(ref ContactCursor cursor, in ContactChannel channel, Claim claim, RandomBlock draws)
    {
        bool isTraced =
            Has(Features.Tracing)
            && Memory.Responses.Tracing.IsHitBy(draws.For(DrawPurpose.Tracing))
            && Memory.Responses.TracingSpan.Holds(Math.Max(cursor.TracesTick, claim.Tick));
        return new(
            new(Batch.AgentOf(cursor.Cell), channel.Layer),
            isTraced ? cursor.TracesTick : Clock.Never,
            Escapes(claim, draws)
        );
    }

    [MethodImpl(Inline)]
    private int TickOf(ref ContactCursor cursor, in ContactChannel channel, long instant, out int stretch)
    {
        stretch = 0;
        instant = IsTimed(channel)
            ? InstantOfExposure(Batch.AgentOf(cursor.Cell), channel, instant, out stretch)
            : instant;
        return Math.Max(Clock.TickOf(instant), cursor.FirstContactTick);
    }

    [MethodImpl(Inline)]
    private long GapMultipleIn(ref Case infection, in ContactChannel channel) =>
        Has(Features.InfectiousnessByLayer)
            ? GapMultipleAt(
                ref infection,
                Memory.Table(Memory.Stage(infection.Stage).InfectiousnessByLayer + channel.Layer)
            )
            : infection.GapMultiple;

    [MethodImpl(Inline)]
    private bool Escapes(Claim claim, RandomBlock draws) =>
        Has(Features.Variant) && claim.IsVariant && Model.Escape.IsHitBy(draws.For(DrawPurpose.Escape));

    [MethodImpl(Inline)]
    private long LevelOf(int agent) => Memory.Table(Model.Levels + TraitsOf(agent).Activity);

    /// <summary>For channels in which agents differ: by age and activity, or by the weights of their edges.</summary>
    [MethodImpl(Inline)]
    private long RateOf(int agent, in ContactChannel channel) =>
        channel.Setting == LayerKind.Community
            ? FixedPoint.Multiply(
                FixedPoint.Multiply(channel.Rate, Memory.Table(channel.AgeWeights + TraitsOf(agent).Age)),
                LevelOf(agent)
            )
            : FixedPoint.Multiply(channel.Rate, Field(agent, channel.Field + AgentRecords.WeightAfterDegree))
                >> (AgentRecords.WeightBits - FixedPoint.Bits);
}
