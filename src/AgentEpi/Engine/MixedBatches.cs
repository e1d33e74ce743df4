using AgentEpi.Engine.Compilation;
using AgentEpi.Engine.Devices;
using AgentEpi.Scenarios;

namespace AgentEpi.Engine;

/// <summary>One replicate of one scenario, among others of other scenarios.</summary>
internal readonly record struct ReplicateJob(Scenario Scenario, int Replicate);

/// <summary>
/// One thread's way to run replicates of many scenarios on a device. Those that differ only in their numbers share a
/// batch, and the runners for the last few shapes are kept.
/// </summary>
internal sealed class MixedBatches(
    Device device,
    int slots,
    Func<int, ReplicateJob> jobOf,
    Func<ReplicateJob, CompiledScenario> compile
) : IBatchWorker
{
    /// <summary>Draws of R0 seldom span more lengths of window than this.</summary>
    private const int MostRunners = 4;

    private readonly List<(BatchShape Shape, IBatchRunner Runner)> runners = [];

    public int Slots => slots;

    public long Bytes => runners.Sum(kept => kept.Runner.Bytes);

    public (Replicate[] Replicates, long Events) Run(
        int first,
        int count,
        Action<double> reached,
        CancellationToken cancellation
    )
    {
        ReplicateJob[] jobs = [.. Enumerable.Range(first, count).Select(jobOf)];
        var compiled = new CompiledScenario[jobs.Length];
        var byShape = new Dictionary<BatchShape, List<int>>();
        for (int job = 0; job < jobs.Length; job++)
        {
            cancellation.ThrowIfCancellationRequested();
            bool isAsBefore =
                job > 0
                && ReferenceEquals(jobs[job].Scenario, jobs[job - 1].Scenario)
                && !jobs[job].Scenario.People.IsRedrawn;
            compiled[job] = isAsBefore ? compiled[job - 1] : compile(jobs[job]);
            var shape = BatchShape.Of(compiled[job]);
            (byShape.TryGetValue(shape, out var alike) ? alike : byShape[shape] = []).Add(job);
        }

        var replicates = new Replicate[jobs.Length];
        long events = 0;
        int done = 0;
        foreach (var (shape, alike) in byShape)
        {
            var runner = RunnerFor(shape, compiled[alike[0]]);
            foreach (int[] batch in alike.Chunk(runner.Slots))
            {
                var plan = PlanOf(batch, jobs, compiled);
                double days = jobs[batch[0]].Scenario.Days;
                var reader = new BatchReader(
                    plan,
                    runner.Run(plan, day => reached((done + (batch.Length * day / days)) / count), cancellation)
                );
                foreach (var (job, replicate) in batch.Zip(reader.Read()))
                {
                    replicates[job] = replicate;
                }

                (events, done) = (events + reader.Events, done + batch.Length);
            }
        }

        return (replicates, events);
    }

    public void Dispose() => runners.ForEach(kept => kept.Runner.Dispose());

    private static BatchPlan PlanOf(int[] batch, ReplicateJob[] jobs, CompiledScenario[] compiled)
    {
        var parts = new List<BatchPart>();
        foreach (var (slot, job) in batch.Index())
        {
            if (
                parts is [.., var last]
                && last.Compiled == compiled[job]
                && last.FirstReplicate + last.Slots == jobs[job].Replicate
            )
            {
                parts[^1] = last with { Slots = last.Slots + 1 };
            }
            else
            {
                parts.Add(new(compiled[job], jobs[job].Replicate, slot, Slots: 1));
            }
        }

        return new(parts);
    }

    private IBatchRunner RunnerFor(BatchShape shape, CompiledScenario compiled)
    {
        if (runners.Find(kept => kept.Shape == shape).Runner is { } runner)
        {
            return runner;
        }

        // A batch of one is a large one, and a population of its own will not come again.
        while (
            runners.Count >= MostRunners
            || (runners.Count > 0 && (slots == 1 || runners[0].Shape.Population != shape.Population))
        )
        {
            runners[0].Runner.Dispose();
            runners.RemoveAt(0);
        }

        device.Prepare(compiled);
        runners.Add((shape, device.OpenMixed(compiled, slots)));
        return runners[^1].Runner;
    }
}
