using System.Runtime.CompilerServices;

namespace AgentEpi.Engine.Steps;

// The course of an infection. Nothing that happens later can alter it, so all of it is drawn and booked at once.
internal partial struct Step<TMemory, TSpecialisation>
{
    [MethodImpl(Inline)]
    public RandomBlock CourseCounter(int cell) =>
        RandomBlock.Counter(Batch.AgentOf(cell), 0, new(RandomStream.Course, InfectionsSoFar(cell)), Batch.ReplicateOf(cell));

    /// <summary>Carries out an agent's winning claim. True if that makes it a case.</summary>
    [MethodImpl(Inline)]
    public bool TakeUp(Claim claim, RandomBlock draws, ref Case infection)
    {
        var ledger = new Ledger(Batch.SlotOf(claim.Cell), TraitsOf(Batch.AgentOf(claim.Cell)));
        var record = new CaseRecord
        {
            Agent = claim.Cell,
            Kind = claim.Kind,
            Tick = claim.Tick,
            OnsetTick = claim.Tick,
            EndTick = claim.Tick,
            DeathTick = Clock.Never,
        };
        bool isCase = IsPlain || (claim.Kind != ClaimKind.Dose && claim.Kind != ClaimKind.InitialRecovered);
        var immuneTally = claim.Kind == ClaimKind.Dose ? Tally.VaccinatedChange : Tally.ImmuneChange;
        int tracedTick = Has(Features.Tracing) ? Collect(ref Memory.CarriedTracing(claim.Cell)) : Clock.Never;
        LeaveSusceptible(ledger, claim);
        if (isCase)
        {
            BecomeCase(ledger, claim, draws, tracedTick, ref infection, ref record);
        }
        else
        {
            Book(ledger, immuneTally, claim.Tick, 1);
        }

        if (!IsPlain)
        {
            record.WanesTick = GainImmunity(ledger, claim, record, draws, immuneTally, isCase);
        }

        if (Has(Features.Tree))
        {
            record.Source = new(Collect(ref Memory.CarriedSource(claim.Cell)));
            Memory.Log(record);
        }

        return isCase;
    }

    [MethodImpl(Inline)]
    private static int Collect(ref long carried)
    {
        int word = (int)carried;
        carried = long.MaxValue;
        return word;
    }

    [MethodImpl(Inline)]
    private int InfectionsSoFar(int cell) => Has(Features.Reinfection) ? Memory.Protection(cell).Infections : 0;

    [MethodImpl(Inline)]
    private void LeaveSusceptible(Ledger ledger, Claim claim)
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

    [MethodImpl(Inline)]
    private void BecomeCase(Ledger ledger, Claim claim, RandomBlock draws, int tracedTick, ref Case infection, ref CaseRecord record)
    {
        long latent = claim.Kind == ClaimKind.InitialInfectious ? 0 : Sample(Model.Latent, draws.A);
        long infectious = Sample(Model.Infectious, draws.B);
        long untilDeath = Has(Features.CompetingDeath) ? Sample(Model.CompetingDeath, draws.For(Draw.CompetingDeath)) : infectious;
        infection.Cell = claim.Cell;
        infection.OnsetInstant = Clock.InstantOf(claim.Tick) + latent;
        infection.EndInstant = infection.OnsetInstant + (IsPlain ? infectious : Math.Min(infectious, untilDeath));

        // This window's claims are being settled, so a contact within it has to wait for the next window's first tick.
        // That is the engine's one departure from continuous time, and WindowChoice keeps it small.
        infection.FirstContactTick = Model.EndOf(Model.WindowOf(claim.Tick)) + 1;
        record.OnsetTick = Clock.TickOf(infection.OnsetInstant);
        record.EndTick = Clock.TickOf(infection.EndInstant);
        Book(ledger, Tally.Infections, claim.Tick, 1);
        Book(ledger, Tally.Onsets, record.OnsetTick, 1);
        Book(ledger, Tally.Removals, record.EndTick, 1);
        if (IsPlain)
        {
            return;
        }

        var risks = Memory.Risks(ledger.Traits.Age);
        bool hasSymptoms = !risks.Asymptomatic.IsHitBy(draws.D);
        Watch(ledger, Gauge.Infectious, record.OnsetTick, 1);
        Watch(ledger, Gauge.Infectious, record.EndTick, -1);
        Book(ledger, Tally.SymptomaticOnsets, record.OnsetTick, hasSymptoms ? 1 : 0);
        SetInfectiousness(ledger, claim, draws, hasSymptoms, ref infection);
        BeNoticed(ledger, draws, hasSymptoms, Math.Max(tracedTick, claim.Tick), ref infection);

        uint gravity = draws.For(Draw.Gravity);
        if (untilDeath < infectious)
        {
            record.DeathTick = record.EndTick;
        }
        else if (hasSymptoms & (risks.Hospital.IsHitBy(gravity) | risks.Death.IsHitBy(gravity)))
        {
            record.DeathTick = FallGravelyIll(ledger, risks, gravity, draws, infection.EndInstant);
        }

        if (record.DeathTick != Clock.Never)
        {
            Book(ledger, Tally.Deaths, record.DeathTick, 1);
        }
    }

