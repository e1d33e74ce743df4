using System.CommandLine;

namespace AgentEpi.Cli.Estimates;

internal sealed class SeriesCommand : ICommand
{
    public Command Build()
    {
        var (file, table, form) = (SeriesOptions.FileArgument(), new SeriesOptions(), new FormOption());

        // It is a filter for pipelines, and leaves no folder behind unless one is asked for.
        var output = new EstimateOutputOptions(alwaysSaves: false);
        var command = new Command("series", "Read a published case series, and print it as date,value.") { file };
        table.AddTo(command);
        form.AddTo(command);
        output.AddTo(command);
        command.SetAction(parsed =>
        {
            var series = table
                .Read(parsed, parsed.GetRequiredValue(file))
                .Series(parsed.GetValue(table.Column), form.Of(parsed));
            return output.Deliver(parsed, new SeriesOutput(series), printsTable: true);
        });
        return command;
    }
}
