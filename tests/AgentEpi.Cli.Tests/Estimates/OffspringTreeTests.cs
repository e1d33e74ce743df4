using System.Text.Json.Nodes;

namespace AgentEpi.Cli.Tests.Estimates;

public sealed class OffspringTreeTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("csv")]
    [InlineData("parquet")]
    public void A_growing_outbreak_that_is_cut_off_gives_its_R0_and_geometric_offspring(string format)
    {
        scratch.Write(
            "s.toml",
            "days = 16\nreplicates = 100\npopulation.size = 1_000_000\ninitial.infectious = 20\n"
                + "disease = { infectious = 3, r0 = 1.5 }"
        );
        scratch.Succeed("run", "s.toml", "--tree", "--format", format, "--no-report", "--out", "out");
        var fit = JsonNode.Parse(scratch.Succeed("offspring", $"out/tree.{format}", "--json", "--no-report"))!;

        // An exponential period gives geometric offspring, with k = 1 and variance R0 (1 + R0).
        double cases = (double)fit["cases"]!;
        Assert.InRange(cases, 2000, 10_000);
        Assert.Equal(1.5, (double)fit["mean"]!, 3 * Math.Sqrt(1.5 * 2.5 / cases));
        Assert.InRange(1, (double)fit["k_low"]!, (double)fit["k_high"]!);
    }
}
