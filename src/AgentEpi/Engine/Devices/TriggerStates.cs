using AgentEpi.Engine.Compilation;
using AgentEpi.Engine.Steps;
using AgentEpi.Scenarios;

namespace AgentEpi.Engine.Devices;

/// <summary>
/// Runs triggers and the Rt controller on the host, between windows. Waiting to see a level passed would overshoot by
/// up to a window's growth, so each level is carried forward in a straight line to find the tick of the crossing.
/// </summary>
internal sealed class TriggerStates
{
    private readonly CompiledScenario compiled;
    private readonly int gauges;
    private readonly (int Gauge, double Scale)[] readings;
    private readonly long[] levels,
        trends,
        earlierChanges;
    private readonly bool[] isOn;

    public TriggerStates(CompiledScenario compiled, int slots)
    {
        (this.compiled, gauges) = (compiled, compiled.Model.GaugeCount);
        readings = [.. compiled.Switched.Select(compiled.Watched.ReadBy)];
        (levels, trends, earlierChanges) = (
            new long[slots * gauges],
            new long[slots * gauges],
            new long[slots * gauges]
        );
        isOn = new bool[slots * compiled.Model.SwitchCount];
    }

    /// <summary>Takes the gauges' changes in a window that has ended, and sets the switches for the next.</summary>
    public void Update(int window, ReadOnlySpan<int> changes, Span<TriggerFactor> switches)
    {
        for (int gauge = 0; gauge < levels.Length; gauge++)
        {
            // A jump is no trend: the initial cases, a bulk import, or a fixed period ending for many at once.
            long most = 2 * earlierChanges[gauge];
            levels[gauge] += changes[gauge];
            trends[gauge] = Math.Clamp(changes[gauge], Math.Min(0, most), Math.Max(0, most));
            earlierChanges[gauge] = window == 0 ? 0 : changes[gauge];
        }

        int startTick = compiled.Model.EndOf(window),
            ticks = compiled.Model.EndOf(1);

        // Not the window's middle: a change later in the window would then reach back before its own instant.
        double day = Clock.InDays(startTick);
        for (int column = 0, columns = compiled.Model.SwitchCount; column < readings.Length; column++)
        {
            var intervention = compiled.Switched[column];
            double reproduction = intervention is RtControl ? compiled.Transmission.R0 * FactorOnEveryone(day) : 0;
            var (watched, scale) = readings[column];
            bool hasBegun = Clock.TickAtDay(intervention.Day) <= startTick + ticks;
            for (int slot = 0, index = column; index < isOn.Length; slot++, index += columns)
            {
                int gauge = (slot * gauges) + watched,
                    susceptible = (slot * gauges) + CompiledModel.SusceptibleGauge;
                double level = scale * levels[gauge],
                    trend = scale * trends[gauge];
                double left = 1 + ((levels[susceptible] + (trends[susceptible] / 2.0)) / compiled.Model.Agents);
                var (on, off, factor) = intervention switch
                {
                    Trigger trigger => (trigger.On, trigger.Off, trigger.Factor),
                    RtControl control => (
                        control.Cap,
                        double.NegativeInfinity,
                        reproduction * left > control.Target ? control.Target / (reproduction * left) : 1
                    ),
                    _ => throw new InvalidOperationException("Only triggers and controllers have switches."),
                };
                double crossing = isOn[index] ? Crossing(level - off, -trend) : Crossing(on - level, trend);
                int before = (int)FixedPoint.From(isOn[index] ? factor : 1);
                isOn[index] ^= hasBegun && crossing <= 1;
                switches[index] = new()
                {
                    Tick = startTick + (int)(Math.Min(1, crossing) * ticks),
                    Before = before,
                    After = (int)FixedPoint.From(isOn[index] ? factor : 1),
                };
            }
        }
    }

    /// <summary>In how many windows a gap closes.</summary>
    private static double Crossing(double gap, double closingPerWindow) =>
        gap <= 0 ? 0
        : closingPerWindow > 0 ? gap / closingPerWindow
        : double.PositiveInfinity;

    private double FactorOnEveryone(double day) =>
        compiled
            .Transmission.LayerShares.Select(
                (share, layer) =>
                    compiled
                        .Scenario.Interventions.OfType<ContactChange>()
                        .Where(change => change.Scope.IsEveryone && change.Scope.HasLayer(layer))
                        .Aggregate(share, (product, change) => product * change.Factor.At(day))
            )
            .Sum();
}
