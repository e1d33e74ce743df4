using AgentEpi.Engine.Compilation;
using AgentEpi.Engine.Devices;

namespace AgentEpi.Engine;

/// <summary>One thread's way to run consecutive replicates of one scenario on a device.</summary>
internal sealed class UniformBatches(
    IBatchRunner runner,
    CompiledScenario compiled,
    int firstReplicate,
    KnownPast? past
) : IBatchWorker
{
    public int Slots => runner.Slots;

    public long Bytes => runner.Bytes;

    public (Replicate[] Replicates, long Events) Run(
        int first,
        int count,
        Action<double> reached,
        CancellationToken cancellation
    )
    {
        var plan = new BatchPlan(compiled, firstReplicate + first, count) { Past = past };
        var result = runner.Run(plan, day => reached(day / (double)compiled.Scenario.Days), cancellation);
        var reader = new BatchReader(plan, result);
        return (reader.Read(), reader.Events);
    }

    public void Dispose() => runner.Dispose();
}
