using System.CommandLine;
using AgentEpi.Cli.Options;
using AgentEpi.Estimates;

namespace AgentEpi.Cli.Estimates;

internal sealed class GrowthCommand : ICommand
{
    private readonly Argument<string> file = SeriesOptions.FileArgument();
    private readonly SeriesOptions table = new();
    private readonly FormOption form = new();
    private readonly EstimateOutputOptions output = new();
    private readonly Option<int?> last = Flags.Whole(
        "--last",
        "DAYS",
        GrowthFit.FewestPoints,
        1_000_000,
        "Fit only the last days."
    );
    private readonly Option<double?> infectious = Flags.Number(
        "--infectious",
        "DAYS",
        0.01,
        10_000,
        "The mean infectious period. Adds R0."
    );
    private readonly Option<double?> latent = Flags.Number(
        "--latent",
        "DAYS",
        0,
        10_000,
        "The mean latent period, for R0. Default: 0."
    );
    private readonly Option<int?> project = Flags.Whole(
        "--project",
        "DAYS",
        0,
        3650,
        "Carry the line on for so many days."
    );

    public Command Build()
    {
        var command = new Command("growth", "Estimate a series' daily growth, doubling time and R0.") { file };
        Flags.Add(command, last, infectious, latent, project);
        table.AddTo(command);
        form.AddTo(command);
        output.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        if (parsed.GetValue(latent) is not null && parsed.GetValue(infectious) is null)
        {
            throw new BadInputException("--latent is for R0, which also needs --infectious.");
        }

        var cases = table.Read(parsed, parsed.GetRequiredValue(file));
        var fit = GrowthFit.Run(cases, parsed.GetValue(table.Column), form.Of(parsed), parsed.GetValue(last));
        int daysAhead = parsed.GetValue(project) ?? 0;
        if (fit.Series.HasDates && fit.Series.Days[^1] + daysAhead > DateOnly.MaxValue.DayNumber)
        {
            throw new BadInputException("--project: the projection would end after the year 9999.");
        }

        Estimate? r0 = parsed.GetValue(infectious) is { } period
            ? fit.ReproductionNumber(period, parsed.GetValue(latent) ?? 0)
            : null;
        return output.Deliver(parsed, new GrowthOutput(fit, r0, daysAhead), printsTable: false);
    }
}
