namespace AgentEpi.Cli.Tests.Studies;

public sealed class UncertainCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Compare_gives_both_scenarios_each_row_and_says_which_is_best()
    {
        scratch.Write("draws.csv", "draw,disease.beta\n0,1.2\n1,1.7\n2,2.1\n");
        string[] command = ["compare", "boarding-school", "boarding-school-halved", "--replicates=60", "--set=name=a"];
        string text = scratch.Succeed([.. command, "--parameters", "draws.csv", "--out", "out"]);
        Assert.All(scratch.Rows("out/outcomes.csv"), row => Assert.Equal(
                (row.Number("replicate") % 3) switch
                {
                    0 => 1.2,
                    1 => 1.7,
                    _ => 2.1,
                },
                row.Number("disease.beta")
            ));
        var infections = scratch.Rows("out/best.csv").Where(row => row["outcome"] == "infections");
        Assert.Equal(1, infections.Sum(row => row.Number("probability_best")), 1e-9);
        Assert.Contains("Parameters alone", text);
        Assert.Contains("Parameters and chance", scratch.Read("out/report.html"));
        Assert.Contains("every parameter as known", scratch.Succeed([.. command, "--no-report"]));
    }

    [Fact]
    public void A_refused_row_stops_the_command_before_any_work()
    {
        scratch.Write("draws.csv", "disease.beta\n1.2\n1.7\n-0.1\n");
        var result = scratch.Run(
            "run",
            "boarding-school",
            "--parameters",
            "draws.csv",
            "--replicates",
            "2",
            "--out",
            "out"
        );
        Assert.Equal(2, result.ExitCode);
        Assert.StartsWith("draws.csv:4: ", result.Errors);
        Assert.False(Directory.Exists(scratch.PathOf("out")));
    }

    [Fact]
    public void Sensitivity_writes_its_table_and_figure()
    {
        scratch.Write("s.toml", "extends = 'boarding-school'\n[[uncertain]]\nkey = 'disease.r0'\nlow = 2\nhigh = 4");
        scratch.Succeed("sensitivity", "s.toml", "--model", "twin", "--replicates", "20", "--out", "out");

        // The final size rises with R0, so their ranks agree.
        Assert.StartsWith(
            "outcome,key,measure,value,low,high\nfinal_size,disease.r0,prcc,1,",
            scratch.Read("out/sensitivity.csv")
        );
        Assert.Contains("disease.r0", scratch.Read("out/sensitivity.svg"));
    }
}
