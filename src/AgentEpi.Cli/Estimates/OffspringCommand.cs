using System.CommandLine;
using AgentEpi.Cli.Options;
using AgentEpi.Cli.Terminal;
using AgentEpi.Observations;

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
        var sheet = SeriesOptions.SheetOption();
        var command = new Command("offspring", "Estimate the mean and the dispersion k of secondary cases.")
        {
            file,
            column,
            frequency,
            sheet,
        };
        output.AddTo(command);
        command.SetAction(parsed =>
        {
            var table = SeriesOptions.Open(parsed.GetRequiredValue(file), parsed.GetValue(sheet));
            long[] cases = OffspringFile.Read(
                table,
                parsed.GetValue(column),
                parsed.GetValue(frequency),
                Messages.Warn
            );
            return output.Deliver(parsed, new OffspringOutput(cases), printsTable: false);
        });
        return command;
    }
}
