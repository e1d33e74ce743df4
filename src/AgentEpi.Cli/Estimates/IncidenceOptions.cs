using System.CommandLine;
using AgentEpi.Cli.Options;
using AgentEpi.Cli.Terminal;
using AgentEpi.Estimates;
using AgentEpi.Observations;

namespace AgentEpi.Cli.Estimates;

/// <summary>The flags that tell Cori's method of imported cases and late reports.</summary>
internal sealed class IncidenceOptions
{
    private readonly Option<string> imports = Flags.Choice(
        "--imports",
        "cori: whether --column includes the imported cases, or counts local ones apart.",
        "included",
        "apart"
    );
    private readonly Option<double?> delayDeviation = Flags.Number(
        "--reporting-delay-sd",
        "DAYS",
        0.01,
        100,
        "cori: its standard deviation. Default: the mean."
    );
    private readonly Option<string> asOf = Flags.Text<string>(
        "--as-of",
        "DATE",
        "cori: the last day of reports in the file. Default: its last date."
    );

    public Option<string> Imported { get; } =
        Flags.Text<string>("--imported", "COLUMN", "cori: the cases that were infected elsewhere.");

    public Option<double?> Delay { get; } =
        Flags.Number(
            "--reporting-delay",
            "DAYS",
            0.01,
            200,
            "cori: the mean time from a case's date to its report. Corrects the last days."
        );

    public Option[] All => [Imported, imports, Delay, delayDeviation, asOf];

    public Incidence Read(ParseResult parsed, CaseTable table, string? column)
    {
        foreach (
            var (option, needed) in new (Option, Option)[]
            {
                (imports, Imported),
                (delayDeviation, Delay),
                (asOf, Delay),
            }
        )
        {
            if (parsed.GetResult(option) is not null && parsed.GetResult(needed) is null)
            {
                throw new BadInputException($"{option.Name} needs {needed.Name}.");
            }
        }

        var counts = table.NewCounts(column);
        var incidence = new Incidence(counts);
        if (parsed.GetValue(Imported) is { } imported)
        {
            bool? areIncluded = parsed.GetValue(imports) is { } said ? said == "included" : null;
            incidence = incidence.WithImported(table.NewCountsBeside(column, imported), areIncluded, Messages.Warn);
        }

        if (parsed.GetValue(Delay) is not { } mean)
        {
            return incidence;
        }

        int end = counts.AllPeriods.Last().Last;
        int day = parsed.GetValue(asOf) is { } typed ? counts.DayOf(typed, asOf.Name) : Math.Max(end, table.LatestDay);
        return day >= counts.AllPeriods.Last().First
            ? incidence with
            {
                Delay = new(mean, parsed.GetValue(delayDeviation) ?? mean, day),
            }
            : throw counts.Refusal($"there are counts after --as-of, up to {counts.Label(end)}.");
    }
}
