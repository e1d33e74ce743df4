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
        bool transmits =
            !Has(Features.InfectiousnessByLayer) ? infection.GapMultiple > 0
            : Has(Features.OwnMultiple) ? RateMultipleIn(ref infection, channel.Layer) >= Case.LeastMultiple
            : ((Memory.Stage(infection.Stage).Layers >> channel.Layer) & 1) != 0;
        return isInTime & isMember & transmits;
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
        long gapMultiple = Has(Features.InfectiousnessByLayer)
            ? GapMultipleIn(ref infection, channel.Layer)
            : infection.GapMultiple;
        cursor.MeanGap = Math.Max(
            1,
            Math.Min(FixedPoint.Multiply(meanGap, gapMultiple), FixedPoint.One * FixedPoint.One)
        );
        if (IsTimed(channel))
        {
            // One on, or a gap of nothing would fall at the end of a contact that is over.
            cursor.Instant = ExposureBy(agent, channel, cursor.Instant) + 1;
            cursor.EndInstant = ExposureBy(agent, channel, cursor.EndInstant);
        }

        (cursor.Channel, cursor.ClaimKind) = (channelIndex, infection.ClaimKind);
        if (!CanHave(Features.Thinning))
        {
            return;
        }

        cursor.Infectiousness =
            CanHave(Features.Structure) && channel.Setting == LayerKind.Community
                ? FixedPoint.Multiply(infection.Infectiousness, LevelOf(agent))
                : infection.Infectiousness;
        cursor.IsolatedTick = infection.IsolatedTick;
        cursor.TracesTick = infection.TracesTick;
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
    private void SetGapMultiple(ref Case infection)
    {
        // Where it differs by layer, each channel works out its own.
        if (!Has(Features.InfectiousnessByLayer))
        {
            infection.GapMultiple = GapMultipleIn(ref infection, layer: 0);
        }
    }

    [MethodImpl(Inline)]
    private long GapMultipleIn(ref Case infection, int layer) =>
        Has(Features.OwnMultiple)
            ? Case.GapMultipleAt(RateMultipleIn(ref infection, layer))
            : Memory.Table(Memory.Stage(infection.Stage).Infectiousness + (2 * layer) + 1);

    [MethodImpl(Inline)]
    private long RateMultipleIn(ref Case infection, int layer)
    {
        long ofStage = Memory.Table(Memory.Stage(infection.Stage).Infectiousness + (2 * layer)),
            multiple = FixedPoint.Multiply(infection.Infectiousness, ofStage);
        return Has(Features.Variant) && infection.ClaimKind == ClaimKind.VariantContact
            ? FixedPoint.Multiply(multiple, Model.VariantTransmissibility)
            : multiple;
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
}
