using System.Runtime.CompilerServices;

namespace AgentEpi.Engine.Steps;

// The course of an infection. Nothing that happens later can alter it, so all of it is drawn and booked at once.
internal partial struct Step<TMemory, TSpecialisation>
{
    [MethodImpl(Inline)]
    public RandomBlock CourseCounter(int cell) =>
        RandomBlock.Counter(
            Batch.AgentOf(cell),
            0,
            new(RandomStream.Course, InfectionsSoFar(cell)),
            Batch.ReplicateOf(cell)
        );

    /// <summary>Carries out an agent's winning claim. True if that makes it a case.</summary>
    [MethodImpl(Inline)]
    public bool TakeUp(Claim claim, RandomBlock draws, ref Case infection)
    {
        var ledger = LedgerOf(claim.Cell);
        bool isCase = IsPlain || (claim.Kind != ClaimKind.Dose && claim.Kind != ClaimKind.InitialRecovered);
        int deathTick = Clock.Never;
        if (isCase)
        {
            bool diesInfectious = BecomeInfectious(ledger, claim, draws, ref infection);
            deathTick = IsPlain ? Clock.Never : FallIll(ledger, claim, draws, diesInfectious, ref infection);
        }

        if (!isCase || Has(Features.Reinfection | Features.Switches | Features.Tree))
        {
            Settle(ledger, claim, draws, isCase, deathTick, ref infection);
        }

        return isCase;
    }

    [MethodImpl(Inline)]
    private int InfectionsSoFar(int cell) => Has(Features.Reinfection) ? Memory.Protection(cell).Infections : 0;

    /// <summary>What outlasts the illness: the agent's immunity, and its record in the tree.</summary>
    [MethodImpl(Apart)]
    private void Settle(
        in TallyPlace ledger,
        Claim claim,
        RandomBlock draws,
        bool isCase,
        int deathTick,
        ref Case infection
    )
    {
        var record = new CaseRecord
        {
            Agent = claim.Cell,
            Kind = claim.Kind,
            Tick = claim.Tick,
            OnsetTick = isCase ? Clock.TickOf(infection.OnsetInstant) : claim.Tick,
            EndTick = isCase ? Clock.TickOf(infection.EndInstant) : claim.Tick,
            DeathTick = deathTick,
        };
        var immuneTally = claim.Kind == ClaimKind.Dose ? Tally.VaccinatedChange : Tally.ImmuneChange;
        if (!isCase)
        {
            Book(ledger, immuneTally, claim.Tick, 1);
        }

        if (Has(Features.Tracing) && Has(Features.Reinfection))
        {
            // Whatever was left here would hide what a later claim carries.
            Memory.CarriedTracing(claim.Cell) = long.MaxValue;
        }

        LeaveSusceptible(ledger, claim);
        record.WanesTick = Has(Features.Reinfection)
            ? GainImmunity(ledger, claim, record, draws, immuneTally, isCase)
            : Clock.Never;
        if (Has(Features.Tree))
        {
            record.Source = new((int)Memory.CarriedSource(claim.Cell));
            Memory.CarriedSource(claim.Cell) = long.MaxValue;
            Memory.Log(record);
        }
    }

    [MethodImpl(Apart)]
    private void LeaveSusceptible(in TallyPlace ledger, Claim claim)
    {
        var protection = Has(Features.Reinfection) ? Memory.Protection(claim.Cell) : default;
        if (Has(Features.Variant) && claim.Tick < protection.SusceptibleTick)
        {
            // The variant has broken through, so the protection ends now and not when it was booked to.
            Book(ledger, protection.CountedIn, claim.Tick, -1);
            Book(ledger, protection.CountedIn, protection.SusceptibleTick, 1);
            Watch(ledger, Gauge.Susceptible, protection.SusceptibleTick, -1);
        }
        else
        {
            Watch(ledger, Gauge.Susceptible, claim.Tick, -1);
        }
    }

