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
    private readonly NativeBuffer<int> keys,
        detectedTicks;
    private readonly NativeBuffer<Protection> protections;
    private readonly NativeBuffer<long> sources,
        tracings;

    public CpuState(CompiledScenario compiled, Batch largest)
    {
        int CellsIf(Features features) => compiled.Model.Has(features) ? largest.Cells : 0;
        keys = new(largest.Cells);
        (detectedTicks, protections) = (new(CellsIf(Features.Quarantine)), new(CellsIf(Features.Reinfection)));
        (sources, tracings) = (new(CellsIf(Features.Tree)), new(CellsIf(Features.Tracing)));
        Memory = new()
        {
            Tables = Pin(compiled.Tables),
            RecordWords = Pin(compiled.Population.Records.Words),
            Links = Pin(compiled.Population.Links),
            Channels = Pin(compiled.Channels),
            Effects = Pin(compiled.Effects),
            Pieces = Pin(compiled.Pieces),
            RisksByAge = Pin(compiled.Risks),
            Switches = Pin(new TriggerFactor[largest.Slots * compiled.Switched.Count]),
            Keys = keys.Items,
            DetectedTicks = detectedTicks.Items,
            Protections = protections.Items,
            Sources = sources.Items,
            Tracings = tracings.Items,
        };
    }

    /// <summary>Complete but for what each thread keeps to itself.</summary>
    public CpuMemory Memory { get; }

    public long Bytes => keys.Bytes + detectedTicks.Bytes + protections.Bytes + sources.Bytes + tracings.Bytes;

    /// <summary>Makes one of several equal parts of the cells susceptible.</summary>
    public void Reset(int part, int parts)
    {
        Span<T> PartOf<T>(NativeBuffer<T> buffer)
            where T : unmanaged =>
            buffer.First(buffer.Capacity * (part + 1) / parts)[(int)(buffer.Capacity * part / parts)..];

        PartOf(keys).Fill(Claim.Open);
        PartOf(detectedTicks).Fill(Clock.Never);
        PartOf(protections).Clear();
        PartOf(sources).Fill(long.MaxValue);
        PartOf(tracings).Fill(long.MaxValue);
    }

    public void Dispose()
    {
        pins.ForEach(pin => pin.Free());
        Array.ForEach<IDisposable>([keys, detectedTicks, protections, sources, tracings], buffer => buffer.Dispose());
    }

    private T* Pin<T>(T[] items)
        where T : unmanaged
    {
        pins.Add(GCHandle.Alloc(items, GCHandleType.Pinned));
        return (T*)pins[^1].AddrOfPinnedObject();
    }
}
