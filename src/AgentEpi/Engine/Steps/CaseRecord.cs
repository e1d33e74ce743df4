namespace AgentEpi.Engine.Steps;

/// <summary>
/// One infection from start to end, or one immunisation without illness. Days that never come are infinite; others
/// may lie beyond the scenario's last day.
/// </summary>
internal struct CaseRecord
{
    /// <summary>A cell while the batch runs, and the agent once the record is handed out.</summary>
    public int Agent;

    /// <summary>A course that is never infectious has both ends of that period at its own end.</summary>
    public int Tick,
        InfectiousTick,
        EndTick,
        DeathTick,
        WanesTick;
    public ClaimKind Kind;
    public InfectionSource Source;

    public readonly bool IsInfection => Kind is not (ClaimKind.InitialRecovered or ClaimKind.Dose);

    public readonly bool IsVariant => Kind is ClaimKind.VariantContact or ClaimKind.VariantImport;

    /// <summary>Null for initial and imported cases.</summary>
    public readonly int? Infector => IsByContact ? Source.Agent : null;

    public readonly int? Layer => IsByContact ? Source.Layer : null;

    public readonly double Day => Clock.InDays(Tick);

    public readonly double InfectiousDay => Clock.InDays(InfectiousTick);

    /// <summary>The end of the last infectious stage.</summary>
    public readonly double EndDay => Clock.InDays(EndTick);

    public readonly double DeathDay => Clock.InDays(DeathTick);

    /// <summary>
    /// When the agent is susceptible again or replaced by a newborn, unless a later record of the same agent comes
    /// first.
    /// </summary>
    public readonly double WanesDay => Clock.InDays(WanesTick);

    private readonly bool IsByContact => Kind is ClaimKind.Contact or ClaimKind.VariantContact;
}
