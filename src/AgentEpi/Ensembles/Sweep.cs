using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Documents;

namespace AgentEpi.Ensembles;

/// <summary>
/// A grid of scenarios on one seed. The points are in the order of the axes, the last changing fastest.
/// </summary>
internal sealed record Sweep(IReadOnlyList<SweepAxis> Axes, IReadOnlyList<SweepPoint> Points, RunFacts Facts)
{
    /// <summary>A sweep of up to this many points keeps each one's curves.</summary>
    public const int MostPointsWithCurves = 24;
}

/// <summary>A scenario key and the values that it takes.</summary>
internal sealed record SweepAxis(string Key, IReadOnlyList<Node> Values)
{
    /// <summary>Null unless every value is a number.</summary>
    public double[]? Numbers { get; } =
        Values.All(value => value is NumberNode) ? [.. Values.Select(value => ((NumberNode)value).Value)] : null;

    public string LabelOf(int position) =>
        Values[position] is TextNode text ? text.Value : TomlWriter.Inline(Values[position]);
}

/// <summary>One scenario of a sweep, by its outcomes.</summary>
internal sealed class SweepPoint(int[] positions, Ensemble ensemble, bool keepsCurves)
{
    /// <summary>The index of its value on each axis.</summary>
    public IReadOnlyList<int> Positions => positions;

    public Scenario Scenario { get; } = ensemble.Scenario;

    public int Replicates { get; } = ensemble.Summary.Replicates;

    public double ShareDiedOutEarly { get; } = ensemble.ShareDiedOutEarly;

    /// <summary>Over all replicates, and without frequencies.</summary>
    public IReadOnlyDictionary<Outcome, Distribution> Outcomes { get; } =
        ensemble.Summary.Outcomes.ToDictionary(entry => entry.Key, entry => entry.Value with { Frequencies = [] });

    /// <summary>Empty where there is no twin.</summary>
    public IReadOnlyDictionary<Outcome, double> Twin { get; } = Each(ensemble, ensemble.OfTwin);

    /// <summary>Empty where there is no daily model.</summary>
    public IReadOnlyDictionary<Outcome, double> DailyModel { get; } = Each(ensemble, ensemble.OfDailyModel);

    /// <summary>Null in a sweep of more than <see cref="Sweep.MostPointsWithCurves"/> points.</summary>
    public Ensemble? Ensemble { get; } = keepsCurves ? ensemble : null;

    private static Dictionary<Outcome, double> Each(Ensemble ensemble, Func<Outcome, double?> valueOf) =>
        ensemble
            .Summary.Outcomes.Keys.Where(outcome => valueOf(outcome) is not null)
            .ToDictionary(outcome => outcome, outcome => valueOf(outcome)!.Value);
}
