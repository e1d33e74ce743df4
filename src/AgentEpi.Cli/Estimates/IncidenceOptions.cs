using System.CommandLine;
using AgentEpi.Cli.Options;
using AgentEpi.Estimates;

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

    public CoriMethod ApplyTo(CoriMethod method, ParseResult parsed)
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

        return method with
        {
            ImportedColumn = parsed.GetValue(Imported),
            IncludesImported = parsed.GetValue(imports) is { } said ? said == "included" : null,
            ReportingDelayDays = parsed.GetValue(Delay),
            ReportingDelayDeviationDays = parsed.GetValue(delayDeviation),
            AsOf = parsed.GetValue(asOf),
        };
    }
}
