using AgentEpi.Engine.Steps;

namespace AgentEpi.Engine.Devices;

/// <summary>What the host decides between the windows of a batch: its triggers, and a caller's policy.</summary>
internal sealed class HostControls
{
    private readonly BatchPlan plan;
    private readonly CompiledModel model;
    private readonly TriggerStates[] triggers;
    private readonly PolicyDay[] policyDays;

    public HostControls(BatchPlan plan)
    {
        (this.plan, model) = (plan, plan.Parts[0].Compiled.Model);
        Switches = new TriggerFactor[plan.Batch.Slots * model.SwitchCount];
        triggers = [.. plan.Parts.Select(part => new TriggerStates(part.Compiled, part.Slots))];
        policyDays =
        [
            .. plan
                .Parts.Where(part => part.Compiled.Policy is not null)
                .SelectMany(
                    part => Enumerable.Range(part.FirstReplicate, part.Slots),
                    (part, index) => new PolicyDay(part.Compiled, index)
                ),
        ];
    }

    /// <summary>By slot, then in the order of the scenario's switches.</summary>
    public TriggerFactor[] Switches { get; }

    /// <summary>Sets the switches for the next window.</summary>
    /// <param name="window">The one that has ended.</param>
    /// <param name="gauges">Gives a stretch of the batch's gauges, by its start and length.</param>
    /// <param name="tallies">The same of its tallies.</param>
    public void EndWindow(int window, Func<int, int, Span<int>> gauges, Func<int, int, Span<int>> tallies)
    {
        int slots = plan.Batch.Slots;
        var changes = gauges(model.GaugeIndex(window, slots, 0), model.GaugeIndex(1, slots, 0));
        for (int index = 0; index < triggers.Length; index++)
        {
            int first = plan.Parts[index].FirstSlot;
            triggers[index]
                .Update(window, changes[(first * model.GaugeCount)..], Switches.AsSpan(first * model.SwitchCount));
        }

        if (policyDays.Length == 0 || model.EndOf(window) % Clock.TicksPerDay != 0)
        {
            return;
        }

        int day = Clock.DayOf(model.EndOf(window));
        var today = tallies(model.TallyIndex(day, slots, 0, 0), model.TallyIndex(1, slots, 0, 0));
        for (int slot = 0; slot < slots; slot++)
        {
            var factors = policyDays[slot]
                .Decide(day, today.Slice(model.TallyIndex(0, slots, slot, 0), model.Ages * model.TalliesPerRow));

            // A policy's switches come last, one for each layer.
            for (
                int layer = 0, first = ((slot + 1) * model.SwitchCount) - factors.Length;
                layer < factors.Length;
                layer++
            )
            {
                Switches[first + layer] = new() { After = (int)FixedPoint.From(factors[layer]) };
            }
        }
    }
}
