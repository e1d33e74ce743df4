using System.CommandLine;
using AgentEpi.Cli.Options;
using AgentEpi.Cli.Terminal;
using AgentEpi.Estimates;
using AgentEpi.Tables;

namespace AgentEpi.Cli.Estimates;

/// <summary>A method with its settings, how the outputs describe it, and its further columns.</summary>
internal sealed record RtChoice(string Name, string Description, RtMethod Method, IReadOnlyList<RtColumn> Columns);

/// <summary>The flags that choose a method for Rt and set it up.</summary>
internal sealed class RtMethodOptions
{
    private const int Week = 7;
    private const double ContactsInfectiousDays = 10;

    private readonly Option<string> method = Flags.Choice(
        "--method",
        "cori (the default) and contacts take cases; deaths takes deaths.",
        "cori",
        "deaths",
        "contacts"
    );

    private readonly Option<int?> window = Flags.Whole(
        "--window",
        "DAYS",
        1,
        365,
        "Days that are pooled. Default: 7, or 1 for contacts."
    );
    private readonly Option<double?> serialMean = Flags.Number(
        "--si-mean",
        "DAYS",
        1.001,
        200,
        "cori: the serial interval's mean."
    );
    private readonly Option<double?> serialDeviation = Flags.Number(
        "--si-sd",
        "DAYS",
        0.01,
        100,
        "cori: its standard deviation."
    );
    private readonly Option<double?> priorMean = Flags.Number(
        "--prior-mean",
        "R",
        0.1,
        100,
        "cori: the prior's mean. Default: 5."
    );
    private readonly Option<double?> priorDeviation = Flags.Number(
        "--prior-sd",
        "R",
        0.01,
        100,
        "cori: its standard deviation. Default: 5."
    );
    private readonly Option<double?> infectious = Flags.Number(
        "--infectious",
        "DAYS",
        1,
        1000,
        "The mean infectious period. Default: 7 for deaths, 10 for contacts."
    );

    private readonly Option<double?> population = Flags.Number(
        "--population",
        "N",
        1,
        1e11,
        "contacts: the population. Without it, everyone stays susceptible."
    );

    private readonly Option<double?> transmission = Flags.Number(
        "--transmission-probability",
        "P",
        1e-6,
        1,
        "contacts: the risk of one contact. Adds contacts_per_day."
    );

    public IncidenceOptions Incidence { get; } = new();

    public void AddTo(Command command) =>
        Flags.Add(
            command,
            [
                method,
                window,
                serialMean,
                serialDeviation,
                priorMean,
                priorDeviation,
                infectious,
                population,
                transmission,
                .. Incidence.All,
            ]
        );

    public RtChoice Choose(ParseResult parsed)
    {
        string name = parsed.GetValue(method) ?? "cori";
        if (name != "cori" && Array.Find(Incidence.All, option => parsed.GetResult(option) is not null) is { } ignored)
        {
            throw new BadInputException($"{ignored.Name} needs --method cori.");
        }

        Option[] coriOnly = [serialMean, serialDeviation, priorMean, priorDeviation];
        Option[] unused = name switch
        {
            "cori" => [infectious, population, transmission],
            "deaths" => [.. coriOnly, population, transmission],
            _ => coriOnly,
        };
        foreach (var option in unused.Where(option => parsed.GetResult(option) is not null))
        {
            Messages.Warn($"{option.Name} has no effect on --method {name}.");
        }

        return name switch
        {
            "cori" => Cori(parsed),
            "deaths" => Deaths(parsed),
            _ => Contacts(parsed),
        };
    }

    private RtChoice Cori(ParseResult parsed)
    {
        if ((parsed.GetValue(serialMean), parsed.GetValue(serialDeviation)) is not ({ } mean, { } deviation))
        {
            throw new BadInputException("--method cori needs the serial interval, as in --si-mean 4.7 --si-sd 2.9.");
        }

        var cori = new CoriMethod(mean, deviation)
        {
            WindowDays = parsed.GetValue(window) ?? Week,
            PriorMean = parsed.GetValue(priorMean) ?? CoriMethod.DefaultPrior,
            PriorDeviation = parsed.GetValue(priorDeviation) ?? CoriMethod.DefaultPrior,
        };
        string description =
            $"Cori's method, with a serial interval of {mean} ± {deviation} days. Each "
            + $"{cori.WindowDays}-day window is shown on its last day.";
        RtColumn[] columns = parsed.GetValue(Incidence.Delay) is null
            ? []
            : [new("reported_share", point => point.ReportedShare)];
        return new("cori", description, Incidence.ApplyTo(cori, parsed), columns);
    }

    private RtChoice Deaths(ParseResult parsed)
    {
        var deaths = new DeathsMethod(parsed.GetValue(infectious) ?? Week, parsed.GetValue(window) ?? Week);
        string description =
            $"From the growth of a centred {deaths.WindowDays}-day mean of deaths, with "
            + $"{deaths.InfectiousDays} days infectious. Deaths follow infections by weeks, and so does this Rt.";
        return deaths.WindowDays % 2 == 1
            ? new("deaths", description, deaths, [])
            : throw new BadInputException("--window: the mean of deaths is centred, so give an odd number of days.");
    }

    private RtChoice Contacts(ParseResult parsed)
    {
        var contacts = new ContactsMethod(
            parsed.GetValue(infectious) ?? ContactsInfectiousDays,
            parsed.GetValue(window) ?? 1,
            parsed.GetValue(population) ?? double.PositiveInfinity
        );
        List<RtColumn> columns = parsed.GetValue(population) is null ? [] : [new("r0", ContactsMethod.BasicNumber)];
        if (parsed.GetValue(transmission) is { } probability)
        {
            columns.Add(new("contacts_per_day", point => contacts.ContactsPerDay(point, probability)));
        }

        string description =
            $"The contacts that give the next day's cases in the daily SIR equations, with "
            + $"{contacts.InfectiousDays} days infectious and a window of "
            + $"{NameMatching.Count(contacts.WindowDays, "day")}.";
        return new("contacts", description, contacts, columns);
    }
}
