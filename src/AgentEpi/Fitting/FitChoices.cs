namespace AgentEpi.Fitting;

/// <summary>How the distance of a curve from the data is measured.</summary>
public enum LossKind
{
    /// <summary>Squared errors. The largest values decide the fit.</summary>
    Squares,

    /// <summary>Each series' absolute errors over the sum of its values.</summary>
    RelativeL1,

    /// <summary>The Poisson deviance, for counts with no extra scatter.</summary>
    Poisson,

    /// <summary>The negative-binomial deviance, with a dispersion estimated for each series.</summary>
    NegativeBinomial,
}

/// <summary>How the values of the free keys are found.</summary>
public enum SearchMethod
{
    /// <summary>Levenberg-Marquardt descents from the best of many points across the ranges.</summary>
    Auto,

    /// <summary>Bounded BFGS from the scenario's own values, which may end in a local minimum.</summary>
    QuasiNewton,

    /// <summary>Simulated annealing, then a descent.</summary>
    Annealing,

    /// <summary>Differential evolution, then a descent.</summary>
    Evolution,

    /// <summary>No search at all: approximate Bayesian computation on the agents.</summary>
    Abc,
}

/// <summary>Where the draws behind a fit's intervals come from.</summary>
public enum UncertaintyKind
{
    /// <summary>
    /// <see cref="Agents"/> where the errors show chance in a small population, else <see cref="Counts"/>.
    /// </summary>
    Auto,

    /// <summary>Refits counts that are scattered about the curve as the observed ones are.</summary>
    Counts,

    /// <summary>Refits outbreaks of the agents.</summary>
    Agents,

    /// <summary>The best 15% of differential evolution's candidates. These give no confidence intervals.</summary>
    Best,

    /// <summary>No draws. Each interval is its estimate alone.</summary>
    None,
}

/// <summary>How contacts change in a forecast without anyone deciding it.</summary>
/// <param name="PerWeek">The standard deviation of a week's change in their logarithm.</param>
/// <param name="DampingPerWeek">The share of the growth or decline that fades each week, as people react to it.</param>
public sealed record ContactDrift(double PerWeek = 0.1, double DampingPerWeek = 0)
{
    internal double PerDay => PerWeek / Math.Sqrt(7);
}
