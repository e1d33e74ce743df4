using System.Globalization;

namespace AgentEpi.Cli.Tests.Release1;

/// <summary>A scenario and seed give the tables that they gave in release 1, byte for byte.</summary>
public sealed class SameTablesTests
{
    public static TheoryData<string> Names => [.. Recording.Scenarios.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_scenario_gives_the_tables_of_release_1(string name)
    {
        var scenario = Recording.Scenarios[name];
        using var scratch = new Scratch();
        scratch.CopyFixtures("data", to: ".");
        scratch.Write($"{name}.toml", scenario.Toml);

        string[] differences = [.. scenario.Commands.SelectMany(command => Differences(scratch, command))];

        if (CorrectedResults.ReasonFor(name) is { } reason)
        {
            Assert.True(differences.Length > 0, $"{name} is listed as corrected, but has not changed: {reason}");
        }
        else
        {
            Assert.True(
                differences.Length == 0,
                $"{name} no longer gives the tables of release 1.\n{string.Join('\n', differences)}\n"
                    + "To see how, run that command with both versions and compare the files: "
                    + "tests/AgentEpi.Cli.Tests/Release1/README.md has the steps."
            );
        }
    }

    [Fact]
    public void Every_correction_names_recorded_scenarios() =>
        Assert.Empty(CorrectedResults.All.SelectMany(fix => fix.Scenarios).Except(Recording.Scenarios.Keys));

    [Fact]
    public void A_change_of_one_part_in_a_billion_to_a_period_is_noticed()
    {
        using var scratch = new Scratch();
        var solve = Recording.Scenarios["reference"].Commands.Single(command => command.Arguments[0] == "solve");
        var changed = solve with { Arguments = [.. solve.Arguments, "--set", "disease.infectious=5.000000005"] };

        Assert.Contains("deterministic.csv", Assert.Single(Differences(scratch, changed)));
    }

    private static string[] Differences(Scratch scratch, RecordedCommand command)
    {
        string folder = scratch.PathOf(command.Arguments[0]);
        string[] arguments =
        [
            .. command.Arguments.Select(word =>
                word.EndsWith(".toml", StringComparison.Ordinal) ? scratch.PathOf(word) : word
            ),
        ];
        string typed = $"agentepi {string.Join(' ', command.Arguments)}";

        int exitCode = RunInThisProcess([.. arguments, "--no-report", "--quiet", "--out", folder]);

        if (exitCode != 0)
        {
            var again = scratch.Run([.. arguments, "--no-report", "--quiet"]);
            Assert.Fail($"`{typed}` ended with exit code {exitCode}: {again.Errors}");
        }

        return command.TablesThatDifferIn(folder) is [_, ..] tables
            ? [$"`{typed}` differs in: {string.Join(", ", tables)}"]
            : [];
    }

    /// <summary>Starting a process for each of some 650 commands would take minutes.</summary>
    private static int RunInThisProcess(string[] arguments)
    {
        var culture = CultureInfo.CurrentCulture;
        // The tool's own process has no other culture.
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return (int)typeof(Program).Assembly.EntryPoint!.Invoke(null, [arguments])!;
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }
}
