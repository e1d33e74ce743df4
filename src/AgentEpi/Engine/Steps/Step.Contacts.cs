using System.Runtime.CompilerServices;
using AgentEpi.Populations;

namespace AgentEpi.Engine.Steps;

// A case's infectious contacts: in each channel a Poisson process, thinned by whatever is in force.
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

        if (channel.LowestFactor > 0)
        {
            isInTime &=
                Math.Max(Clock.TickOf(infection.EndInstant), infection.FirstContactTick) >= channel.Span.From
                & Clock.TickOf(infection.OnsetInstant) < channel.Span.Until;
        }

        int agent = Batch.AgentOf(infection.Cell);
        bool isMember =
            channel.Setting == LayerKind.Household || channel.Setting == LayerKind.Venue
                ? new GroupSeat(Field(agent, channel.Field)).Size > 1
                : !channel.HasWeights || RateOf(agent, channel) > 0;
        return isInTime & isMember & infection.GapMultiple > 0;
    }

    [MethodImpl(Inline)]
    public void StartContacts(ref Case infection, int channelIndex, in ContactChannel channel, ref ContactCursor cursor)
    {
        cursor.Cell = infection.Cell;
        cursor.Made = 0;
        cursor.Stream = new(channel.Purpose, IsPlain ? 0 : infection.Episode);
        cursor.Instant = infection.OnsetInstant;
        cursor.EndInstant = Math.Min(infection.EndInstant, Clock.InstantOf(Model.LastTick));
        cursor.FirstContactTick = infection.FirstContactTick;
        cursor.MeanGap = channel.MeanGap;
        if (IsPlain)
        {
            return;
        }

        int agent = Batch.AgentOf(infection.Cell);
        long meanGap = channel.HasWeights ? FixedPoint.Reciprocal(RateOf(agent, channel)) : channel.MeanGap;
        cursor.MeanGap = Math.Max(
            1,
            Math.Min(FixedPoint.Multiply(meanGap, infection.GapMultiple), FixedPoint.One * FixedPoint.One)
        );
        cursor.Channel = channelIndex;
        cursor.Infectiousness =
            channel.Setting == LayerKind.Community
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
            tick = cursor.TickOf(instant);
        int target = PickTarget(agent, channel, draws);
        claim = new(cursor.Cell - agent + target, tick, IsPlain ? ClaimKind.Contact : cursor.ClaimKind);
        if (IsPlain)
        {
            return true;
        }

        return target != Nobody && (!Has(Features.Thinning) || IsAllowed(ref cursor, channel, claim, draws.B));
    }

    [MethodImpl(Apart)]
    public ClaimDetails DetailsOf(ref ContactCursor cursor, in ContactChannel channel, Claim claim, RandomBlock draws)
    {
        bool isTraced =
            Has(Features.Tracing)
            && Model.Tracing.IsHitBy(draws.For(DrawPurpose.Tracing))
            && Model.TracingSpan.Holds(Math.Max(cursor.TracesTick, claim.Tick));
        return new(
            new(Batch.AgentOf(cursor.Cell), channel.Layer),
            isTraced ? cursor.TracesTick : Clock.Never,
            Escapes(claim, draws)
        );
    }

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

    /// <summary>
    /// Each contact holds a level within its channel's band, and goes ahead if the factor in force is above that. So a
    /// stricter measure stops the contacts that a milder one does, and more.
    /// </summary>
    [MethodImpl(Apart)]
    private bool IsAllowed(ref ContactCursor cursor, in ContactChannel channel, Claim claim, uint draw)
    {
        int tick = claim.Tick;
        long level = channel.LowestFactor + ((long)(int)(draw >> (32 - FixedPoint.Bits)) << channel.BandWidthBits);
        long factor = FactorOfEffects(cursor.Cell, channel.Layer, claim);
        if (tick >= cursor.IsolatedTick && Model.IsolationSpan.Holds(tick))
        {
            factor = FixedPoint.Multiply(factor, Model.IsolatedFactor);
        }

        if (
            Has(Features.Quarantine)
            && channel.Setting != LayerKind.Household
            && Model.QuarantineSpan.Holds(tick)
            && (IsQuarantined(cursor.Cell, tick) || IsQuarantined(claim.Cell, tick))
        )
        {
            factor = FixedPoint.Multiply(factor, Model.QuarantinedFactor);
        }

        return Model.CapSpan.Holds(tick) && cursor.Infectiousness > Model.CapLimit
            ? FixedPoint.Multiply(cursor.Infectiousness, level) < FixedPoint.Multiply(Model.CapLimit, factor)
            : level < factor;
    }

    [MethodImpl(Inline)]
    private long FactorOfEffects(int fromCell, int layer, Claim claim)
    {
        long factor = FixedPoint.One;
        for (int index = 0; index < Model.EffectCount; index++)
        {
            var effect = Memory.Effect(index);
            if (
                effect.Span.Holds(claim.Tick)
                && ((effect.LayerMask >> layer) & 1) != 0
                && Reaches(effect, fromCell, claim.Cell)
            )
            {
                factor = FixedPoint.Multiply(factor, FactorOf(effect, Batch.SlotOf(fromCell), claim.Tick));
            }
        }

        return factor;
    }

    [MethodImpl(Inline)]
    private bool Reaches(ContactEffect effect, int fromCell, int toCell)
    {
        if (effect.Regions == ContactEffect.Everyone && effect.Ages == ContactEffect.Everyone)
        {
            return true;
        }

        Traits from = TraitsOf(Batch.AgentOf(fromCell)),
            to = TraitsOf(Batch.AgentOf(toCell));
        return HoldsEither(effect.Regions, from.Region, to.Region) && HoldsEither(effect.Ages, from.Age, to.Age);
    }

    [MethodImpl(Inline)]
    private bool HoldsEither(int table, int first, int second) =>
        table == ContactEffect.Everyone || (Memory.Table(table + first) | Memory.Table(table + second)) != 0;

    [MethodImpl(Inline)]
    private long FactorOf(ContactEffect effect, int slot, int tick)
    {
        if (effect.Switch != ContactEffect.NoSwitch)
        {
            var state = Memory.Switch((slot * Model.SwitchCount) + effect.Switch);
            return tick < state.Tick ? state.Before : state.After;
        }

        int first = effect.FirstPiece;
        for (int count = effect.PieceCount; count > 1; count -= count >> 1)
        {
            first += Memory.Piece(first + (count >> 1)).Tick <= tick ? count >> 1 : 0;
        }

        var piece = Memory.Piece(first);
        return Math.Max(0, piece.Factor + ((piece.Slope * (tick - piece.Tick)) >> FixedPoint.Bits));
    }

    [MethodImpl(Apart)]
    private bool IsQuarantined(int cell, int tick)
    {
        var seat = new GroupSeat(Field(Batch.AgentOf(cell), Model.HouseholdField));
        bool isQuarantined = false;
        for (int member = 0; member < seat.Size; member++)
        {
            int detectedTick = Memory.DetectedTick(cell - seat.Index + member);
            isQuarantined |= detectedTick <= tick & tick < detectedTick + Model.QuarantineTicks;
        }

        return isQuarantined;
    }
}
