using AgentEpi.Fitting.Forecasts;
using AgentEpi.Fitting.Problems;
using AgentEpi.Fitting.Search;

namespace AgentEpi.Fitting;

internal enum UncertaintyKind
{
    /// <summary>
    /// <see cref="Agents"/> where the errors show chance in a small population, else <see cref="Counts"/>.
    /// </summary>
    Auto,

    /// <summary>Refits counts that are scattered about the curve as the observed ones are.</summary>
    Counts,

    /// <summary>Refits outbreaks of the agents.</summary>
    Agents,

    /// <summary>The best 15% of differential evolution's candidates.</summary>
    Best,
    None,
}

/// <summary>How to fit and forecast. The defaults need no tuning.</summary>
internal sealed record FitSettings
{
    /// <summary>What flags and outputs call each <see cref="LossKind"/>, in its order. Likewise the next two.</summary>
    public static readonly string[] LossNames = ["sse", "l1", "poisson", "negbin"];
    public static readonly string[] MethodNames = ["auto", "lbfgsb", "anneal", "de", "abc"];
    public static readonly string[] UncertaintyNames = ["auto", "counts", "agents", "best", "none"];

    /// <summary>Each as KEY=LOW:HIGH. They stay text, as dates and "end" mean other days in each region.</summary>
    public required IReadOnlyList<string> Free { get; init; }

    public LossKind Loss { get; init; } = LossKind.NegativeBinomial;

    public SearchMethod Method { get; init; }

    public UncertaintyKind Uncertainty { get; init; }

    public bool IsDaily { get; init; }

    public int Draws { get; init; } = 200;

    /// <summary>The outbreaks that approximate Bayesian computation may simulate; null for its own choice.</summary>
    public int? Simulations { get; init; }

    public int ForecastDays { get; init; }

    /// <summary>The last days of the data, which the fit does not see and its forecast is scored on.</summary>
    public int HeldOutDays { get; init; }

    public ContactDrift Drift { get; init; } = new();

    public double OptimisticFactor { get; init; } = 0.5;

    public double PessimisticFactor { get; init; } = 1.5;

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>What runs the agents, where a fit needs them. Its many small runs suit the CPU.</summary>
    public string Device { get; init; } = "cpu";

    public Action<string> Progress { get; init; } = _ => { };

    public CancellationToken Cancellation { get; init; }
}
