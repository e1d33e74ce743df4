using AgentEpi.Engine;
using AgentEpi.Scenarios;

namespace AgentEpi.Validation;

/// <summary>Runs the agents for the checks.</summary>
/// <param name="options">The device and threads under test.</param>
/// <param name="prepare">Applied to each scenario that the agents run, and not to what they are set against.</param>
/// <param name="cancellation">Stops a run.</param>
internal sealed class ValidationRuns(
    SimulationOptions options,
    Func<Scenario, Scenario>? prepare = null,
    CancellationToken cancellation = default
)
{
    /// <summary>
    /// The reference outbreak with the changes given, from so many cases that its timing hardly varies.
    /// </summary>
    public static Scenario Outbreak(string changes) => Reference($"initial.exposed = 10_000\n{changes}");

    /// <summary>The reference outbreak with the changes given.</summary>
    public static Scenario Reference(string changes) => Extending("reference", changes);

    /// <summary>A built-in scenario with the changes given.</summary>
    public static Scenario Extending(string name, string changes = "") =>
        Scenario.Parse($"extends = '{name}'\n{changes}");

    /// <summary>Keeps only what <paramref name="read"/> takes from each replicate.</summary>
    public List<T> Run<T>(Scenario scenario, int replicates, Func<Replicate, T> read, bool withTree = false)
    {
        var simulation = new Simulation(prepare?.Invoke(scenario) ?? scenario, options with { RecordsTree = withTree });
        var results = new List<T>(replicates);
        simulation.Run(0, replicates, replicate => results.Add(read(replicate)), cancellation: cancellation);
        return results;
    }

    public IndependentDraws FinalSizes(Scenario scenario, int replicates) =>
        IndependentDraws.Of(Run(scenario, replicates, replicate => (double)replicate.FinalSize));
}
