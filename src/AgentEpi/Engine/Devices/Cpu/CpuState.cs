using System.Runtime.InteropServices;
using AgentEpi.Engine.Compilation;
using AgentEpi.Engine.Steps;

namespace AgentEpi.Engine.Devices.Cpu;

/// <summary>
/// The memory that the threads of one batch share: the scenario's arrays, pinned, and each cell's state.
/// </summary>
internal sealed unsafe class CpuState : IDisposable
{
    private readonly List<GCHandle> pins = [];
    private readonly NativeBuffer<int> keys;
    private readonly NativeBuffer<TriggerFactor> switches;
    private readonly NativeBuffer<Immunity> immunities;
    private readonly NativeBuffer<Confinement> confinements;
    private readonly NativeBuffer<DoseHistory> doses;
    private readonly NativeBuffer<Orders> orders;
    private readonly NativeBuffer<long> sources,
        tracings;

    public CpuState(CompiledScenario compiled, Batch largest)
    {
        int CellsIf(Features features) => compiled.Model.Has(features) ? largest.Cells : 0;
        (keys, switches) = (new(largest.Cells), new(largest.Slots * compiled.Model.SwitchCount));
        (confinements, immunities) = (new(CellsIf(Features.Quarantine)), new(CellsIf(Features.Reinfection)));
        (doses, orders) = (new(CellsIf(Features.Doses)), new(CellsIf(Features.Orders)));
        (sources, tracings) = (new(CellsIf(Features.Tree)), new(CellsIf(Features.Tracing)));
        Memory = new()
        {
            Switches = switches.Items,
            Keys = keys.Items,
            Immunities = immunities.Items,
            Confinements = confinements.Items,
            DoseHistories = doses.Items,
            AgentOrders = orders.Items,
            Sources = sources.Items,
            Tracings = tracings.Items,
        };
    }

    /// <summary>Without any scenario's arrays, or what each thread keeps to itself.</summary>
    public CpuMemory Memory { get; }

    public long Bytes =>
        keys.Bytes
        + immunities.Bytes
        + confinements.Bytes
        + doses.Bytes
        + orders.Bytes
        + sources.Bytes
        + tracings.Bytes;

    /// <summary>The memory of each part of a batch. Those of the batch before are no longer valid.</summary>
    public CpuMemory[] MemoriesOf(BatchPlan plan)
    {
        Unpin();
        var memories = new CpuMemory[plan.Parts.Count];
        for (int part = 0; part < memories.Length; part++)
        {
            var compiled = plan.Parts[part].Compiled;
            memories[part] = Memory with
            {
                Tables = Pin(compiled.Tables),
                RecordWords = Pin(compiled.Population.Records.Words),
                Links = Pin(compiled.Population.Links),
                Channels = Pin(compiled.Channels),
                Effects = Pin(compiled.Effects),
                Pieces = Pin(compiled.Pieces),
                Stages = Pin(compiled.Stages),
                Rules = Pin(compiled.Responses),
                Vaccines = Pin(compiled.Vaccines),
            };
        }

        return memories;
    }

    /// <summary>Makes one of several equal parts of the cells susceptible.</summary>
    public void Reset(int part, int parts)
    {
        Span<T> PartOf<T>(NativeBuffer<T> buffer)
            where T : unmanaged =>
            buffer.First(buffer.Capacity * (part + 1) / parts)[(int)(buffer.Capacity * part / parts)..];

        PartOf(keys).Fill(Claim.Open);
        PartOf(immunities).Clear();
        PartOf(confinements).Clear();
        PartOf(doses).Clear();
        PartOf(orders).Clear();
        PartOf(sources).Fill(long.MaxValue);
        PartOf(tracings).Fill(long.MaxValue);
    }

    public void Dispose()
    {
        Unpin();
        Array.ForEach<IDisposable>(
            [keys, switches, immunities, confinements, doses, orders, sources, tracings],
            buffer => buffer.Dispose()
        );
    }

    private void Unpin()
    {
        pins.ForEach(pin => pin.Free());
        pins.Clear();
    }

    private T* Pin<T>(T[] items)
        where T : unmanaged
    {
        pins.Add(GCHandle.Alloc(items, GCHandleType.Pinned));
        return (T*)pins[^1].AddrOfPinnedObject();
    }
}
