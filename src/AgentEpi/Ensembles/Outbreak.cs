using AgentEpi.Engine;
using AgentEpi.Ensembles.Trees;
using AgentEpi.Scenarios;

namespace AgentEpi.Ensembles;

/// <summary>One replicate of an ensemble, whole.</summary>
public sealed class Outbreak
{
    private readonly Scenario source;
    private readonly Replicate replicate;

    internal Outbreak(int member, Scenario source, Replicate replicate) =>
        (ScenarioIndex, this.source, this.replicate) = (member, source, replicate);

    /// <summary>Which scenario of a comparison, or which point of a sweep, it belongs to, from 0.</summary>
    public int ScenarioIndex { get; }

    /// <summary>Its index in its ensemble, from 0, which names its luck.</summary>
    public int Replicate => replicate.Index;

    /// <summary>The scenario that it ran, with its own value for each uncertain key.</summary>
    public Scenario Scenario => source.ForReplicate(Replicate);

    /// <summary>Its value of each uncertain key.</summary>
    public IReadOnlyDictionary<string, double> Parameters =>
        field ??= (source.Uncertain?.Keys ?? []).ToDictionary(
            key => key.Key,
            key => key.In(Replicate, source.Seed).Value
        );

    /// <summary>Its daily counts.</summary>
    public Curves Curves => replicate.Curves;

    /// <summary>Each of <see cref="Outcome.In"/> the scenario, and <see cref="Outcome.Infections"/>.</summary>
    public IReadOnlyDictionary<Outcome, double> Outcomes =>
        field ??= Outcome
            .In(source)
            .Union([Outcome.Infections])
            .ToDictionary(outcome => outcome, outcome => (double)outcome.Of(source, replicate));

    /// <summary>Whether it ended before the last day without becoming a major outbreak.</summary>
    public bool DiedOutEarly => new EarlyExtinction(source).Befell(replicate);

    /// <summary>Every infection, by time. Empty unless <see cref="EnsembleOptions.RecordsTrees"/> is set.</summary>
    public IReadOnlyList<Infection> Tree =>
        field ??= [.. CaseHistory.AllIn(replicate, Scenario).Select(history => new Infection(history, source))];
}
