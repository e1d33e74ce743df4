using System.Runtime.CompilerServices;
using AgentEpi.Engine.Steps;

namespace AgentEpi.Engine.Devices.Cpu;

/// <summary>
/// One thread's view of memory. It bids only on cells that it owns and counts on its own, so needs no atomics.
/// </summary>
internal unsafe struct CpuMemory : IMemory
{
    public long* Tables;
    public int* RecordWords,
        Links;
    public ContactChannel* Channels;
    public ContactEffect* Effects;
    public EffectPiece* Pieces;
    public Risks* RisksByAge;
    public TriggerFactor* Switches;

    public int* Keys,
        DetectedTicks;
    public Protection* Protections;
    public long* Sources,
        Tracings;

    public int* Tallies,
        Gauges;
    public NativeBuffer<CaseRecord> Records;

    public readonly long Table(int index) => Tables[(uint)index];

    public readonly int RecordWord(int index) => RecordWords[(uint)index];

    public readonly int Link(int index) => Links[(uint)index];

    public readonly ContactChannel Channel(int index) => Channels[index];

    public readonly ContactEffect Effect(int index) => Effects[index];

    public readonly EffectPiece Piece(int index) => Pieces[index];

    public readonly TriggerFactor Switch(int index) => Switches[index];

    public readonly Risks Risks(int age) => RisksByAge[age];

    public readonly ref Protection Protection(int cell) => ref Protections[cell];

    public readonly ref int DetectedTick(int cell) => ref DetectedTicks[cell];

    public readonly ref long CarriedSource(int cell) => ref Sources[cell];

    public readonly ref long CarriedTracing(int cell) => ref Tracings[cell];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Bid(Claim claim)
    {
        if (claim.Key > Keys[(uint)claim.Cell])
        {
            return false;
        }

        Keys[(uint)claim.Cell] = claim.Key;
        return true;
    }

    public readonly void Lower(ref long carried, long value) => carried = Math.Min(carried, value);

    public readonly void AddToTally(int index, int change) => Tallies[(uint)index] += change;

    public readonly void AddToGauge(int index, int change) => Gauges[index] += change;

    public readonly void Log(CaseRecord record) => Records.Add(record);
}
