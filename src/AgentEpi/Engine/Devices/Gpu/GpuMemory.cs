using System.Runtime.CompilerServices;
using AgentEpi.Engine.Steps;
using ILGPU;

namespace AgentEpi.Engine.Devices.Gpu;

/// <summary>The step's arrays on a device.</summary>
internal struct StepViews
{
    /// <summary>Cells are scanned in blocks of this many, each with its lowest open key beside it.</summary>
    public const int BlockBits = 5,
        BlockSize = 1 << BlockBits;

    public ArrayView<long> Tables,
        Sources,
        Tracings;
    public ArrayView<int> RecordWords,
        Links,
        Keys,
        LowestKeys,
        DetectedTicks,
        Tallies,
        Gauges;
    public ArrayView<ContactChannel> Channels;
    public ArrayView<ContactEffect> Effects;
    public ArrayView<EffectPiece> Pieces;
    public ArrayView<TriggerFactor> Switches;
    public ArrayView<Risks> Risks;
    public ArrayView<Protection> Protections;
    public ArrayView<CaseRecord> Log;
}

/// <summary>
/// One GPU thread's view of memory. Nearly all events fall on the next few days, whose tallies would be fought over,
/// so a group counts that stretch in its shared memory and adds it up once.
/// </summary>
internal struct GpuMemory(StepViews views, ArrayView<int> nearTallies, int firstNearTally) : IMemory
{
    public const int NearTallies = 1_024;

    /// <summary>
    /// Where the agent being taken up is logged. Its place among the due gives this, so no atomic has to.
    /// </summary>
    public int LogIndex;

    public readonly long Table(int index) => views.Tables[index];

    public readonly int RecordWord(int index) => views.RecordWords[index];

    public readonly int Link(int index) => views.Links[index];

    public readonly ContactChannel Channel(int index) => views.Channels[index];

    public readonly ContactEffect Effect(int index) => views.Effects[index];

    public readonly EffectPiece Piece(int index) => views.Pieces[index];

    public readonly TriggerFactor Switch(int index) => views.Switches[index];

    public readonly Risks Risks(int age) => views.Risks[age];

    public readonly ref Protection Protection(int cell) => ref views.Protections[cell];

    public readonly ref int DetectedTick(int cell) => ref views.DetectedTicks[cell];

    public readonly ref long CarriedSource(int cell) => ref views.Sources[cell];

    public readonly ref long CarriedTracing(int cell) => ref views.Tracings[cell];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Bid(Claim claim)
    {
        // Keys only fall, so a plain read that finds a lower one is right however stale it is, and spares the atomic.
        if (claim.Key > views.Keys[claim.Cell])
        {
            return false;
        }

        int before = Atomic.Min(ref views.Keys[claim.Cell], claim.Key);
        if (claim.Key < views.LowestKeys[claim.Cell >> StepViews.BlockBits])
        {
            Atomic.Min(ref views.LowestKeys[claim.Cell >> StepViews.BlockBits], claim.Key);
        }

        return claim.Key <= before;
    }

    public readonly void Lower(ref long carried, long value) => Atomic.Min(ref carried, value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void AddToTally(int index, int change)
    {
        if ((uint)(index - firstNearTally) >= NearTallies)
        {
            Atomic.Add(ref views.Tallies[index], change);
        }
        else if (Group.DimX == 1)
        {
            nearTallies[index - firstNearTally] += change;
        }
        else
        {
            Atomic.Add(ref nearTallies[index - firstNearTally], change);
        }
    }

    public readonly void AddToGauge(int index, int change) => Atomic.Add(ref views.Gauges[index], change);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Log(CaseRecord record)
    {
        if (LogIndex < views.Log.IntLength)
        {
            views.Log[LogIndex] = record;
        }
    }
}
