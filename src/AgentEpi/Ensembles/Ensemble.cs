using AgentEpi.Deterministic;
using AgentEpi.Engine.Rates;
using AgentEpi.Ensembles.Trees;
using AgentEpi.Scenarios;

namespace AgentEpi.Ensembles;

/// <summary>A scenario's replicates, summed up. Its size does not depend on their number.</summary>
public sealed record Ensemble
{
    internal const string AboutCentralValues =
        "Each replicate has its own values. R0 and the deterministic curve are those of one set of central values "
        + "(each prior's median, or the draws' mean), so they are not what the replicates average to.";

    internal Ensemble() { }

    /// <summary>What was run.</summary>
    public Scenario Scenario { get; internal init; } = null!;

    /// <summary>All the replicates.</summary>
    public EnsembleSummary Summary { get; internal init; } = null!;

    /// <summary>
    /// Those that did not die out early, which are the ones to set beside the twin; null where all did.
    /// </summary>
    public EnsembleSummary? MajorOutbreaks { get; internal init; }

    /// <summary>
    /// The share that ended before the last day with a final size below <see cref="MajorOutbreakSize"/>.
    /// </summary>
    public double ShareDiedOutEarly =>
        (Summary.Replicates - (MajorOutbreaks?.Replicates ?? 0)) / (double)Summary.Replicates;

    /// <summary>The initial cases, plus those who start susceptible to the power of two thirds.</summary>
    public long MajorOutbreakSize => EarlyExtinction.MajorSize(Scenario);

    /// <summary>The first 20 replicates, whole. <see cref="EnsembleOptions.OnReplicate"/> sees them all.</summary>
    public IReadOnlyList<Curves> Samples { get; internal init; } = [];

    /// <summary>
    /// The deterministic curve, at the central value of each uncertain key. Null where it would take too long to solve.
    /// </summary>
    public TwinSolution? Twin { get; internal init; }

    /// <summary>The model in steps of one day, where the scenario asks for it.</summary>
    internal Curves? DailyModel { get; init; }

    /// <summary>For each of <see cref="Grouping.All"/>. Empty where the people are not counted that way.</summary>
    internal IReadOnlyDictionary<Grouping, GroupMean[]> Groups { get; init; } = null!;

    /// <summary>Null unless the replicates recorded their trees.</summary>
    internal TreeStatistics? Trees { get; init; }

    /// <summary>Null where R0 is the threshold number.</summary>
    internal ThresholdNumber? Threshold => ThresholdNumber.Of(Scenario, Twin?.R0);

    internal double? R0 => Threshold?.R0 ?? Twin?.R0;

    internal RunFacts Facts { get; init; } = new();

    /// <summary>Runs the scenario's replicates on the best device, and writes nothing.</summary>
    /// <exception cref="BadInputException">The scenario would not fit in memory.</exception>
    public static Ensemble Run(Scenario scenario) => Run(scenario, new(), CancellationToken.None);

    /// <summary>
    /// The same, with options. To keep quantiles exact in bounded memory, many thousands of replicates of a large
    /// population are simulated more than once; the command line reads them back from disk instead.
    /// </summary>
    /// <exception cref="BadInputException">The scenario would not fit in memory.</exception>
    /// <exception cref="RunFailedException">A device asked for by name cannot be used.</exception>
    public static Ensemble Run(Scenario scenario, EnsembleOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        Ensemble? ensemble = null;
        var facts = EnsembleRunner.Run([options.AppliedTo(scenario)], options, only => ensemble = only, cancellation);
        return ensemble! with { Facts = facts };
    }

    /// <inheritdoc/>
    public override string ToString() => Scenario.Name;

    /// <summary>The twin's value of an outcome, measured as the agents' is. Null where it has none.</summary>
    internal double? OfTwin(Outcome outcome) =>
        Twin is null ? null : Known(outcome.Of(Scenario, Twin.Curves, Twin.FinalSize));

    internal double? OfDailyModel(Outcome outcome) =>
        DailyModel is null
            ? null
            : Known(outcome.Of(Scenario, DailyModel, Outcome.AllInfections(Scenario, DailyModel)));

    private static double? Known(double value) => double.IsNaN(value) ? null : value;
}
