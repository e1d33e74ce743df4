using AgentEpi.Engine.Steps;
using AgentEpi.Scenarios;

namespace AgentEpi.Engine.Compilation;

/// <summary>Turns the interventions that scale contacts into effects.</summary>
internal sealed class EffectCompiler(Scenario scenario, SamplerTables tables)
{
    public List<ContactEffect> Effects { get; } = [];

    public List<EffectPiece> Pieces { get; } = [];

    /// <summary>The triggers and controllers, in the order of their switches.</summary>
    public List<Intervention> Switched { get; } = [];

    public void Compile(ref CompiledModel model)
    {
        foreach (
            var intervention in scenario.InterventionsAndSchedules.Where(i =>
                i is ContactChange or Trigger or RtControl or PolicyFactor
            )
        )
        {
            var span = TickSpan.Of(intervention.Day, intervention.Until);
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
                    model.Features |= Features.Switches;
                    Effects.Add(
                        EffectOn((intervention as Trigger)?.Scope ?? new(), span) with
                        {
                            Switch = Switched.Count,
                        }
                    );
                    Switched.Add(intervention);
                    model.SwitchCount++;
                    break;
                case PolicyFactor policy:
                    model.Features |= Features.Switches | Features.Policy;
                    Effects.Add(EffectOn(policy.Scope, span) with { Switch = model.SwitchCount++ });
                    break;
            }
        }

        model.EffectCount = Effects.Count;
    }

    private static EffectPiece InTicks(FactorCurve.Piece piece) =>
        new()
        {
            Tick = Clock.TickAtDay(piece.Day),
            Factor = FixedPoint.From(piece.Factor),
            Slope = FixedPoint.From(piece.SlopePerDay * FixedPoint.One / Clock.TicksPerDay),
        };

    private ContactEffect EffectOn(ContactScope scope, TickSpan span) =>
        new()
        {
            Span = span,
            LayerMask = scope.MaskOfLayers(scenario.Layers.Count),
            Regions = tables.AddMembers(scope.Regions),
            Ages = tables.AddMembers(scope.Ages),
            Switch = ContactEffect.NoSwitch,
        };
}
