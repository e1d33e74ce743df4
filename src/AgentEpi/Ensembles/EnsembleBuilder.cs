using AgentEpi.Engine;
using AgentEpi.Ensembles.Trees;
using AgentEpi.Scenarios;

namespace AgentEpi.Ensembles;

/// <summary>Takes a scenario's replicates in order, and keeps what an <see cref="Ensemble"/> holds of them.</summary>
internal sealed class EnsembleBuilder(Scenario scenario)
{
    private const int MostSamples = 20;

    private readonly SummaryBuilder all = new(scenario),
        major = new(scenario);
    private readonly GroupSums byAge = new(scenario, age => scenario.People.Ages[age].Label);
    private readonly GroupSums byRegion = new(scenario, region => scenario.People.Regions[region].Name);
    private readonly List<Curves> samples = [];
    private readonly long majorSize = EarlyExtinction.MajorSize(scenario);
    private TreeStatistics? trees;

    public void Add(Replicate replicate)
    {
        all.Add(replicate);
        if (!EarlyExtinction.Befell(replicate, majorSize))
        {
            major.Add(replicate);
        }

        byAge.Add(replicate.ByAge, replicate.FinalSizeByAge);
        byRegion.Add(replicate.ByRegion, replicate.FinalSizeByRegion);
        if (replicate.Tree.Length > 0)
        {
            (trees ??= new(scenario)).Add(replicate);
        }

        if (samples.Count < MostSamples)
        {
            samples.Add(replicate.Curves);
        }
    }

    /// <param name="replay">Hands over the same replicates again, should the quantiles need it.</param>
    /// <param name="curves">The deterministic curves to set beside them.</param>
    /// <param name="facts">How they were run.</param>
    public Ensemble Build(Action<Action<Replicate>> replay, DeterministicCurves curves, RunFacts facts)
    {
        var summary = all.Build(replay);
        return new()
        {
            Scenario = scenario,
            Summary = summary,
            MajorOutbreaks =
                major.Replicates == all.Replicates ? summary
                : major.Replicates == 0 ? null
                : major.Build(ReplayMajor),
            Samples = samples,
            ByAge = byAge.Build(),
            ByRegion = byRegion.Build(),
            Twin = curves.Twin,
            DailyModel = curves.DailyModel,
            Trees = trees,
            Facts = facts,
        };

        void ReplayMajor(Action<Replicate> take) =>
            replay(replicate =>
            {
                if (!EarlyExtinction.Befell(replicate, majorSize))
                {
                    take(replicate);
                }
            });
    }
}
