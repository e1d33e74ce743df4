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
        Tallies,
        Gauges;
    public ArrayView<ContactChannel> Channels;
    public ArrayView<ContactEffect> Effects;
    public ArrayView<EffectPiece> Pieces;
    public ArrayView<TriggerFactor> Switches;
    public ArrayView<CompiledStage> Stages;
    public ArrayView<ResponseRules> Responses;
    public ArrayView<CompiledVaccine> Vaccines;
    public ArrayView<Immunity> Immunities;
    public ArrayView<Confinement> Confinements;
    public ArrayView<DoseHistory> Doses;
    public ArrayView<Orders> Orders;
    public ArrayView<CaseRecord> Log;
    public ArrayView<CaseEvent> Events;
    public ArrayView<SlotScenario> Scenarios;
}

/// <summary>
/// One GPU thread's view of memory. Nearly all events fall on the next few days, whose tallies would be fought over,
/// so a group counts that stretch in its shared memory and adds it up once.
/// </summary>
internal struct GpuMemory(
    StepViews views,
    Worklists lists,
    ArrayStarts starts,
    ArrayView<int> nearTallies,
    int firstNearTally
) : IMemory
{
    public const int NearTallies = 1_024;

    /// <summary>
    /// Where the agent being taken up is logged. Its place among the due gives this, so no atomic has to.
    /// </summary>
    public int LogIndex;

    public readonly ref ResponseRules Responses => ref views.Responses[starts.Responses];

    public readonly long Table(int index) => views.Tables[starts.Tables + index];

    public readonly int RecordWord(int index) => views.RecordWords[index];

    public readonly int Link(int index) => views.Links[index];

    public readonly ContactChannel Channel(int index) => views.Channels[starts.Channels + index];

    public readonly ContactEffect Effect(int index) => views.Effects[starts.Effects + index];

    public readonly EffectPiece Piece(int index) => views.Pieces[starts.Pieces + index];

    public readonly TriggerFactor Switch(int index) => views.Switches[index];

    public readonly ref CompiledStage Stage(int index) => ref views.Stages[starts.Stages + index];

    public readonly CompiledVaccine Vaccine(int index) => views.Vaccines[starts.Vaccines + index];

    public readonly ref Immunity Immunity(int cell) => ref views.Immunities[cell];

    public readonly ref Confinement Confinement(int cell) => ref views.Confinements[cell];

    public readonly ref DoseHistory Doses(int cell) => ref views.Doses[cell];

    public readonly ref Orders Orders(int cell) => ref views.Orders[cell];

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

    public readonly int Raise(ref int order, int value) => Atomic.Max(ref order, value);

    /// <summary>Borrows the list of the due, which is not needed until later in the window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void ListOrdered(int cell) => lists.Due[lists.NextPlace(WindowCounter.Ordered)] = new(cell, key: 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Schedule(PendingEvent pending) =>
        Put(lists.Pending, lists.NextPlace(WindowCounter.Pending), pending);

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
    public readonly void Log(CaseRecord record) => Put(views.Log, LogIndex, record);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Log(CaseEvent change) => Put(views.Events, lists.NextEventPlace(), change);

    /// <summary>What does not fit is dropped. The host sees that from the count, and runs the batch again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Put<T>(ArrayView<T> list, int place, T item)
        where T : unmanaged
    {
        if (place < list.IntLength)
        {
            list[place] = item;
        }
    }
}
