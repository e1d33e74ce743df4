using AgentEpi.Engine.Steps;
using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Engine.Compilation;

/// <summary>Turns the interventions that act on contacts into effects and the model's own fields.</summary>
internal sealed class InterventionCompiler(Scenario scenario, Population population, SamplerTables tables)
{
    public List<ContactEffect> Effects { get; } = [];

    public List<EffectPiece> Pieces { get; } = [];

    /// <summary>The triggers and controllers, in the order of their switches.</summary>
    public List<Intervention> Switched { get; } = [];

    public void Compile(ref CompiledModel model)
    {
        foreach (var intervention in scenario.Interventions.Where(i => i is not (Vaccination or Importation)))
        {
            var span = new TickSpan(Clock.TickAtDay(intervention.Day), Clock.TickAtDay(intervention.Until));
            model.Features |= Features.Thinning;
            switch (intervention)
            {
                case ContactChange change:
                    Effects.Add(
                        EffectOn(change.Scope, span) with
                        {
                            FirstPiece = Pieces.Count,
                            PieceCount = change.Factor.Pieces.Count,
                        }
                    );
                    Pieces.AddRange(change.Factor.Pieces.Select(InTicks));
                    break;
                case Trigger or RtControl:
                    model.Features |= Features.Switches | Features.Surveillance;
                    Effects.Add(
                        EffectOn((intervention as Trigger)?.Scope ?? new(), span) with
                        {
                            Switch = Switched.Count,
                        }
                    );
                    Switched.Add(intervention);
                    break;
                case Isolation isolation:
                    model.Features |= Features.Surveillance;
                    (model.IsolationSpan, model.IsolatedFactor) = (span, FixedPoint.From(1 - isolation.Effectiveness));
                    (model.Detection, model.DetectionDelay) = (
                        Chance.Of(isolation.Probability),
                        tables.Add(isolation.Delay)
                    );
                    break;
                case Tracing tracing:
                    model.Features |= Features.Tracing;
                    (model.TracingSpan, model.Tracing) = (span, Chance.Of(tracing.Probability));
                    model.TracingDelayTicks = Clock.TickAtDay(tracing.DelayDays);
                    break;
                case Quarantine quarantine:
                    model.Features |= Features.Quarantine;
                    (model.QuarantineSpan, model.QuarantinedFactor) = (
                        span,
                        FixedPoint.From(1 - quarantine.Effectiveness)
                    );
                    model.QuarantineTicks = Clock.TickAtDay(quarantine.Days);
                    model.HouseholdField = population
                        .Layouts.Where((_, layer) => scenario.Layers[layer] is HouseholdLayer)
                        .Single()
                        .Field;
                    break;
                case ContactCap cap:
                    (model.CapSpan, model.CapLimit) = (span, FixedPoint.From(cap.Limit));
                    break;
            }
        }

        (model.EffectCount, model.SwitchCount) = (Effects.Count, Switched.Count);
    }

    private static EffectPiece InTicks(FactorCurve.Piece piece) =>
        new()
        {
            Tick = Clock.TickAtDay(piece.Day),
            Factor = FixedPoint.From(piece.Factor),
            Slope = FixedPoint.From(piece.SlopePerDay * FixedPoint.One / Clock.TicksPerDay),
        };

    private ContactEffect EffectOn(ContactScope scope, TickSpan span)
    {
        int TableOf(bool[]? members) =>
            members is null ? ContactEffect.Everyone : tables.Add(members.Select(member => member ? 1L : 0));
        return new()
        {
            Span = span,
            LayerMask = Enumerable.Range(0, scenario.Layers.Count).Where(scope.HasLayer).Sum(layer => 1 << layer),
            Regions = TableOf(scope.Regions),
            Ages = TableOf(scope.Ages),
            Switch = ContactEffect.NoSwitch,
        };
    }
}
