using AgentEpi.Deterministic;
using AgentEpi.Ensembles.Studies;
using AgentEpi.Results;
using AgentEpi.Scenarios;

namespace AgentEpi.Tests.Results;

/// <summary>The fixtures are never made again. Nothing here simulates them, so the engine's bits may change.</summary>
public class ResultFolderTests : StudyBench
{
    private static readonly string Fixtures = Path.Combine(
        Needs.RepositoryRoot,
        "tests",
        "AgentEpi.Tests",
        "Results",
        "Fixtures",
        "Format1"
    );

    [Fact]
    public void A_scenario_of_format_1_keeps_its_meaning()
    {
        var twin = DeterministicTwin.Solve(Scenario.Load($"{Fixtures}/village.toml"));
        Assert.All(Scratch.Rows($"{Fixtures}/village/deterministic.csv"), row =>
            Assert.Equal(row.Number("I"), twin.Curves[Series.Infectious][(int)row.Number("day")], 0.05)
        );
    }

    [Fact]
    public void A_folder_of_format_1_opens_to_the_summary_that_it_was_written_with()
    {
        var ensemble = ResultFolder.Open($"{Fixtures}/village");
        Assert.Equal(("A village", 8), (ensemble.Scenario.Name, ensemble.Summary.Replicates));
        var rows = Scratch.Rows($"{Fixtures}/village/summary.csv");
        Assert.Equal(13 * 5, rows.Count);
        Assert.All(rows, row =>
        {
            var (series, day) = (SeriesColumns.Parse(row["series"])!.Value, (int)row.Number("day"));
            Assert.Equal(row.Number("mean"), ensemble.Summary.Mean[series][day], 1e-8);
            Assert.Equal(row.Number("q975"), ensemble.Summary.Q975[series][day], 1e-8);
        });
        var outcomes = Scratch.Rows($"{Fixtures}/village/outcomes.csv");
        Assert.Equal(outcomes.Average(row => row.Number("final_size")), ensemble.Summary.FinalSize.Mean);
        Assert.Equal(outcomes.Average(row => row.Number("died_out_early")), ensemble.ShareDiedOutEarly);
    }

    [Fact]
    public void A_folder_written_now_opens_unless_it_is_cut_short_or_of_a_newer_format()
    {
        var written = Run(Study.Of(Town), "out").Ensemble!;
        Assert.Equal(
            written.Summary.Outcomes.Values.Select(values => values.Mean),
            ResultFolder.Open(Scratch.PathOf("out")).Summary.Outcomes.Values.Select(values => values.Mean)
        );

        string Refusal() => Assert.Throws<BadInputException>(() => ResultFolder.Open(Scratch.PathOf("out"))).Message;
        File.WriteAllLines(Scratch.PathOf("out/outcomes.csv"), Scratch.Read("out/outcomes.csv").Split('\n')[..3]);
        Assert.Contains("outcomes.csv: rows are missing", Refusal());
        Scratch.Write("out/run.json", Scratch.Read("out/run.json").Replace("\"format\": 1", "\"format\": 2"));
        Assert.Contains("format 2 is newer", Refusal());
    }
}
