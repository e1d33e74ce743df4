using AgentEpi.Deterministic;
using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Ensembles;

/// <summary>The deterministic curves that go beside an ensemble.</summary>
internal sealed record DeterministicCurves(TwinSolution? Twin, Curves? DailyModel)
{
    /// <summary>A twin too large to solve is left out with a warning, since the agents do not need it.</summary>
    public static DeterministicCurves Of(Scenario scenario, Population? population, Action<string>? warn)
    {
        // Groups are solved without their agents even where those are at hand, so that a merge gives the same bits.
        population = ContactRates.IsByGroups(scenario) ? null : population;
        TwinSolution? twin = null;
        try
        {
            twin = DeterministicTwin.Solve(scenario, population);
        }
        catch (BadInputException tooLarge)
        {
            warn?.Invoke($"The deterministic twin is left out. {tooLarge.Message}");
        }

        return new(twin, DailyModels.Solve(scenario, population));
    }
}
