using AgentEpi.Engine.Compilation;
using AgentEpi.Engine.Steps;
using AgentEpi.Populations;

namespace AgentEpi.Engine.Devices;

/// <summary>Consecutive slots of a batch that run consecutive replicates of one scenario.</summary>
internal sealed record BatchPart(CompiledScenario Compiled, int FirstReplicate, int FirstSlot, int Slots)
{
    public int EndSlot => FirstSlot + Slots;
}

/// <summary>What each slot of a batch runs. The parts' scenarios all have one <see cref="BatchShape"/>.</summary>
internal sealed class BatchPlan(IReadOnlyList<BatchPart> parts)
{
    public BatchPlan(CompiledScenario compiled, int firstReplicate, int slots)
        : this([new(compiled, firstReplicate, FirstSlot: 0, slots)]) { }

    public IReadOnlyList<BatchPart> Parts => parts;

    /// <summary>For a batch of one. A device may take it as given, and then says so in its result.</summary>
    public KnownPast? Past { get; init; }

    /// <summary>Its replicates' numbers are right for the first part only.</summary>
    public Batch Batch => BatchOf(parts[0]);

    /// <summary>The whole batch, numbered so that this part's slots have their own replicates.</summary>
    public Batch BatchOf(BatchPart part) =>
        new(part.FirstReplicate - part.FirstSlot, parts[^1].EndSlot, part.Compiled.Model.Agents);
}

/// <summary>All that scenarios must have in common to share a runner and a batch. Their numbers may differ.</summary>
internal readonly record struct BatchShape(
    Population? Population,
    long Seed,
    Features Features,
    (int Agents, int LastDay, int WindowBits, int Channels, int Switches) Sizes,
    (int Rows, int PerRow, int Gauges) Tallies
)
{
    public static BatchShape Of(CompiledScenario compiled)
    {
        var model = compiled.Model;
        return new(
            compiled.Population.Bytes > 0 ? compiled.Population : null,
            model.Seed,
            model.Features,
            (model.Agents, model.LastDay, model.WindowBits, model.ChannelCount, model.SwitchCount),
            (model.TallyRows, model.TalliesPerRow, model.GaugeCount)
        );
    }
}
