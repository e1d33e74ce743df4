using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Documents;

namespace AgentEpi.Ensembles;

/// <summary>
/// A grid of scenarios on one seed. Its points share their luck, which makes neighbours easy to compare, and makes
/// their pooled outbreaks no sample of anything: for that, make the keys uncertain and run one ensemble.
/// </summary>
public sealed class Sweep
{
    /// <summary>A sweep of up to this many points keeps each one's curves.</summary>
    internal const int MostPointsWithCurves = 24;

    internal Sweep(IReadOnlyList<SweepAxis> axes, IReadOnlyList<SweepPoint> points, RunFacts facts) =>
        (Axes, Points, Facts) = (axes, points, facts);

    /// <summary>The keys that are varied.</summary>
    public IReadOnlyList<SweepAxis> Axes { get; }

    /// <summary>Every combination of their values, with the last axis changing fastest.</summary>
    public IReadOnlyList<SweepPoint> Points { get; }

    internal RunFacts Facts { get; }

    /// <summary>Null where the points have a seed each, or there is one.</summary>
    internal string? SharedLuckWarning =>
        Points.DistinctBy(point => point.Scenario.Seed).Count() == Points.Count
            ? null
            : "The points share their luck: replicate K starts alike at all of them. Compare them, but do not pool "
                + "their outbreaks. For one ensemble over a range of values, make the key [[uncertain]].";

    /// <summary>Runs the scenario at every point of the grid, and writes nothing.</summary>
    /// <exception cref="BadInputException">With the problems of every point, before any is run.</exception>
    /// <exception cref="RunFailedException">A device asked for by name cannot be used.</exception>
    public static Sweep Run(
        Scenario scenario,
        IEnumerable<SweepAxis> axes,
        EnsembleOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new();
        var (grid, points) = (axes.ToList(), new List<SweepPoint>());
        var members = SweepGrid.Points(options.AppliedTo(scenario), grid);
        void Take(Ensemble ensemble) => points.Add(new(grid, points.Count, ensemble));
        var sweep = new Sweep(grid, points, EnsembleRunner.Run(members, options, Take, cancellation, keepsDays: false));
        if (sweep.SharedLuckWarning is { } warning)
        {
            options.Warn?.Invoke(warning);
        }

        return sweep;
    }
}

/// <summary>A scenario key and the values that it takes in a sweep.</summary>
public sealed class SweepAxis
{
    /// <summary>An axis of numbers.</summary>
    /// <exception cref="BadInputException">There are no values.</exception>
    public SweepAxis(string key, params IEnumerable<double> values)
        : this(key, values.Select(Node (value) => NumberNode.Of(new(key), value)).ToList()) { }

    /// <summary>An axis of TOML values, as <see cref="Scenario.With(string, string)"/> takes them.</summary>
    /// <exception cref="BadInputException">There are no values.</exception>
    public SweepAxis(string key, params IEnumerable<string> values)
        : this(key, values.Select(value => TomlReader.ReadValue(value, key)).ToList()) { }

    internal SweepAxis(string key, List<Node> values)
    {
        (Key, Values) = (key, values.Count > 0 ? values : throw new BadInputException($"{key} is given no values."));
        Numbers = values.TrueForAll(value => value is NumberNode)
            ? [.. values.Select(value => ((NumberNode)value).Value)]
            : null;
    }

    /// <summary>The key that is varied.</summary>
    public string Key { get; }

    internal IReadOnlyList<Node> Values { get; }

    /// <summary>Null unless every value is a number.</summary>
    internal double[]? Numbers { get; }

    internal string LabelOf(int position) =>
        Values[position] is TextNode text ? text.Value : TomlWriter.Inline(Values[position]);
}

/// <summary>One scenario of a sweep, by its outcomes.</summary>
public sealed class SweepPoint
{
    internal SweepPoint(IReadOnlyList<SweepAxis> axes, int index, Ensemble ensemble)
    {
        Positions = [.. axes.Select((_, axis) => SweepGrid.Position(axes, axis, index))];
        (Scenario, Replicates, ShareDiedOutEarly) = (
            ensemble.Scenario,
            ensemble.Summary.Replicates,
            ensemble.ShareDiedOutEarly
        );
        Dictionary<Outcome, Distribution> outcomes = [];
        Dictionary<Outcome, double> twin = [],
            daily = [];
        foreach (var (outcome, distribution) in ensemble.Summary.Outcomes)
        {
            outcomes[outcome] = distribution with { Frequencies = [] };
            _ = ensemble.OfTwin(outcome) is double expected && twin.TryAdd(outcome, expected);
            _ = ensemble.OfDailyModel(outcome) is double stepped && daily.TryAdd(outcome, stepped);
        }

        (Outcomes, Twin, DailyModel) = (outcomes, twin, daily);
        Ensemble =
            SweepGrid.Size(axes) <= Sweep.MostPointsWithCurves && ensemble.Summary.Mean.Columns.Count > 0
                ? ensemble
                : null;
    }

    /// <summary>The index of its value on each axis.</summary>
    public IReadOnlyList<int> Positions { get; }

    /// <summary>The scenario with those values set.</summary>
    public Scenario Scenario { get; }

    /// <summary>The share of its replicates that died out early.</summary>
    public double ShareDiedOutEarly { get; }

    /// <summary>Over all its replicates.</summary>
    public IReadOnlyDictionary<Outcome, Distribution> Outcomes { get; }

    /// <summary>The deterministic twin's outcomes. Empty where it is left out.</summary>
    public IReadOnlyDictionary<Outcome, double> Twin { get; }

    internal int Replicates { get; }

    /// <summary>Empty where there is no daily model.</summary>
    internal IReadOnlyDictionary<Outcome, double> DailyModel { get; }

    /// <summary>For a report, in a sweep of up to <see cref="Sweep.MostPointsWithCurves"/> points.</summary>
    internal Ensemble? Ensemble { get; }
}
