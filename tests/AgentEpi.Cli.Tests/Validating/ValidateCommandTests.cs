using System.Text.Json.Nodes;
using AgentEpi.Cli.Validating;
using AgentEpi.Validation;

namespace AgentEpi.Cli.Tests.Validating;

public sealed class ValidateCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Validate_prints_expected_observed_and_verdict_for_the_checks_named()
    {
        string text = scratch.Succeed("validate", "minas-gerais", "--device", "cpu");

        Assert.Matches(@"I on day 148 +627,892\.0 +627,892\.3 +0\.5 +pass\n", text);
        Assert.Contains("Passed: 3 measurements in 1 check", text);
    }

    [Fact]
    public void The_seed_changes_what_the_agents_give_and_not_what_is_expected()
    {
        string Printed(string seed) => scratch.Succeed("validate", "isolation-offspring", "--seed", seed, "--json");
        JsonNode Measured(string seed) => JsonNode.Parse(Printed(seed))!["checks"]![0]!["measurements"]![0]!;

        var (first, second) = (Measured("1"), Measured("2"));

        Assert.Equal((double)first["expected"]!, (double)second["expected"]!);
        Assert.NotEqual((double)first["observed"]!, (double)second["observed"]!);
    }

    [Theory]
    [InlineData("Did you mean \"extinction\"?", "chance/extintion")]
    [InlineData("gpu9", "papers", "--device", "gpu9")]
    public void An_unknown_check_or_device_is_bad_input(string message, params string[] arguments)
    {
        var result = scratch.Run(["validate", .. arguments]);

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(message, result.Errors);
    }

    [Fact]
    public void A_failure_is_marked_counted_and_named()
    {
        var verdicts = new ValidationOutput("cpu", seed: 1);

        string[] lines = verdicts.Add(
            new Check("topic/name", "", _ => []),
            [new("near", 10, 10.5, 1), new("far", 10, 12, 1)]
        );

        Assert.EndsWith("pass", lines[1]);
        Assert.EndsWith("FAIL", lines[2]);
        Assert.Contains("FAILED: 1 of 2 measurements in 1 check. See topic/name.", verdicts.Closing(seconds: 1));
        Assert.False((bool)verdicts.Json()["passed"]!);
    }
}