    /// <summary>The latent and infectious periods. True if death is what ends them.</summary>
    [MethodImpl(Inline)]
    private bool BecomeInfectious(in TallyPlace ledger, Claim claim, RandomBlock draws, ref Case infection)
    {
        long onset =
            Clock.InstantOf(claim.Tick)
            + (claim.Kind == ClaimKind.InitialInfectious ? 0 : Sample(Model.Latent, draws.A));
        long recovery = onset + Sample(Model.Infectious, draws.B);
        long end = Has(Features.CompetingDeath)
            ? Math.Min(recovery, onset + Delay(Model.CompetingDeath, draws, DrawPurpose.CompetingDeath))
            : recovery;
        infection.Cell = claim.Cell;
        infection.OnsetInstant = onset;
        infection.EndInstant = end;

        // This window's claims are being settled, so a contact within it has to wait for the next window's first tick.
        // That is the engine's one departure from continuous time, and WindowChoice keeps it small.
        infection.FirstContactTick = Model.EndOf(Model.WindowOf(claim.Tick)) + 1;
        Book(ledger, Tally.Infections, claim.Tick, 1);
        Book(ledger, Tally.Onsets, Clock.TickOf(onset), 1);
        Book(ledger, Tally.Removals, Clock.TickOf(end), 1);
        return end < recovery;
    }

    /// <summary>Symptoms, infectiousness and how it ends. Returns the tick of death.</summary>
    [MethodImpl(Apart)]
    private int FallIll(in TallyPlace ledger, Claim claim, RandomBlock draws, bool diesInfectious, ref Case infection)
    {
        var risks = Memory.Risks(ledger.Age);
        bool hasSymptoms = !risks.Asymptomatic.IsHitBy(draws.D);
        Book(ledger, Tally.SymptomaticOnsets, Clock.TickOf(infection.OnsetInstant), hasSymptoms ? 1 : 0);
        SetInfectiousness(ledger, claim, draws, hasSymptoms, ref infection);
        infection.IsolatedTick = infection.TracesTick = Clock.Never;
        if (Has(Features.Surveillance))
        {
            BeNoticed(ledger, claim, draws, hasSymptoms, ref infection);
        }

        uint gravity = draws.For(DrawPurpose.Gravity);
        return diesInfectious | (hasSymptoms & (risks.Hospital.IsHitBy(gravity) | risks.Death.IsHitBy(gravity)))
            ? FallGravelyIll(ledger, draws, diesInfectious, infection.EndInstant)
            : Clock.Never;
    }

    [MethodImpl(Apart)]
    private long Delay(Sampler sampler, RandomBlock draws, DrawPurpose use) => Sample(sampler, draws.For(use));

    [MethodImpl(Inline)]
    private void SetInfectiousness(
        in TallyPlace ledger,
        Claim claim,
        RandomBlock draws,
        bool hasSymptoms,
        ref Case infection
    )
    {
        infection.Episode = InfectionsSoFar(claim.Cell);
        infection.Infectiousness = Has(Features.Dispersion) ? Sample(Model.Infectiousness, draws.C) : FixedPoint.One;
        long shortfall = (hasSymptoms ? 0 : 1) * (FixedPoint.One - Model.AsymptomaticInfectiousness);
        long rateMultiple = FixedPoint.Multiply(infection.Infectiousness, FixedPoint.One - shortfall);
        infection.ClaimKind = ClaimKind.Contact;
        if (Has(Features.Variant) && claim.IsVariant)
        {
            infection.ClaimKind = ClaimKind.VariantContact;
            rateMultiple = FixedPoint.Multiply(rateMultiple, Model.VariantTransmissibility);
            Book(ledger, Tally.VariantInfections, claim.Tick, 1);
        }

        // A case below this would make one contact in 16,000 generations, and its gaps would overflow.
        const long LeastMultiple = FixedPoint.One >> 14;
        infection.GapMultiple =
            FixedPoint.Reciprocal(rateMultiple + (rateMultiple == 0 ? 1 : 0)) * (rateMultiple >= LeastMultiple ? 1 : 0);
        if (infection.Episode > 0)
        {
            Book(ledger, Tally.Reinfections, claim.Tick, 1);
        }
    }

