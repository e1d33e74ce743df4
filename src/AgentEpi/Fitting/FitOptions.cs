using AgentEpi.Estimates;
using AgentEpi.Fitting.Uncertainty;
using AgentEpi.Observations;

namespace AgentEpi.Fitting;

/// <summary>How to fit and forecast. The defaults need no tuning.</summary>
public sealed record FitOptions
{
    /// <summary>What flags and outputs call each <see cref="LossKind"/>, in its order. Likewise the next two.</summary>
    internal static readonly string[] LossNames = ["sse", "l1", "poisson", "negbin"];
    internal static readonly string[] MethodNames = ["auto", "lbfgsb", "anneal", "de", "abc"];
    internal static readonly string[] UncertaintyNames = ["auto", "counts", "agents", "best", "none"];

    /// <summary>What is minimised.</summary>
    public LossKind Loss { get; init; } = LossKind.NegativeBinomial;

    /// <summary>How the best values are found.</summary>
    public SearchMethod Method { get; init; }

    /// <summary>Where the draws come from.</summary>
    public UncertaintyKind Uncertainty { get; init; }

    /// <summary>Whether the curve is the scenario's model in steps of one day, in place of the twin.</summary>
    public bool IsDaily { get; init; }

    /// <summary>The refits, or the particles of ABC. Fewer than 40 do not reach the tails of a 95% interval.</summary>
    public int Draws { get; init; } = 200;

    /// <summary>The outbreaks that ABC may simulate; 125 for each draw where null.</summary>
    public int? Simulations { get; init; }

    /// <summary>If given, day 0 is the first day on which the first series reaches this count.</summary>
    public double? StartAtCount { get; init; }

    /// <summary>The days to forecast past the data that are fitted.</summary>
    public int ForecastDays { get; init; }

    /// <summary>The last days of the data, which the fit does not see and its forecast is scored on.</summary>
    public int HeldOutDays { get; init; }

    /// <summary>How contacts change in every future.</summary>
    public ContactDrift Drift { get; init; } = new();

    /// <summary>The factor on contacts in the optimistic future.</summary>
    public double OptimisticFactor { get; init; } = 0.5;

    /// <summary>The factor on contacts in the pessimistic future.</summary>
    public double PessimisticFactor { get; init; } = 1.5;

    /// <summary>All cores where null. Their number changes no result.</summary>
    public int? Threads { get; init; }

    /// <summary>What runs the agents, where a fit needs them. Its many small runs suit the CPU.</summary>
    public string Device { get; init; } = "cpu";

    /// <summary>Hears a line as each long step starts.</summary>
    public Action<string>? Progress { get; init; }

    /// <summary>Each as KEY=LOW:HIGH. They stay text, as dates and "end" mean other days in each region.</summary>
    internal IReadOnlyList<string> Free { get; init; } = [];

    /// <summary>The first and last day to use of the scenario's own observed counts.</summary>
    internal SeriesQuery OwnCounts { get; init; } = new();

    internal CancellationToken Cancellation { get; init; }

    /// <exception cref="BadInputException">A setting cannot be used, or would do nothing.</exception>
    internal void Check()
    {
        SettingRange.Require(Draws, 20, 100_000);
        SettingRange.Require(Simulations, Abc.FewestSimulations(Draws), 20_000_000);
        SettingRange.Require(StartAtCount, 1, 1e12);
        SettingRange.Require(ForecastDays, 0, 365);
        SettingRange.Require(HeldOutDays, 0, 365);
        SettingRange.Require(Drift.PerWeek, 0, 1);
        SettingRange.Require(Drift.DampingPerWeek, 0, 1);
        SettingRange.Require(OptimisticFactor, 0, 1);
        SettingRange.Require(PessimisticFactor, 1, 4);
        string? conflict = this switch
        {
            _ when !Enum.IsDefined(Loss) || !Enum.IsDefined(Method) || !Enum.IsDefined(Uncertainty) =>
                "Loss, Method and Uncertainty must each be one of their named values.",
            { Method: SearchMethod.Abc }
            and not
            {
                Loss: LossKind.NegativeBinomial,
                Uncertainty: UncertaintyKind.Auto,
                IsDaily: false,
                Drift.DampingPerWeek: 0
            } => "SearchMethod.Abc compares outbreaks of the agents with the data in its own way. Leave Loss, "
                + "Uncertainty, IsDaily and Drift.DampingPerWeek as they are.",
            { Method: not SearchMethod.Abc, Simulations: not null } => "Simulations is for SearchMethod.Abc.",
            { Uncertainty: UncertaintyKind.Best, Method: not SearchMethod.Evolution } =>
                "UncertaintyKind.Best takes the candidates of SearchMethod.Evolution, and needs that Method.",
            { Uncertainty: UncertaintyKind.Agents, IsDaily: true } =>
                "UncertaintyKind.Agents needs the twin: the agents do not follow a daily model.",
            _ => null,
        };
        if (conflict is not null)
        {
            throw new BadInputException(conflict);
        }
    }
}
