using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Ensembles;

/// <summary>Keeps the last population built, for the next scenario with the same people, layers and seed.</summary>
internal sealed class PopulationCache
{
    private Scenario? builtFor;
    private Population? population;

    /// <summary>Lets go of one that does not fit, so that two are never held at once.</summary>
    public Population? For(Scenario scenario)
    {
        if (builtFor is not null && !PopulationKeys.AreSame(builtFor, scenario))
        {
            (builtFor, population) = (null, null);
        }

        return population;
    }

    public void Keep(Scenario scenario, Population built) => (builtFor, population) = (scenario, built);
}
