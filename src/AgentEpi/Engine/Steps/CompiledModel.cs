using System.Runtime.CompilerServices;

namespace AgentEpi.Engine.Steps;

/// <summary>A scenario in the integers that kernels read. Lists and tables are in <see cref="IMemory"/>.</summary>
internal struct CompiledModel
{
    public long Seed;
    public int Agents,
        Regions,
        Ages,
        ActivityClasses,
        WordsPerAgent;
    public int LastDay,
        WindowBits;
    public int ChannelCount,
        EffectCount,
        SwitchCount;

    /// <summary>A row of tallies for each age band, then one for each region if there are several.</summary>
    public int TallyRows,
        TalliesPerRow;

    public Features Features;

    /// <summary>
    /// Where tables start: alias tables by region and by band, activity levels, and each group's first place.
    /// </summary>
    public int TravelChoices,
        ActivityChoices,
        Levels,
        GroupStarts;

    public Sampler Exponential,
        Latent,
        Infectious,
        Infectiousness,
        CompetingDeath,
        Immunity;
    public Sampler ToHospital,
        HospitalStay,
        ToIcu,
        IcuStay,
        ToDeath,
        ReportDelay,
        DetectionDelay;
    public Chance Report,
        Escape,
        Detection,
        Tracing;
    public long AsymptomaticInfectiousness,
        VariantTransmissibility;
    public TickSpan IsolationSpan,
        TracingSpan,
        QuarantineSpan,
        CapSpan;
    public long IsolatedFactor,
        QuarantinedFactor,
        CapLimit;
    public int TracingDelayTicks,
        QuarantineTicks,
        HouseholdField;

    public readonly int LastTick => LastDay << Clock.TickBits;

    public readonly int LastWindow => LastTick >> WindowBits;

    /// <summary>
    /// Whether nothing that happens later can change a case's contacts. It then makes them all as it is infected, which
    /// gives the same claims as making them window by window, and needs no state.
    /// </summary>
    public readonly bool LooksAhead => !Has(Features.Feedback);

    /// <summary>The key to leave with an agent whose claim is being taken up.</summary>
    public readonly int KeyAfterTakeUp => Has(Features.Reinfection) ? Claim.Open : Claim.Closed;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Has(Features any) => (Features & any) != 0;

    /// <summary>Window 0 holds tick 0 alone, and window w ends with tick w × 2^WindowBits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int WindowOf(int tick) => (tick + (1 << WindowBits) - 1) >> WindowBits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int EndOf(int window) => window << WindowBits;

    /// <summary>
    /// By day first, so that the days around a window are one stretch, which a GPU keeps in shared memory.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int TallyIndex(int day, int slots, int slot, int row) =>
        ((((day * slots) + slot) * TallyRows) + row) * TalliesPerRow;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int GaugeIndex(int window, int slots, int slot) => ((window * slots) + slot) * (int)Gauge.Count;
}

[Flags]
internal enum Features
{
    None = 0,
    LineUp = 1 << 0,
    Dispersion = 1 << 1,
    CompetingDeath = 1 << 2,
    Waning = 1 << 3,
    Variant = 1 << 4,
    Tree = 1 << 5,
    Tracing = 1 << 6,
    Quarantine = 1 << 7,
    Switches = 1 << 8,

    /// <summary>Anything that can stop a contact once it is drawn.</summary>
    Thinning = 1 << 9,

    /// <summary>
    /// Anything else that a plain scenario lacks: groups, layers, severity, reports, immunity at the start.
    /// </summary>
    Detail = 1 << 10,

    /// <summary>Anything that takes notice of a case: reports, isolation, and the gauges behind switches.</summary>
    Surveillance = 1 << 11,
    Reinfection = Waning | Variant,
    Feedback = Reinfection | Quarantine | Switches,
    ClaimDetails = Tree | Tracing | Variant,

    /// <summary>What takes 64-bit atomics on a GPU.</summary>
    Carrying = Tree | Tracing,
}
