using System.CommandLine;
using AgentEpi.Cli.Options;
using AgentEpi.Cli.Terminal;
using AgentEpi.Ensembles;
using AgentEpi.Results;
using AgentEpi.Results.Tabulation;

namespace AgentEpi.Cli.Studies;

/// <summary>The flags that say what a study leaves behind, and the printing of what it found.</summary>
internal sealed class StudyOutput
{
    private readonly Option<string> tables = Flags.Text<string>(
        "--tables",
        "LIST",
        "The tables to keep, with commas: trajectories, outcomes, summary, deterministic, groups; or all, or none."
    );

    private readonly Option<string> format = Flags.Choice(
        "--format",
        "The format of the tables. Default: csv.",
        "csv",
        "parquet"
    );

    public FolderOptions Folder { get; } = new();

    public PrintOptions Print { get; } = new();

    public void AddTo(Command command)
    {
        Folder.AddTo(command);
        Flags.Add(command, tables, format);
        Print.AddTo(command);
    }

    public StudyOptions Read(ParseResult parsed) =>
        new()
        {
            Engine = new() { Warn = Messages.Warn },
            Tables = parsed.GetValue(tables) is { } list ? TableChoice.ParseKinds(list) : null,
            IsParquet = parsed.GetValue(format) is { } name ? name == "parquet" : null,
            Note = line => Print.Note(parsed, line),
            Report = Folder.WantsReport(parsed) ? StudyReports.Write : null,
        };

    /// <summary>Does the work with progress bars, and prints its result.</summary>
    public int Deliver(
        ParseResult parsed,
        OutputFolder folder,
        Func<StudyOptions, StudyResult> work,
        EnsembleOptions? engine = null
    )
    {
        StudyResult result;
        using (
            ProgressBar simulating = Print.Progress(parsed, "Simulating"),
                writing = Print.Progress(parsed, "Writing")
        )
        {
            var options = Read(parsed);
            result = work(
                options with
                {
                    Engine = (engine ?? options.Engine) with { Progress = simulating.Report },
                    WritingProgress = writing.Report,
                }
            );
        }

        foreach (var ensemble in result.Ensemble is { } only ? [only] : result.Comparison?.Ensembles ?? [])
        {
            if (ensemble.Threshold?.Warning is { } warning)
            {
                Messages.Warn($"{ensemble.Scenario.Name}: {warning}");
            }
        }

        if (result.Sweep?.SharedLuckWarning is { } sharedLuck)
        {
            Messages.Warn(sharedLuck);
        }

        return Print.Print(parsed, folder, () => StudyText.Lines(result, folder), result.Manifest.Json.DeepClone);
    }
}
