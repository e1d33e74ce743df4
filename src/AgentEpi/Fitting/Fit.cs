using AgentEpi.Estimates;
using AgentEpi.Fitting.Forecasts;
using AgentEpi.Fitting.Problems;
using AgentEpi.Observations;
using AgentEpi.Scenarios;

namespace AgentEpi.Fitting;

/// <summary>One target with its fitted curve, which has a value and a 95% interval for every day from 0.</summary>
internal sealed record FittedSeries(FitTarget Target, Estimate[] Curve)
{
    /// <summary>The sum of the absolute errors over the sum of the observed values.</summary>
    public double RelativeError => AbsoluteError / Math.Max(1, Target.Values.Sum());

    /// <summary>Whether the errors, less twice those of Poisson counts, are still most of what was observed.</summary>
    public bool MissesBadly =>
        AbsoluteError - Target.Values.Sum(value => 2 * Math.Sqrt(value + 1)) > 0.6 * Target.Values.Sum();

    /// <summary>The k of its counts, where the loss is the negative binomial.</summary>
    public double? Dispersion { get; init; }

    /// <summary>The model's counterpart of each observed value: a day of the curve, or its sum over a period.</summary>
    public required Estimate[] Fitted { get; init; }

    private double AbsoluteError => Fitted.Zip(Target.Values, (fitted, value) => Math.Abs(fitted.Value - value)).Sum();
}

/// <summary>A scenario fitted to data: the estimates, how sure they are, and the forecasts.</summary>
public sealed record Fit
{
    internal Fit() { }

    /// <summary>The scenario with the estimates in place and the data as its observed counts.</summary>
    public Scenario Scenario { get; internal init; } = null!;

    /// <summary>The estimate of each free key, in their order.</summary>
    public IReadOnlyList<ParameterEstimate> Parameters { get; internal init; } = [];

    /// <summary>
    /// Equally plausible values of the free keys, which carry the fit's uncertainty into an ensemble or a comparison.
    /// It has no rows with <see cref="UncertaintyKind.None"/>.
    /// </summary>
    public ParameterDraws Draws => new(Parameters.Select(parameter => parameter.Key), DrawRows);

    /// <summary>Where the draws came from: never <see cref="UncertaintyKind.Auto"/>.</summary>
    public UncertaintyKind Uncertainty { get; internal init; }

    /// <summary>Null for approximate Bayesian computation, which minimises nothing.</summary>
    public double? Loss { get; internal init; }

    /// <summary>
    /// What follows if nothing changes, by the scenario's last day: <c>r0</c>, <c>peak_infectious</c>,
    /// <c>peak_day</c>, <c>final_size</c> and, where it has beds, <c>peak_hospital</c> and <c>peak_icu</c>.
    /// </summary>
    public IReadOnlyDictionary<string, Estimate> Outcomes => OutcomeList.ToDictionary();

    /// <summary>Each observed series' fitted curve, by its name and then by day from 0 to the last fitted.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<Estimate>> Curves =>
        Series.ToDictionary(
            series => series.Target.Name,
            IReadOnlyList<Estimate> (series) => series.Curve.AsReadOnly()
        );

    /// <summary>The observed series, I and the beds, in each future. Empty where no forecast was asked for.</summary>
    public IReadOnlyList<Forecast> Forecasts { get; internal init; } = [];

    /// <summary>One for each series that had days held out.</summary>
    public IReadOnlyList<Backtest> Backtests { get; internal init; } = [];

    /// <summary>What was assumed or left out, and what the data cannot tell. Read them before the estimates.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Null unless this is one of several regions that were fitted alike.</summary>
    public string? Region { get; internal init; }

    internal FitOptions Settings { get; init; } = null!;

    internal FittedSeries[] Series { get; init; } = [];

    /// <summary>In the order of the outputs.</summary>
    internal (string Name, Estimate Estimate)[] OutcomeList { get; init; } = [];

