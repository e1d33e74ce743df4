using AgentEpi.Engine;
using AgentEpi.Ensembles.Trees;
using AgentEpi.Scenarios;

namespace AgentEpi.Ensembles;

/// <summary>Takes a scenario's replicates in order, and keeps what an <see cref="Ensemble"/> holds of them.</summary>
/// <param name="scenario">What was run.</param>
/// <param name="keepsDays">False leaves out the daily bands and groups, which a large sweep never shows.</param>
internal sealed class EnsembleBuilder(Scenario scenario, bool keepsDays = true)
{
    private const int MostSamples = 20;

    private readonly SummaryBuilder all = new(scenario, keepsDays),
        major = new(scenario, keepsDays);
    private readonly GroupSums[] groups = keepsDays
        ? Array.ConvertAll(Grouping.All, by => new GroupSums(scenario, by))
        : [];
    private readonly List<Curves> samples = [];
    private readonly EarlyExtinction extinction = new(scenario);
    private TreeStatistics? trees;

    /// <summary>False where the replicates have trees only for a line list.</summary>
    public bool SumsUpTrees { get; init; } = true;

    public void Add(Replicate replicate)
    {
        all.Add(replicate);
        if (!extinction.Befell(replicate))
        {
            major.Add(replicate);
        }

        foreach (var sums in groups)
        {
            sums.Add(replicate);
        }

        if (SumsUpTrees && replicate.Tree.Length > 0)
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
            Groups = Grouping.All.Zip(groups).ToDictionary(pair => pair.First, pair => pair.Second.Build()),
            Twin = curves.Twin,
            DailyModel = curves.DailyModel,
            Trees = trees,
            Facts = facts,
        };

        void ReplayMajor(Action<Replicate> take) =>
            replay(replicate =>
            {
                if (!extinction.Befell(replicate))
                {
                    take(replicate);
                }
            });
    }
}
