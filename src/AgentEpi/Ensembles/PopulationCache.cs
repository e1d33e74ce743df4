using AgentEpi.Populations;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Documents;

namespace AgentEpi.Ensembles;

/// <summary>Keeps the last population built, for the next scenario with the same people, layers and seed.</summary>
internal sealed class PopulationCache
{
    /// <summary>Any other key may shape the population, so a key added later is safe by default.</summary>
    private static readonly string[] Unrelated =
    [
        "name",
        "description",
        "days",
        "replicates",
        "initial",
        "disease",
        "stage",
        "severity",
        "reporting",
        "variant",
        "intervention",
        "observed",
        "daily",
        "engine",
        "output",
    ];

    private Scenario? builtFor;
    private Population? population;

    /// <summary>Lets go of one that does not fit, so that two are never held at once.</summary>
    public Population? For(Scenario scenario)
    {
        if (builtFor is not null && !ReferenceEquals(builtFor, scenario) && ShapeOf(builtFor) != ShapeOf(scenario))
        {
            (builtFor, population) = (null, null);
        }

        return population;
    }

    public void Keep(Scenario scenario, Population built) => (builtFor, population) = (scenario, built);

    private static string ShapeOf(Scenario scenario) =>
        TomlWriter.Write(
            Unrelated.Aggregate(
                scenario.People.Seed is null ? scenario.Document : scenario.Document.Without("seed"),
                (document, key) => document.Without(key)
            )
        ) + string.Join('\n', scenario.InputFiles.Select(file => file.FullPath));
}
