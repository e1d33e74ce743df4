using AgentEpi.Engine;
using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Ensembles;

/// <summary>
/// Simulates replicates of several scenarios in order. Neighbours with little work each share one simulation, since a
/// sweep's point would otherwise cost far more to set up than to run.
/// </summary>
internal sealed class ScenarioQueue(IReadOnlyList<Scenario> members, SimulationOptions options)
{
    /// <summary>The agents, over all its replicates, from which a scenario pays for a simulation of its own.</summary>
    private const long AgentsRunAlone = 1_000_000;

    /// <summary>A population this small is soon built again.</summary>
    private const int SmallPopulation = 10_000;

    private readonly PopulationCache populations = new();

    /// <summary>Hears of each simulation just before it runs, with the first member that it is for.</summary>
    public Action<int, Simulation>? Prepared { get; init; }

    /// <summary>The population last built, if it is this member's.</summary>
    public Population? PopulationOf(int member) => populations.For(members[member]);

    /// <param name="ranges">The replicates to run.</param>
    /// <param name="deliver">Takes each, with its member, in order and on the calling thread.</param>
    /// <param name="progress">Hears how many are done, from any thread.</param>
    /// <param name="cancellation">Stops the work.</param>
    public RunFacts Run(
        List<ReplicateRange> ranges,
        Action<int, Replicate> deliver,
        Action<double>? progress,
        CancellationToken cancellation
    )
    {
        var facts = new RunFacts();
        for (int start = 0, end; start < ranges.Count; start = end)
        {
            int count = ranges[start].Count;
            for (
                end = start + 1;
                end < ranges.Count && count < AgentsRunAlone && Share(ranges[start], ranges[end]);
                end++
            )
            {
                count += ranges[end].Count;
            }

            var together = ranges[start..end];
            var simulation = Prepare(together, count);
            cancellation.ThrowIfCancellationRequested();
            long before = facts.Replicates;
            Run(simulation, together, deliver, share => progress?.Invoke(before + (share * count)), cancellation);
            double agentDays = together.Sum(range =>
                (double)members[range.Member].PopulationSize * members[range.Member].Days * range.Count
            );
            facts = facts.Plus(RunFacts.Of(simulation, members[0], count) with { AgentDays = agentDays });
        }

        return facts;
    }

    private bool Share(ReplicateRange first, ReplicateRange next)
    {
        var (one, other) = (members[first.Member], members[next.Member]);
        return Math.Max((long)one.PopulationSize * first.Count, (long)other.PopulationSize * next.Count)
                < AgentsRunAlone
            && one.Output.HasLineList == other.Output.HasLineList
            && (
                Math.Max(one.PopulationSize, other.PopulationSize) <= SmallPopulation
                || PopulationKeys.AreSame(one, other)
            );
    }

    private Simulation Prepare(List<ReplicateRange> together, int count)
    {
        // The choice of device goes by the number of replicates.
        var scenario = members[together[0].Member];
        var simulation = new Simulation(
            together.Count == 1 ? scenario : scenario with { Replicates = count },
            options with
            {
                RecordsTree = options.RecordsTree || scenario.Output.HasLineList,
                Population = populations.For(scenario),
            }
        );
        populations.Keep(scenario, simulation.Population);
        Prepared?.Invoke(together[0].Member, simulation);
        return simulation;
    }

    private void Run(
        Simulation simulation,
        List<ReplicateRange> together,
        Action<int, Replicate> deliver,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        if (together is [var only])
        {
            simulation.Run(
                only.First,
                only.Count,
                replicate => deliver(only.Member, replicate),
                progress,
                cancellation
            );
            return;
        }

        (int Member, int Replicate)[] jobs =
        [
            .. together.SelectMany(range =>
                Enumerable.Range(range.First, range.Count).Select(replicate => (range.Member, replicate))
            ),
        ];
        int delivered = 0;
        simulation.RunEach(
            jobs.Length,
            job => new(members[jobs[job].Member].ForReplicate(jobs[job].Replicate), jobs[job].Replicate),
            replicate => deliver(jobs[delivered++].Member, replicate),
            progress,
            cancellation
        );
    }
}

/// <summary>Consecutive replicates of one of several scenarios.</summary>
internal sealed record ReplicateRange(int Member, int First, int Count);
