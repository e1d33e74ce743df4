using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using AgentEpi.Cli.Options;
using AgentEpi.Observations;
using AgentEpi.Tables;

namespace AgentEpi.Cli.Estimates;

internal sealed class OffspringCommand : ICommand
{
    public Command Build()
    {
        var (file, output) = (SeriesOptions.FileArgument(), new EstimateOutputOptions());
        var column = Flags.Text<string>("--column", "NAME", "The column that says how many people a case infected.");
        var frequency = Flags.Text<string>(
            "--frequency",
            "COLUMN",
            "In a frequency table, the column that counts the cases."
        );
        var infector = Flags.Text<string>("--infector", "COLUMN", "In a table of who infected whom, who did.");
        var infectee = Flags.Text<string>("--infectee", "COLUMN", "In a table of who infected whom, who was infected.");
        var lastDay = Flags.Number(
            "--last-day",
            "DAY",
            0,
            1e6,
            "The last day of a run's tree. Default: that of the run.json beside it."
        );
        var where = Flags.Text<string[]>("--where", "COLUMN=VALUE", "Keep only these rows. May repeat.");
        var decimalMark = Flags.Choice("--decimal", "The decimal mark, which settles 1.546.", "point", "comma");
        var sheet = SeriesOptions.SheetOption();
        var command = new Command("offspring", "Estimate the mean and the dispersion k of secondary cases.") { file };
        Flags.Add(command, column, frequency, infector, infectee, lastDay, where, decimalMark, sheet);
        output.AddTo(command);
        command.SetAction(parsed =>
        {
            var source = new TableSource(parsed.GetRequiredValue(file))
            {
                Sheet = parsed.GetValue(sheet),
                Where = SeriesOptions.Conditions(parsed, where),
                DecimalMark = parsed.GetValue(decimalMark) is { } mark ? (mark == "comma" ? ',' : '.') : null,
            };
            var table = SeriesOptions.Open(source);
            var query = new OffspringQuery
            {
                Column = parsed.GetValue(column),
                Frequency = parsed.GetValue(frequency),
                Infector = parsed.GetValue(infector),
                Infectee = parsed.GetValue(infectee),
                LastDay = parsed.GetValue(lastDay) ?? LastDayOfRun(source.Path),
            };
            return output.Deliver(parsed, new OffspringOutput(OffspringFile.Read(table, query)), printsTable: false);
        });
        return command;
    }

    /// <summary>The days of the run whose folder holds this tree; null for any other file.</summary>
    private static double? LastDayOfRun(string path)
    {
        if (Path.GetFileName(path) is not ("tree.csv" or "tree.parquet"))
        {
            return null;
        }

        try
        {
            var manifest = JsonNode.Parse(File.ReadAllText(Path.Combine(Path.GetDirectoryName(path)!, "run.json")));

            // The scenarios of a comparison or a sweep may differ in length.
            return (string?)manifest?["command"] == "run" ? (double?)manifest!["scenario"]?["days"] : null;
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or JsonException or InvalidOperationException)
        {
            return null;
        }
    }
}