    [MethodImpl(Inline)]
    private void SetInfectiousness(Ledger ledger, Claim claim, RandomBlock draws, bool hasSymptoms, ref Case infection)
    {
        infection.Episode = InfectionsSoFar(claim.Cell);
        infection.Infectiousness = Has(Features.Dispersion) ? Sample(Model.Infectiousness, draws.C) : Fixed.One;
        long shortfall = (hasSymptoms ? 0 : 1) * (Fixed.One - Model.AsymptomaticInfectiousness);
        infection.RateMultiple = Fixed.Multiply(infection.Infectiousness, Fixed.One - shortfall);
        infection.ClaimKind = ClaimKind.Contact;
        if (Has(Features.Variant) && claim.IsVariant)
        {
            infection.ClaimKind = ClaimKind.VariantContact;
            infection.RateMultiple = Fixed.Multiply(infection.RateMultiple, Model.VariantTransmissibility);
            Book(ledger, Tally.VariantInfections, claim.Tick, 1);
        }

        if (infection.Episode > 0)
        {
            Book(ledger, Tally.Reinfections, claim.Tick, 1);
        }
    }

    /// <summary>Reporting, detection and isolation, and when the case's own contacts will be traced.</summary>
    [MethodImpl(Inline)]
    private void BeNoticed(Ledger ledger, RandomBlock draws, bool hasSymptoms, int tracedTick, ref Case infection)
    {
        long onset = infection.OnsetInstant;
        if (Model.Report.IsPossible && Model.Report.IsHitBy(draws.For(Draw.Report)))
        {
            Book(ledger, Tally.Reports, Clock.TickOf(onset + Sample(Model.ReportDelay, draws.For(Draw.ReportDelay))), 1);
        }

        int detectedTick = Math.Max(tracedTick, Clock.TickOf(onset));
        if (Model.Detection.IsPossible && hasSymptoms && Model.Detection.IsHitBy(draws.For(Draw.Detection)))
        {
            int testedTick = Clock.TickOf(onset + Sample(Model.DetectionDelay, draws.For(Draw.DetectionDelay)));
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
    [MethodImpl(Inline)]
    private int FallGravelyIll(Ledger ledger, Risks risks, uint gravity, RandomBlock draws, long endOfInfectious)
    {
        if (!risks.Hospital.IsHitBy(gravity))
        {
            return Clock.TickOf(endOfInfectious + Sample(Model.ToDeath, draws.For(Draw.ToDeath)));
        }

        long admitted = endOfInfectious + Sample(Model.ToHospital, draws.For(Draw.ToHospital));
        long leaves = admitted + Sample(Model.HospitalStay, draws.For(Draw.Stay));
        if (risks.Icu.IsHitBy(gravity))
        {
            long moved = admitted + Sample(Model.ToIcu, draws.For(Draw.ToIcu));
            leaves = moved + Sample(Model.IcuStay, draws.For(Draw.Stay));
            Occupy(ledger, Tally.IcuChange, Gauge.Icu, Clock.TickOf(moved), Clock.TickOf(leaves));
        }

        Occupy(ledger, Tally.HospitalChange, Gauge.Hospital, Clock.TickOf(admitted), Clock.TickOf(leaves));
        return risks.Death.IsHitBy(gravity) ? Clock.TickOf(leaves) : Clock.Never;
    }

    /// <summary>Returns the tick at which the immunity wanes.</summary>
    [MethodImpl(Inline)]
    private int GainImmunity(Ledger ledger, Claim claim, CaseRecord record, RandomBlock draws, Tally countedIn, bool isCase)
    {
        if (!Has(Features.Reinfection))
        {
            return Clock.Never;
        }

        int wanesTick = Clock.Never;
        bool survives = record.DeathTick == Clock.Never;
        if (Has(Features.Waning) && survives && claim.Kind != ClaimKind.Dose)
        {
            wanesTick = Clock.TickOf(Clock.InstantOf(record.EndTick) + Sample(Model.Immunity, draws.For(Draw.Immunity)));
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
