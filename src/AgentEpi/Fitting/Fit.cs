using AgentEpi.Estimates;
using AgentEpi.Fitting.Forecasts;
using AgentEpi.Fitting.Problems;
using AgentEpi.Fitting.Uncertainty;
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

/// <summary>All that a calibration finds.</summary>
internal sealed record Fit
{
    public required FitSettings Settings { get; init; }

    /// <summary>Where the draws came from: never <see cref="UncertaintyKind.Auto"/>.</summary>
    public required UncertaintyKind Uncertainty { get; init; }

    /// <summary>Null unless this is one of several regions that were fitted alike.</summary>
    public string? Region { get; init; }

    /// <summary>The scenario with the estimates in place and the data as its observed counts.</summary>
    public required Scenario Scenario { get; init; }

    public required ParameterEstimate[] Parameters { get; init; }

    /// <summary>Null for approximate Bayesian computation, which minimises nothing.</summary>
    public required double? Loss { get; init; }

    public required FittedSeries[] Series { get; init; }

    /// <summary>R0, the peak and the like, by their names in the outputs.</summary>
    public required (string Name, Estimate Estimate)[] Outcomes { get; init; }

    /// <summary>
    /// Equally plausible values, in the order of <see cref="Parameters"/>. Empty without uncertainty.
    /// </summary>
    public required double[][] Draws { get; init; }

    public required Forecast[] Forecasts { get; init; }

    public required Backtest[] Backtests { get; init; }

    public required string[] Warnings { get; init; }

    /// <summary>How often the model was solved or simulated in the search alone.</summary>
    public required long SearchSolutions { get; init; }

    public required double SearchSeconds { get; init; }

    public bool HasIntervals => Draws.Length > 0;

    /// <summary>The last day that the fit saw.</summary>
    public int LastDay => Series.Max(series => series.Target.Days[^1]);

    /// <summary>0 for one that the scenario lacks.</summary>
    public Estimate Outcome(string name) => Array.Find(Outcomes, outcome => outcome.Name == name).Estimate;

    public FitTarget? HeldOut(Series series) => Array.Find(Backtests, test => test.HeldOut.Series == series)?.HeldOut;
}
