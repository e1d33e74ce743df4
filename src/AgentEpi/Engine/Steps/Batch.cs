using System.Numerics;
using System.Runtime.CompilerServices;

namespace AgentEpi.Engine.Steps;

/// <summary>
/// Replicates that run in step with each other, each in a slot. Small ones gain the long loops of one large one. A
/// cell is an agent in a slot; slots are a power of two apart, so that no kernel divides.
/// </summary>
internal readonly struct Batch(int firstReplicate, int slots, int agents)
{
    private readonly int agentBits = BitsFor(agents);
    private readonly int agentMask = (int)((1L << BitsFor(agents)) - 1);

    public int FirstReplicate { get; } = firstReplicate;

    public int Slots { get; } = slots;

    public int Cells { get; } = (int)((((long)slots - 1) << BitsFor(agents)) + agents);

    public static long CellsPerSlot(int agents) => 1L << BitsFor(agents);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Cell(int slot, int agent) => (slot << agentBits) | agent;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SlotOf(int cell) => cell >> agentBits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int AgentOf(int cell) => cell & agentMask;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ReplicateOf(int cell) => FirstReplicate + SlotOf(cell);

    private static int BitsFor(int agents) => 32 - BitOperations.LeadingZeroCount((uint)agents - 1);
}
