using System.Text.Json.Nodes;

namespace AgentEpi.Cli.Tests.Solving;

public sealed class SolveCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Solve_prints_the_twin_beside_the_closed_forms_and_draws_it()
    {
        string text = scratch.Succeed("solve", "boarding-school", "--out", "out");

        Assert.Matches(@"Peak infectious +292\.3\n +Peak day +6\.36\n", text);
        Assert.Matches(@"Extinction from one case +26\.52%", text);
        Assert.StartsWith("day,S,E,I,R,new_infections\n0,762,0,1,0,0\n", scratch.Read("out/deterministic.csv"));
        Assert.Contains("<svg", scratch.Read("out/curves.svg"));
    }

    [Fact]
    public void Json_holds_the_twin_the_daily_model_and_the_closed_forms()
    {
        var json = JsonNode.Parse(scratch.Succeed("solve", "tocantins", "--json", "--no-report", "--out", "out"))!;

        Assert.Equal(407_410, (double)json["peak_infectious"]!, 0.5);
        Assert.Equal(407_410, (double)json["closed_forms"]!["peak_infectious"]!, 0.5);
        Assert.Equal(58_185, (double)json["daily_model"]!["peak_hospital"]!, 0.5);
        Assert.Contains("\n94,2020-06-20,", scratch.Read("out/daily.csv"));
        Assert.False(File.Exists(scratch.PathOf("out/curves.png")));
    }

    [Fact]
    public void The_tables_are_the_same_bytes_without_vector_instructions_and_from_run()
    {
        string[] city = ["city", "--no-report", "--set", "population.size=5000", "--set", "disease.latent.shape=2.5"];
        var scalar = Tool.StartInfo(scratch.Folder, ["solve", .. city, "--out", "scalar"]);
        scalar.Environment["DOTNET_EnableHWIntrinsic"] = "0";

        Assert.Equal(0, Tool.Run(scalar).ExitCode);
        scratch.Succeed(["run", .. city, "--replicates", "1", "--out", "run"]);

        Assert.Equal(scratch.Read("run/deterministic.csv"), scratch.Read("scalar/deterministic.csv"));
        Assert.StartsWith("age,day,S,", scratch.Read("scalar/by_age.csv"));
    }

    [Fact]
    public void Results_are_not_replaced_without_force()
    {
        scratch.Succeed("solve", "reference", "--no-report", "--out", "out");
        string before = scratch.Read("out/deterministic.csv");

        var result = scratch.Run("solve", "reference", "--set", "disease.r0=3", "--no-report", "--out", "out");

        Assert.Equal(2, result.ExitCode);
        Assert.Equal(before, scratch.Read("out/deterministic.csv"));
    }
}
