using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>Layers that every stage and isolation treat alike are of one kind, and are worked out together.</summary>
internal sealed class LayerKinds
{
    public LayerKinds(Scenario scenario)
    {
        var scope = scenario.Interventions.OfType<Isolation>().FirstOrDefault()?.Scope ?? new();
        bool AreAlike(int one, int other) =>
            scope.HasLayer(one) == scope.HasLayer(other)
            && scenario.Disease.Course.Stages.All(stage => stage.Infectiousness?[one] == stage.Infectiousness?[other]);
        var all = Enumerable.Range(0, scenario.Layers.Count);
        Layers = [.. all.GroupBy(layer => all.First(other => AreAlike(layer, other))).Select(kind => kind.ToArray())];
        IsIsolated = Array.ConvertAll(Layers, layers => scope.HasLayer(layers[0]));
    }

    /// <summary>By kind.</summary>
    public int[][] Layers { get; }

    /// <summary>By kind, whether isolation cuts its contacts.</summary>
    public bool[] IsIsolated { get; }

    public int Count => Layers.Length;
}
