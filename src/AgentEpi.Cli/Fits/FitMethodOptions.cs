using System.CommandLine;
using AgentEpi.Cli.Options;
using AgentEpi.Fitting;
using AgentEpi.Fitting.Uncertainty;

namespace AgentEpi.Cli.Fits;

/// <summary>The flags that say what is estimated, how, and what is forecast.</summary>
internal sealed class FitMethodOptions
{
    private readonly Option<string[]> free = Flags.Text<string[]>(
        "--free",
        "KEY=LOW:HIGH",
        "A scenario key to estimate, and its range. May repeat. Days may be dates, or end-14."
    );

    private readonly Option<string> loss = Flags.Choice(
        "--loss",
        "Squares, relative L1, Poisson or negative binomial (the default).",
        FitOptions.LossNames
    );

    private readonly Option<string> method = Flags.Choice(
        "--method",
        "Descents from many starts (the default), L-BFGS-B, annealing, differential evolution, or ABC-SMC "
            + "on the agents.",
        FitOptions.MethodNames
    );

    private readonly Option<string> model = Flags.Choice(
        "--model",
        "The curve to fit. Default: the twin.",
        "twin",
        "daily"
    );
    private readonly Option<string> uncertainty = Flags.Choice(
        "--uncertainty",
        "A bootstrap of noisy counts or of the agents' outbreaks (auto chooses), or evolution's best 15%.",
        FitOptions.UncertaintyNames
    );

    private readonly Option<int?> draws = Flags.Whole(
        "--draws",
        "N",
        20,
        100_000,
        "Refits, or particles of ABC. Default: 200."
    );
    private readonly Option<int?> simulations = Flags.Whole(
        "--simulations",
        "N",
        1,
        20_000_000,
        "The outbreaks that ABC may run. Default: 125 for each draw."
    );
    private readonly Option<int?> forecast = Flags.Whole(
        "--forecast",
        "DAYS",
        1,
        365,
        "Forecast so many days past the data, in three futures."
    );
    private readonly Option<int?> backtest = Flags.Whole(
        "--backtest",
        "DAYS",
        1,
        365,
        "Hold out the last days, forecast them, and score that."
    );
    private readonly Option<double?> drift = Flags.Number(
        "--drift",
        "SD",
        0,
        1,
        "How far contacts drift in a week, as a share. Default: 0.1."
    );
    private readonly Option<double?> damping = Flags.Number(
        "--damping",
        "SHARE",
        0,
        1,
        "The share of growth or decline that fades each week. Default: 0."
    );
    private readonly Option<double?> optimistic = Flags.Number(
        "--optimistic",
        "FACTOR",
        0,
        1,
        "Contacts in the optimistic future. Default: 0.5."
    );
    private readonly Option<double?> pessimistic = Flags.Number(
        "--pessimistic",
        "FACTOR",
        1,
        4,
        "Contacts in the pessimistic future. Default: 1.5."
    );
    private readonly DeviceOptions devices = new();

    public void AddTo(Command command)
    {
        devices.AddTo(command);
        Flags.Add(
            command,
            free,
            loss,
            method,
            model,
            uncertainty,
            draws,
            simulations,
            forecast,
            backtest,
            drift,
            damping,
            optimistic,
            pessimistic
        );
    }

    public FreeKey[] Free(ParseResult parsed) =>
        parsed.GetValue(free) is [_, ..] keys
            ? Array.ConvertAll(keys, text => new FreeKey(text))
            : throw new BadInputException("Name a key to estimate and its range, such as --free disease.r0=0.5:10.");

    public FitOptions Read(ParseResult parsed)
    {
        int? Chosen(Option<string> option, string[] names) =>
            parsed.GetValue(option) is { } name ? Array.IndexOf(names, name) : null;
        var defaults = new FitOptions();
        var engine = devices.Read(parsed);
        var kind = (UncertaintyKind?)Chosen(uncertainty, FitOptions.UncertaintyNames) ?? defaults.Uncertainty;
        var settings = defaults with
        {
            Loss = (LossKind?)Chosen(loss, FitOptions.LossNames) ?? defaults.Loss,
            Method = (SearchMethod?)Chosen(method, FitOptions.MethodNames)
                ?? (kind == UncertaintyKind.Best ? SearchMethod.Evolution : defaults.Method),
            Uncertainty = kind,
            IsDaily = parsed.GetValue(model) == "daily",
            Draws = parsed.GetValue(draws) ?? defaults.Draws,
            Simulations = parsed.GetValue(simulations),
            ForecastDays = parsed.GetValue(forecast) ?? 0,
            HeldOutDays = parsed.GetValue(backtest) ?? 0,
            Drift = new(
                parsed.GetValue(drift) ?? defaults.Drift.PerWeek,
                parsed.GetValue(damping) ?? defaults.Drift.DampingPerWeek
            ),
            OptimisticFactor = parsed.GetValue(optimistic) ?? defaults.OptimisticFactor,
            PessimisticFactor = parsed.GetValue(pessimistic) ?? defaults.PessimisticFactor,
            Threads = engine.Threads,
            Device = engine.Device == "auto" ? defaults.Device : engine.Device,
        };
        return Conflict(parsed, settings) is { } conflict ? throw new BadInputException(conflict) : settings;
    }

    /// <summary>A flag that would do nothing is refused, so that nobody believes it did something.</summary>
    private string? Conflict(ParseResult parsed, FitOptions settings)
    {
        string? Given(params Option[] options) =>
            Array.Find(options, option => parsed.GetResult(option) is not null)?.Name;
        return settings switch
        {
            { Method: SearchMethod.Abc } when Given(loss, model, uncertainty, damping) is { } flag =>
                $"{flag} does not go with --method abc, which compares outbreaks of the agents with the data "
                    + "in its own way.",
            { Method: not SearchMethod.Abc, Simulations: not null } => "--simulations is for --method abc.",
            { Simulations: int count } when count < Abc.FewestSimulations(settings.Draws) =>
                $"--simulations: {settings.Draws:N0} draws need at least {Abc.FewestSimulations(settings.Draws):N0}.",
            { Uncertainty: UncertaintyKind.Best, Method: not SearchMethod.Evolution } =>
                "--uncertainty best takes the candidates of differential evolution, so it needs --method de.",
            { Uncertainty: UncertaintyKind.Agents, IsDaily: true } =>
                "--uncertainty agents needs the twin: the agents run in continuous time, and do not follow "
                    + "a daily model.",
            { ForecastDays: 0, HeldOutDays: 0 } when Given(drift, damping, optimistic, pessimistic) is { } flag =>
                $"{flag} is for forecasts. Add --forecast DAYS or --backtest DAYS.",
            _ => null,
        };
    }
}
