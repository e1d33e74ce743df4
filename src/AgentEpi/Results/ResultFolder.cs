using System.Globalization;
using AgentEpi.Engine;
using AgentEpi.Results;
using AgentEpi.Scenarios;

namespace AgentEpi.Ensembles.Studies;

/// <summary>Reads back what <c>agentepi run</c> wrote, in this version or any earlier one.</summary>
public static class ResultFolder
{
    private const string Trajectories = "trajectories.csv",
        Outcomes = "outcomes.csv";

    /// <summary>
    /// Sums up the folder's replicates without simulating. It needs trajectories.csv and outcomes.csv.
    /// </summary>
    /// <exception cref="BadInputException">
    /// The folder is unfinished, damaged, of a newer format or not of one whole run.
    /// </exception>
    public static Ensemble Open(string folder)
    {
        var manifest = Manifest.Read(Path.Combine(folder, Manifest.FileName));
        if (manifest is not { Command: Study.Run, Shard: null })
        {
            throw new BadInputException(
                new SourceLocation(folder),
                "this is not the finished folder of one whole run."
            );
        }

        var study = manifest.ReadStudy(folder);
        var scenario = study.Members[0];
        var builder = new EnsembleBuilder(scenario);
        void Replay(Action<Replicate> take) => Read(folder, scenario, study.Replicates, take);
        Replay(builder.Add);
        return builder.Build(Replay, DeterministicCurves.Of(scenario, population: null, warn: null), manifest.Facts);
    }

    private static void Read(string folder, Scenario scenario, long replicates, Action<Replicate> take)
    {
        var columns = SeriesColumns.Of(scenario);
        bool hasInfections = Outcome.In(scenario).Contains(Outcome.Infections);
        using var days = Rows(Path.Combine(folder, Trajectories), [.. columns.Select(series => series.ColumnName())])
            .GetEnumerator();
        using var outcomes = Rows(
                Path.Combine(folder, Outcomes),
                ["replicate", "final_size", hasInfections ? "infections" : "final_size"]
            )
            .GetEnumerator();
        long[] Next(IEnumerator<long[]> rows, string name) =>
            rows.MoveNext()
                ? rows.Current
                : throw new BadInputException(
                    new SourceLocation(Path.Combine(folder, name)),
                    "rows are missing at the end."
                );

        for (long count = 0; count < replicates; count++)
        {
            var curves = new Curves(columns, scenario.Days);
            for (int day = 0; day <= scenario.Days; day++)
            {
                long[] values = Next(days, Trajectories);
                for (int column = 0; column < values.Length; column++)
                {
                    curves.Set(column, day, values[column]);
                }
            }

            long[] outcome = Next(outcomes, Outcomes);
            take(
                new()
                {
                    Index = (int)outcome[0],
                    Curves = curves,
                    FinalSize = outcome[1],
                    Infections = outcome[2],
                }
            );
        }
    }

    /// <summary>
    /// Columns are found by name, so a later version may add others. These tables hold no quoted text.
    /// </summary>
    private static IEnumerable<long[]> Rows(string path, string[] names)
    {
        using var reader = File.Exists(path)
            ? File.OpenText(path)
            : throw new BadInputException(new SourceLocation(path), "the folder lacks this table.");
        string[] header = (reader.ReadLine() ?? "").Split(',');
        int[] places = Array.ConvertAll(names, name => Array.IndexOf(header, name));
        for (int line = 2; reader.ReadLine()?.Split(',') is { } cells; line++)
        {
            yield return
            [
                .. places.Select(
                    (place, column) =>
                        long.TryParse(
                            cells.ElementAtOrDefault(place),
                            NumberStyles.None,
                            CultureInfo.InvariantCulture,
                            out long count
                        )
                            ? count
                            : throw new BadInputException(
                                new SourceLocation(path, line),
                                $"there is no count in the column \"{names[column]}\"."
                            )
                ),
            ];
        }
    }
}
