using AgentEpi.Engine;
using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Fitting.Problems;

/// <summary>Runs a model's scenarios on the agents. Outbreaks differ by replicate; the seed is never changed.</summary>
internal sealed class AgentRuns(ParameterSpace model, FitThreads workers)
{
    private static readonly string[] KeysOfThePeople = ["population", "layer", "region", "travel"];

    private readonly SimulationOptions options = new()
    {
        Device = workers.Device,
        Threads = 1,
        Population = model.Keys.Any(key => KeysOfThePeople.Contains(key.Key.Split('.', '[')[0]))
            ? null
            : Population.Build(model.Scenario),
    };

    public List<Replicate> Run(Scenario scenario, int first, int count)
    {
        var replicates = new List<Replicate>(count);
        new Simulation(scenario, options).Run(first, count, replicates.Add, cancellation: workers.Cancellation);
        replicates.ForEach(_ => workers.CountSolution());
        return replicates;
    }
}
