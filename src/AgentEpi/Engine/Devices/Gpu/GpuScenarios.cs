using AgentEpi.Engine.Compilation;
using AgentEpi.Engine.Steps;
using ILGPU;

namespace AgentEpi.Engine.Devices.Gpu;

/// <summary>One slot's scenario in a mixed batch: its model, and where its part of each array starts.</summary>
internal struct SlotScenario
{
    public Batch Batch;
    public ArrayStarts Starts;

    // Last, because ILGPU flattens a struct within another and drops the padding at its end.
    public CompiledModel Model;
}

internal struct ArrayStarts
{
    public int Tables,
        Channels,
        Effects,
        Pieces,
        Stages,
        Responses,
        Vaccines;
}

/// <summary>Puts the arrays of a batch's scenarios on the device, end to end.</summary>
internal static class GpuScenarios
{
    public static void Upload(BatchPlan plan, GpuBuffers buffers)
    {
        var slots = new SlotScenario[plan.Batch.Slots];
        int[] Join<T>(ref ArrayView<T> view, Func<CompiledScenario, T[]> arrayOf)
            where T : unmanaged
        {
            var joined = new List<T>();
            int[] starts = new int[plan.Parts.Count];
            for (int part = 0; part < starts.Length; part++)
            {
                starts[part] = joined.Count;
                joined.AddRange(arrayOf(plan.Parts[part].Compiled));
            }

            buffers.Replace(ref view, [.. joined]);
            return starts;
        }

        ref var views = ref buffers.Views;
        int[] tables = Join(ref views.Tables, compiled => compiled.Tables),
            channels = Join(ref views.Channels, compiled => compiled.Channels),
            effects = Join(ref views.Effects, compiled => compiled.Effects),
            pieces = Join(ref views.Pieces, compiled => compiled.Pieces),
            stages = Join(ref views.Stages, compiled => compiled.Stages),
            responses = Join(ref views.Responses, compiled => compiled.Responses),
            vaccines = Join(ref views.Vaccines, compiled => compiled.Vaccines);
        foreach (var (index, part) in plan.Parts.Index())
        {
            slots
                .AsSpan(part.FirstSlot, part.Slots)
                .Fill(
                    new()
                    {
                        Model = part.Compiled.Model,
                        Batch = plan.BatchOf(part),
                        Starts = new()
                        {
                            Tables = tables[index],
                            Channels = channels[index],
                            Effects = effects[index],
                            Pieces = pieces[index],
                            Stages = stages[index],
                            Responses = responses[index],
                            Vaccines = vaccines[index],
                        },
                    }
                );
        }

        buffers.Replace(ref views.Scenarios, slots);
    }
}
