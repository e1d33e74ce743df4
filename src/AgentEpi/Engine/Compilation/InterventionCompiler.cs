using AgentEpi.Engine.Steps;
using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Engine.Compilation;

/// <summary>Turns the interventions that act on contacts into effects and the model's own fields.</summary>
internal sealed class InterventionCompiler(Scenario scenario, Population population, TableBuilder tables)
{
    public List<Effect> Effects { get; } = [];

    public List<Piece> Pieces { get; } = [];

    /// <summary>The triggers and controllers, in the order of their switches.</summary>
    public List<Intervention> Switched { get; } = [];

    public void Compile(ref Model model)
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
                    (model.IsolationSpan, model.IsolatedFactor) = (span, Fixed.From(1 - isolation.Effectiveness));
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
                case HouseholdQuarantine quarantine:
                    model.Features |= Features.Quarantine;
                    (model.QuarantineSpan, model.QuarantinedFactor) = (span, Fixed.From(1 - quarantine.Effectiveness));
                    model.QuarantineTicks = Clock.TickAtDay(quarantine.Days);
                    model.HouseholdField = population
                        .Layouts.Where((_, layer) => scenario.Layers[layer] is HouseholdLayer)
                        .Single()
                        .Field;
                    break;
                case ContactCap cap:
                    (model.CapSpan, model.CapLimit) = (span, Fixed.From(cap.Limit));
                    break;
            }
        }

        (model.EffectCount, model.SwitchCount) = (Effects.Count, Switched.Count);
    }

    private static Piece InTicks(FactorCurve.Piece piece) =>
        new()
        {
            Tick = Clock.TickAtDay(piece.Day),
            Factor = Fixed.From(piece.Factor),
            Slope = Fixed.From(piece.SlopePerDay * Fixed.One / Clock.TicksPerDay),
        };

    private Effect EffectOn(Scope scope, TickSpan span)
    {
        int TableOf(bool[]? members) =>
            members is null ? Effect.Everyone : tables.Add(members.Select(member => member ? 1L : 0));
        return new()
        {
            Span = span,
            LayerMask = Enumerable.Range(0, scenario.Layers.Count).Where(scope.HasLayer).Sum(layer => 1 << layer),
            Regions = TableOf(scope.Regions),
            Ages = TableOf(scope.Ages),
            Switch = Effect.NoSwitch,
        };
    }
}
