using System.Text.Json.Nodes;

namespace AgentEpi.Cli.Tests.Studies;

public sealed class RunCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_run_prints_its_findings_and_leaves_tables_and_a_report_in_a_fresh_folder()
    {
        var result = scratch.Run("run", "boarding-school", "--replicates", "40");
        Assert.Matches(@"(?s)died out early.*Final size +7\d\d .* 744 .*agent-days", result.Output);
        Assert.StartsWith("Device: ", result.Errors);
        string folder = Assert.Single(Directory.GetDirectories(scratch.PathOf("results")));
        Assert.Equal(
            [
                ".agentepi",
                "curves.png",
                "curves.svg",
                "deterministic.csv",
                "outcomes.csv",
                "report.html",
                "run.json",
                "scenario.toml",
                "summary.csv",
                "summary_major.csv",
                "trajectories.csv",
            ],
            scratch.NamesIn(folder)
        );
        Assert.StartsWith(
            "replicate,day,S,E,I,R,new_infections\n0,0,762,0,1,0,0\n",
            scratch.Read($"{folder}/trajectories.csv")
        );
        Assert.StartsWith("day,series,mean,q025,q25,median,q75,q975\n0,S,762,", scratch.Read($"{folder}/summary.csv"));
        var days = scratch.Rows($"{folder}/trajectories.csv").ToLookup(row => row["replicate"]);
        Assert.Equal(40, days.Count);
        Assert.All(scratch.Rows($"{folder}/outcomes.csv"), outcome =>
        {
            var rows = days[outcome["replicate"]];
            Assert.Equal(1 + rows.Sum(row => row.Number("new_infections")), outcome.Number("final_size"));
            Assert.Equal(rows.MaxBy(row => row.Number("I"))!["day"], outcome["peak_day"]);
        });
    }

    [Fact]
    public void The_saved_scenario_reruns_to_the_same_bytes_on_other_threads_and_one_member_runs_alone()
    {
        string[] tables = ["--no-report", "--tree", "--out"];
        var facts = JsonNode.Parse(
            scratch.Succeed([
                "run",
                "city",
                "--set",
                "population.size=3000",
                "--set",
                "start_date=2020-02-28",
                "--seed",
                "7",
                "--threads",
                "1",
                "--json",
                .. tables,
                "first",
            ])
        )!;
        scratch.Succeed(["run", "first/scenario.toml", "--threads", "7", .. tables, "again"]);
        scratch.Succeed(["run", "first/scenario.toml", "--replicate", "6", .. tables, "one"]);
        scratch.AssertSameTables("first", "again");
        Assert.All(["trajectories.csv", "outcomes.csv", "tree.csv", "outcomes_by_age.csv"], name =>
            Assert.Equal(
                scratch.Rows($"first/{name}").Where(row => row["replicate"] == "6"),
                scratch.Rows($"one/{name}")
            )
        );
        Assert.Equal("2020-03-01", scratch.Rows("first/deterministic.csv")[2]["date"]);
        Assert.Equal((7, 3000), ((int)facts["seed"]!, (int)facts["scenario"]!["population"]!["size"]!));
        Assert.Equal(
            scratch.Rows("first/outcomes.csv").Average(row => row.Number("deaths")),
            (double)facts["outcomes"]!["deaths"]!["mean"]!,
            1e-9
        );
        Assert.True((double)JsonNode.Parse(scratch.Read("first/run.json"))!["simulation_seconds"]! > 0);
    }

    [Fact]
    public void The_tree_uses_the_users_own_ids_and_keeps_them_text()
    {
        scratch.Write("edges.csv", "from,to\nana,=1+1\n=1+1,bo\n");
        scratch.Write(
            "net.toml",
            """
            days = 50
            initial = { infectious = 1 }
            disease = { infectious = { mean = 5, distribution = "fixed" } }
            layer = [{ type = "network", name = "ward", file = "edges.csv", rate = 10 }]
            """
        );
        scratch.Succeed("run", "net.toml", "--tree", "--no-report", "--out", "out");
        var tree = scratch.Rows("out/tree.csv");
        Assert.Equal(["'=1+1", "ana", "bo"], tree.Select(row => row["agent"]).Order(StringComparer.Ordinal));
        Assert.Equal(
            ("", "0", tree[0]["agent"], "ward"),
            (tree[0]["infector"], tree[0]["time"], tree[1]["infector"], tree[1]["layer"])
        );
        Assert.Equal(
            Convert.ToHexStringLower(
                System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(scratch.PathOf("edges.csv")))
            ),
            (string)JsonNode.Parse(scratch.Read("out/run.json"))!["input_files"]![0]!["sha256"]!
        );
    }

    [Theory]
    [InlineData("run boarding-school --set disease.infectous=3", "Did you mean \"infectious\"?")]
    [InlineData("run boarding-school --set r0", "needs a key and a value")]
    [InlineData("run boarding-school --replicates 0", "--replicates")]
    [InlineData("run boarding-school --shard 2/2 --out a/b", "I from 0 to N - 1")]
    [InlineData("run boarding-school --tables sumary", "Did you mean \"summary\"?")]
    [InlineData("run boarding-school --resume", "needs --out")]
    [InlineData("run city --set layer.1.coverage=1e-9 --set population.size=1000 --out a/b", "nobody meets anybody")]
    [InlineData("compare boarding-school", "at least one other")]
    [InlineData("sweep boarding-school --vary disease.r0=2,nan", "At disease.r0 = nan")]
    [InlineData("merge nowhere", "no such folder")]
    [InlineData("submit boarding-school --print --partition a#b", "cannot be passed to Slurm")]
    public void Bad_input_is_explained_and_writes_nothing(string command, string cause)
    {
        var result = scratch.Run(command.Split(' '));
        Assert.Contains(cause, result.Errors);
        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Folder));
    }

    [Fact]
    public void Results_are_replaced_only_with_force_which_spares_the_users_files()
    {
        string[] run = ["run", "boarding-school", "--replicates", "2", "--no-report", "--out", "out"];
        scratch.Succeed([.. run, "--tree"]);
        scratch.Write("out/notes.csv", "mine");
        Assert.Equal(2, scratch.Run(run).ExitCode);
        scratch.Succeed([.. run, "--force", "--tables", "outcomes"]);
        Assert.Equal([".agentepi", "notes.csv", "outcomes.csv", "run.json", "scenario.toml"], scratch.NamesIn("out"));
    }

    [Fact]
    public void A_comparison_keeps_names_text_and_the_scenarios_agree_until_they_differ()
    {
        scratch.Write("a.toml", "extends = \"boarding-school-20-cases\"\nname = \"=1+1\"");
        scratch.Write(
            "b.toml",
            """
            extends = "a.toml"
            name = "<script>"
            intervention = [{ type = "contacts", day = 2, factor = 0.2 }]
            """
        );
        Assert.Matches(
            @"<script>\n.*Averted.*\n +Infections",
            scratch.Succeed("compare", "a.toml", "b.toml", "--replicates", "20", "--out", "out")
        );
        var infectious = scratch
            .Rows("out/trajectories.csv")
            .ToLookup(row => (row["scenario"], row["day"]), row => row["I"]);
        Assert.Equal(20, infectious[("'=1+1", "2")].Count());
        Assert.Equal(infectious[("'=1+1", "2")], infectious[("<script>", "2")]);
        Assert.NotEqual(infectious[("'=1+1", "3")], infectious[("<script>", "3")]);
        Assert.All(scratch.Rows("out/comparison.csv"), row => Assert.True(row.Number("low") > 0));
    }

    [Fact]
    public void A_sweep_of_files_merges_from_another_folder_and_may_supply_a_missing_key()
    {
        scratch.Write("work/line.csv", "1,2\n2,3\n3,4\n");
        scratch.Write("work/pairs.csv", "1,2\n3,4\n");
        scratch.Write(
            "work/net.toml",
            """
            days = 50
            replicates = 3
            initial = { infectious = 1 }
            disease = { infectious = { mean = 5, distribution = "fixed" } }
            layer = [{ type = "network", rate = 10 }]
            """
        );
        Assert.All(["0", "1"], shard =>
            Assert.Equal(
                0,
                Tool.Run(
                    Tool.StartInfo(
                        scratch.PathOf("work"),
                        "sweep",
                        "net.toml",
                        "--vary",
                        "layer.0.file=line.csv,pairs.csv",
                        "--shard",
                        $"{shard}/2",
                        "--out",
                        shard
                    )
                ).ExitCode
            )
        );
        Assert.Equal(2, scratch.Run("merge", "work/0", "work/1", "--out", "work/0", "--force").ExitCode);
        scratch.Succeed("merge", "work/0", "work/1", "--out", "out");
        Assert.Equal(
            [("line.csv", "4"), ("pairs.csv", "2")],
            scratch
                .Rows("out/sweep.csv")
                .Where(row => row["outcome"] == "final_size")
                .Select(row => (row["layer.0.file"], row["mean"]))
        );
        Assert.Contains("sweep.png", scratch.NamesIn("out"));
    }
}
