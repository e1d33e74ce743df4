using System.Text.Json.Nodes;
using AgentEpi.Ensembles.Studies;

namespace AgentEpi.Cli.Tests.Release1;

/// <summary>Folders that release 1 wrote can be resumed, merged and opened.</summary>
public sealed class OldFoldersTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_killed_run_keeps_its_replicates_and_ends_with_the_tables_of_an_unbroken_one()
    {
        const string name = "large-town";
        var scenario = Recording.Scenarios[name];
        scratch.Write($"{name}.toml", scenario.Toml);
        string killed = Old($"{name}-killed");

        scratch.Succeed([.. scenario.Run.Arguments, "--no-report", "--resume", "--out", killed]);

        Assert.Empty(scenario.Run.TablesThatDifferIn(scratch.PathOf(killed)));
        // Starting again would give the same tables.
        Assert.InRange((int)Json($"{killed}/run.json")["replicates_simulated"]!, 1, 7);
    }

    [Theory]
    [InlineData("run", "all")]
    [InlineData("comparison", "outcomes")]
    [InlineData("sweep", "outcomes")]
    public void Shards_merge_into_the_tables_of_the_whole(string work, string tables)
    {
        string[] shards = [Old($"{work}-shard-1"), Old($"{work}-shard-0")];

        scratch.Succeed(["merge", .. shards, "--tables", tables, "--no-report", "--out", "merged"]);

        scratch.AssertSameTables(Old(work), "merged");
    }

    [Theory]
    [InlineData("run waning.toml --resume --out waning-killed")]
    [InlineData("merge waning-shard-0 waning-shard-1 --out merged")]
    public void Folders_of_a_scenario_that_has_been_corrected_are_refused_with_the_reason_and_left_whole(string command)
    {
        scratch.Write("waning.toml", Recording.Scenarios["waning"].Toml);
        string[] folders = [Old("waning-killed"), Old("waning-shard-0"), Old("waning-shard-1")];
        string[] Contents() =>
            [
                .. folders.SelectMany(folder =>
                    scratch.NamesIn(folder).Select(name => name + scratch.Read($"{folder}/{name}"))
                ),
            ];
        string[] before = Contents();

        var result = scratch.Run([.. command.Split(' '), "--no-report"]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("before they had left hospital", result.Errors);
        Assert.Equal(before, Contents());
    }

    [Theory]
    [InlineData("run", "run run/scenario.toml")]
    [InlineData("comparison", "compare comparison/scenario-0.toml comparison/scenario-1.toml --tables outcomes")]
    [InlineData("sweep", "sweep sweep/scenario.toml --vary disease.r0=2,3.5")]
    public void A_finished_folder_is_known_as_finished_and_its_scenarios_give_it_again(string work, string command)
    {
        string[] arguments = [.. command.Split(' '), "--no-report"];
        string before = scratch.Read($"{Old(work)}/run.json");

        scratch.Succeed([.. arguments, "--resume", "--out", work]);
        scratch.Succeed([.. arguments, "--out", "again"]);

        Assert.Equal(before, scratch.Read($"{work}/run.json"));
        scratch.AssertSameTables(work, "again");
        Assert.Empty(KeysOf(Json($"{work}/run.json")).Except(KeysOf(Json("again/run.json"))));
    }

    [Fact]
    public void The_library_opens_a_run()
    {
        var ensemble = ResultFolder.Open(scratch.PathOf(Old("run")));

        var outcomes = scratch.Rows("run/outcomes.csv");
        Assert.Equal(outcomes.Count, ensemble.Summary.Replicates);
        Assert.Equal(outcomes.Average(row => row.Number("final_size")), ensemble.Summary.FinalSize.Mean, 1e-9);
        Assert.Equal(outcomes.Max(row => row.Number("peak_infectious")), ensemble.Summary.PeakInfectious.Most);
    }

    [Fact]
    public void A_fitted_scenario_gives_the_fitted_curve()
    {
        scratch.Succeed("solve", $"{Old("fit")}/fitted.toml", "--no-report", "--out", "solved");

        var solved = scratch.Rows("solved/deterministic.csv");
        Assert.All(scratch.Rows("fit/fit.csv"), row =>
            Assert.Equal(row.Number("fitted"), solved[(int)row.Number("day")].Number("I"), 1e-4)
        );
    }

    /// <summary>A search may use the platform's logarithm, so a fit repeats closely and not to the bit.</summary>
    [Fact]
    public void A_fit_finds_the_same_estimates_and_intervals_and_writes_the_same_columns_and_keys()
    {
        const string command =
            "fit boarding-school --set days=16 --set replicates=5 --free disease.beta=0.1:5 "
            + "--free disease.infectious=0.5:10 --loss sse --draws 20 --uncertainty counts --no-report --out again";

        scratch.Succeed(command.Split(' '));

        var (old, again) = (Json($"{Old("fit")}/fit.json"), Json("again/fit.json"));
        Assert.Empty(KeysOf(old).Except(KeysOf(again)));
        foreach (var (key, found) in old["parameters"]!.AsObject())
        {
            Assert.All(["estimate", "low", "high"], part =>
                Assert.Equal((double)found![part]!, (double)again["parameters"]![key]![part]!, 1e-4)
            );
        }

        Assert.All(scratch.NamesIn("fit", "*.csv"), table =>
            Assert.Empty(scratch.Rows($"fit/{table}")[0].Keys.Except(scratch.Rows($"again/{table}")[0].Keys))
        );
    }

    /// <summary>The path of every value, at any depth.</summary>
    private static IEnumerable<string> KeysOf(JsonNode? node, string path = "") =>
        node switch
        {
            JsonObject members => members.SelectMany(member => KeysOf(member.Value, $"{path}/{member.Key}")),
            JsonArray items => items.SelectMany(item => KeysOf(item, path)),
            _ => [path],
        };

    private JsonNode Json(string name) => JsonNode.Parse(scratch.Read(name))!;

    /// <summary>Copies one of release 1's folders into the scratch folder, and returns its name.</summary>
    private string Old(string folder)
    {
        scratch.CopyFixtures($"folders/{folder}", to: folder);
        return folder;
    }
}
