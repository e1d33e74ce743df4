using System.CommandLine;
using AgentEpi.Cli.Options;
using AgentEpi.Cli.Terminal;
using AgentEpi.Estimates;
using AgentEpi.Observations;

namespace AgentEpi.Cli.Estimates;

internal sealed class RtCommand : ICommand
{
    private readonly Argument<string> file = SeriesOptions.FileArgument();
    private readonly SeriesOptions table = new();
    private readonly RtMethodOptions methods = new();
    private readonly EstimateOutputOptions output = new();
    private readonly Option<bool> trend = Flags.Switch("--trend", "Fit a trend line to Rt.");
    private readonly Option<string[]> breaks = Flags.Text<string[]>(
        "--break",
        "DATE",
        "Start a new trend line on this date. May repeat."
    );
    private readonly Option<string> covariateFile = Flags.Text<string>(
        "--covariate",
        "FILE",
        "A series to set against Rt, such as an index of isolation."
    );
    private readonly Option<string> covariateColumn = Flags.Text<string>(
        "--covariate-column",
        "NAME",
        "Its column. Without --covariate, a column of FILE."
    );
    private readonly Option<string[]> covariateWhere = Flags.Text<string[]>(
        "--covariate-where",
        "COLUMN=VALUE",
        "Its rows. May repeat."
    );
    private readonly Option<string> covariateSheet = Flags.Text<string>("--covariate-sheet", "NAME", "Its sheet.");
    private readonly Option<int?> lag = Flags.Whole(
        "--lag",
        "DAYS",
        -365,
        365,
        "Set Rt against the covariate so many days earlier."
    );

    public Command Build()
    {
        var command = new Command("rt", "Estimate the reproduction number day by day, from cases or deaths.") { file };
        methods.AddTo(command);
        Flags.Add(command, trend, breaks, covariateFile, covariateColumn, covariateWhere, covariateSheet, lag);
        table.AddTo(command);
        output.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        var method = methods.Choose(parsed);
        var cases = table.Read(parsed, parsed.GetRequiredValue(file));
        var analysis = RtAnalysis.Run(cases, method.Method, parsed.GetValue(table.Column));
        var daily = analysis.Daily;
        int[] starts =
        [
            .. (parsed.GetValue(breaks) ?? [])
                .SelectMany(typed => typed.Split(','))
                .Select(typed => daily.DayOf(typed, breaks.Name)),
        ];
        if (Covariate(parsed, cases) is { } covariate)
        {
            analysis = analysis.Against(covariate, parsed.GetValue(lag) ?? 0);
        }

        analysis = parsed.GetValue(trend) || starts.Length > 0 ? analysis.WithTrends(starts) : analysis;
        return output.Deliver(parsed, new RtOutput(analysis, method), printsTable: true);
    }

    private CaseSeries? Covariate(ParseResult parsed, CaseTable cases)
    {
        string? column = parsed.GetValue(covariateColumn);
        var query = new SeriesQuery
        {
            Where = SeriesOptions.Conditions(parsed, covariateWhere),
            DateFormat = table.Query(parsed).DateFormat,
        };
        if (parsed.GetValue(covariateFile) is { } path)
        {
            var rows = SeriesOptions.Open(
                new(path) { Sheet = parsed.GetValue(covariateSheet), FlagPrefix = "--covariate-" }
            );
            return CaseTable.Of(rows, query, Messages.Warn).Measurements(column);
        }

        return query.Where.Count > 0
                ? throw new BadInputException("--covariate-where picks rows of a --covariate file.")
            : column is not null ? cases.Measurements(column)
            : parsed.GetValue(lag) is null ? null
            : throw new BadInputException("--lag needs --covariate or --covariate-column.");
    }
}
