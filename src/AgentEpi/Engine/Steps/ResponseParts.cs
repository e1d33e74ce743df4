using System.Runtime.CompilerServices;

namespace AgentEpi.Engine.Steps;

/// <summary>
/// How cases are noticed and what follows. It lies in memory and not in <see cref="CompiledModel"/>, since a kernel's
/// arguments have little room. Flags are 0 or 1.
/// </summary>
internal struct ResponseRules
{
    public Chance Report,
        Detection,
        Tracing,
        Adherence;
    public long IsolatedFactor,
        QuarantinedFactor,
        CapLimit;
    public TickSpan IsolationSpan,
        TracingSpan,
        QuarantineSpan,
        CapSpan;
    public Sampler ReportDelay,
        DetectionDelay;

    /// <summary>A table, by gauge, of how long a report counts in it.</summary>
    public int TicksReportsCount;

    public int IsolationTicks,
        IsolatedLayers;
    public int TracingDelayTicks,
        TracingWaitsForOnset;

    /// <summary>Layers are described as channels, which come after those that cases use.</summary>
    public int QuarantinedLayer;

    public int QuarantineTicks,
        SparesVaccinated,
        MayLapseWithinAWindow;
    public int VaccineCount;
}

/// <summary>One vaccination's vaccine, and for a ring, whom it is offered to.</summary>
internal struct CompiledVaccine
{
    /// <summary>
    /// That a dose protects at all, that it then stops one contact, and that a ring offers it to one person.
    /// </summary>
    public Chance Takes,
        Stops,
        Coverage;

    public TickSpan Span;
    public Sampler Delay,
        Lasts;
    public VaccineTraits Traits;

    /// <summary>Where the course of those who are infected while protected starts.</summary>
    public int FirstStage;

    /// <summary>As in <see cref="ResponseRules.QuarantinedLayer"/> and <see cref="ContactEffect.Regions"/>.</summary>
    public int RingLayer,
        Regions,
        Ages;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Is(VaccineTraits trait) => (Traits & trait) != 0;
}

[Flags]
internal enum VaccineTraits
{
    None = 0,

    /// <summary>Its doses are claims.</summary>
    Simple = 1 << 0,

    /// <summary>Once it protects, it does so fully and for life, so no later dose replaces it.</summary>
    Perfect = 1 << 1,
    Wanes = 1 << 2,
    Ring = 1 << 3,
    GivenAgain = 1 << 4,
}

/// <summary>A detection, or the start of a dose's protection, that waits for its window.</summary>
internal struct PendingEvent(int cell, int tick, int vaccine)
{
    public const int Detection = -1;

    public int Cell = cell,
        Tick = tick;

    /// <summary>Or <see cref="Detection"/>.</summary>
    public int Vaccine = vaccine;

    /// <summary>That of the tick, or the next one for a detection in the very window of the infection.</summary>
    public int Window;
}

/// <summary>What one agent has been ordered in this window. Each field is the highest given, and 0 is none.</summary>
internal struct Orders
{
    public int IsListed;

    /// <summary>The earliest tick, counted back from <see cref="Clock.Never"/>, and one more than the latest.</summary>
    public int FirstQuarantine,
        LastQuarantine;

    /// <summary>Each a <see cref="VaccineOrder"/>.</summary>
    public int Dose,
        Protection;
}

/// <summary>
/// A vaccine and a tick of this window, in one word. The earliest is highest, and then the last listed.
/// </summary>
internal readonly struct VaccineOrder(int bits)
{
    private const int VaccineBits = 10;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public VaccineOrder(int tick, int vaccine, in CompiledModel model)
        : this(((model.EndOf(model.WindowOf(tick)) - tick + 1) << VaccineBits) | vaccine) { }

    public int Bits { get; } = bits;

    public int Vaccine => Bits & ((1 << VaccineBits) - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int TickIn(int window, in CompiledModel model) => model.EndOf(window) + 1 - (Bits >> VaccineBits);
}
