using AgentEpi.Engine.Devices;
using AgentEpi.Populations;
using AgentEpi.Scenarios;
using AgentEpi.Viewer.Layouts;

namespace AgentEpi.Viewer.Playback;

/// <summary>The people and their places, which outlast any action. Built by the first thread that asks.</summary>
internal sealed class PopulationMap
{
    /// <summary>At about 130 bytes each, as many as a large workstation holds.</summary>
    private const int MostAgents = 100_000_000;

    private readonly Lazy<Population> population;
    private readonly Lazy<AgentLayout> layout;

    public PopulationMap(Scenario scenario, int replicate = 0)
    {
        if (scenario.People.Size > MostAgents)
        {
            throw new BadInputException(
                new SourceLocation(scenario.Name),
                FormattableString.Invariant(
                    $"the viewer shows up to {MostAgents:N0} agents. Lower population.size, or use `agentepi run`."
                )
            );
        }

        HostMemory.Require(scenario, Population.BytesToBuild(scenario));
        population = new(() => Population.Build(scenario, replicate));
        layout = new(() => new(scenario, Population));
    }

    public Population Population => population.Value;

    public AgentLayout Layout => layout.Value;
}