    /// <summary>Reporting, detection and isolation, and when the case's own contacts will be traced.</summary>
    [MethodImpl(Apart)]
    private void BeNoticed(in TallyPlace ledger, Claim claim, RandomBlock draws, bool hasSymptoms, ref Case infection)
    {
        long onset = infection.OnsetInstant;
        Watch(ledger, Gauge.Infectious, Clock.TickOf(onset), 1);
        Watch(ledger, Gauge.Infectious, Clock.TickOf(infection.EndInstant), -1);
        int tracedTick = Has(Features.Tracing)
            ? Math.Max(claim.Tick, (int)Memory.CarriedTracing(claim.Cell))
            : Clock.Never;
        if (Model.Report.IsPossible && Model.Report.IsHitBy(draws.For(DrawPurpose.Report)))
        {
            Book(
                ledger,
                Tally.Reports,
                Clock.TickOf(onset + Delay(Model.ReportDelay, draws, DrawPurpose.ReportDelay)),
                1
            );
        }

        int detectedTick = Math.Max(tracedTick, Clock.TickOf(onset));
        if (Model.Detection.IsPossible && hasSymptoms && Model.Detection.IsHitBy(draws.For(DrawPurpose.Detection)))
        {
            int testedTick = Clock.TickOf(onset + Delay(Model.DetectionDelay, draws, DrawPurpose.DetectionDelay));
            detectedTick = Model.IsolationSpan.Holds(testedTick) ? Math.Min(detectedTick, testedTick) : detectedTick;
        }

        infection.IsolatedTick = Math.Min(detectedTick, tracedTick);
        infection.TracesTick = Math.Min(detectedTick + Model.TracingDelayTicks, Clock.Never);
        if (Has(Features.Quarantine) && detectedTick != Clock.Never)
        {
            Memory.DetectedTick(infection.Cell) = detectedTick;
        }
    }

    /// <summary>Hospital, the ICU and death. Returns the tick of death.</summary>
    [MethodImpl(Apart)]
    private int FallGravelyIll(in TallyPlace ledger, RandomBlock draws, bool diesInfectious, long instant)
    {
        var risks = Memory.Risks(ledger.Age);
        uint gravity = draws.For(DrawPurpose.Gravity);
        if (!diesInfectious && risks.Hospital.IsHitBy(gravity))
        {
            long admitted = instant + Delay(Model.ToHospital, draws, DrawPurpose.ToHospital);
            instant = admitted + Delay(Model.HospitalStay, draws, DrawPurpose.Stay);
            if (risks.Icu.IsHitBy(gravity))
            {
                long moved = admitted + Delay(Model.ToIcu, draws, DrawPurpose.ToIcu);
                instant = moved + Delay(Model.IcuStay, draws, DrawPurpose.Stay);
                Occupy(ledger, Tally.IcuChange, Gauge.Icu, Clock.TickOf(moved), Clock.TickOf(instant));
            }

            Occupy(ledger, Tally.HospitalChange, Gauge.Hospital, Clock.TickOf(admitted), Clock.TickOf(instant));
        }
        else if (!diesInfectious)
        {
            instant += Delay(Model.ToDeath, draws, DrawPurpose.ToDeath);
        }

        bool dies = diesInfectious || risks.Death.IsHitBy(gravity);
        Book(ledger, Tally.Deaths, Clock.TickOf(instant), dies ? 1 : 0);
        return dies ? Clock.TickOf(instant) : Clock.Never;
    }

    /// <summary>Returns the tick at which the immunity wanes.</summary>
    [MethodImpl(Apart)]
    private int GainImmunity(
        in TallyPlace ledger,
        Claim claim,
        CaseRecord record,
        RandomBlock draws,
        Tally countedIn,
        bool isCase
    )
    {
        int wanesTick = Clock.Never;
        bool survives = record.DeathTick == Clock.Never;
        if (Has(Features.Waning) && survives && claim.Kind != ClaimKind.Dose)
        {
            // Someone immune from the start has this same block again at their first infection.
            long immunity = Delay(Model.Immunity, draws, isCase ? DrawPurpose.Immunity : DrawPurpose.InitialImmunity);
            wanesTick = Clock.TickOf(Clock.InstantOf(record.EndTick) + immunity);
            Book(ledger, Tally.ImmuneChange, wanesTick, -1);
            Watch(ledger, Gauge.Susceptible, wanesTick, 1);
        }

        Memory.Protection(claim.Cell) = new()
        {
            SusceptibleTick = wanesTick,
            EscapableTick = survives && !claim.IsVariant ? record.EndTick : Clock.Never,
            Infections = InfectionsSoFar(claim.Cell) + (isCase ? 1 : 0),
            CountedIn = countedIn,
        };
        return wanesTick;
    }
}