    /// <summary>Each draw's values, in the order of <see cref="Parameters"/>.</summary>
    internal double[][] DrawRows { get; init; } = [];

    /// <summary>How often the model was solved or simulated in the search alone.</summary>
    internal long SearchSolutions { get; init; }

    internal double SearchSeconds { get; init; }

    internal bool HasIntervals => DrawRows.Length > 0;

    /// <summary>The last day that the fit saw.</summary>
    internal int LastDay => Series.Max(series => series.Target.Days[^1]);

    /// <summary>The estimate of one free key.</summary>
    /// <exception cref="KeyNotFoundException">The key was not free.</exception>
    public Estimate this[string key] =>
        Parameters.FirstOrDefault(parameter => parameter.Key == key)?.Estimate
        ?? throw new KeyNotFoundException(
            $"\"{key}\" was not free. {SpellingSuggestions.Hint(key, Parameters.Select(parameter => parameter.Key))}"
        );

    /// <summary>Fits a scenario's keys to data. The result depends on the scenario's seed.</summary>
    /// <param name="scenario">The model, with the values of all keys that are not free.</param>
    /// <param name="observed">The data, and the series that they measure.</param>
    /// <param name="free">The keys to estimate.</param>
    /// <param name="options">How to fit, and what to forecast.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="BadInputException">A key, a range, an option or the data cannot be used.</exception>
    public static Fit Run(
        Scenario scenario,
        IEnumerable<ObservedColumn> observed,
        IEnumerable<FreeKey> free,
        FitOptions? options = null,
        CancellationToken cancellation = default
    ) =>
        ForCaller(
            () => new(scenario, observed, free, (options ?? new()) with { Cancellation = cancellation }),
            (plan, warn) => plan.Prepare(warn)
        )[0];

    /// <summary>
    /// The same fit for each region that the tables name, in order of name. A region that cannot be fitted is left
    /// out, and the warnings of the others say why.
    /// </summary>
    /// <param name="scenario">The model of every region.</param>
    /// <param name="observed">The data, with rows for each region.</param>
    /// <param name="free">The keys to estimate.</param>
    /// <param name="regionColumn">The column that names the regions.</param>
    /// <param name="populations">The people of each region; null keeps the scenario's number for all.</param>
    /// <param name="options">How to fit, and what to forecast.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="BadInputException">No region's data can be used.</exception>
    /// <exception cref="RunFailedException">No region could be fitted.</exception>
    public static IReadOnlyList<Fit> RunByRegion(
        Scenario scenario,
        IEnumerable<ObservedColumn> observed,
        IEnumerable<FreeKey> free,
        string regionColumn,
        IReadOnlyDictionary<string, double>? populations,
        FitOptions? options = null,
        CancellationToken cancellation = default
    ) =>
        ForCaller(
            () => new(scenario, observed, free, (options ?? new()) with { Cancellation = cancellation }),
            (plan, warn) => plan.PrepareByRegion(regionColumn, _ => populations, warn)
        );

    /// <summary>0 for one that the scenario lacks.</summary>
    internal Estimate Outcome(string name) => Array.Find(OutcomeList, outcome => outcome.Name == name).Estimate;

    internal FitTarget? HeldOut(Series series) =>
        Backtests.FirstOrDefault(test => test.HeldOut.Series == series)?.HeldOut;

    private static Fit[] ForCaller(Func<FitPlan> request, Func<FitPlan, Action<string>, Func<Fit[]>> prepare) =>
        CallerWording.Around(() =>
        {
            var (plan, warnings) = (request(), new List<string>());
            return Array.ConvertAll(prepare(plan, warnings.Add)(), fit =>
                fit with
                {
                    Warnings =
                    [
                        .. plan.TableWarnings.Concat(warnings.Concat(fit.Warnings).Select(CallerWording.Of)).Distinct(),
                    ],
                }
            );
        });
}
