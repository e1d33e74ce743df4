using System.Text.Json.Nodes;
using AgentEpi.Scenarios;

namespace AgentEpi.Cli.Tests.Bench;

public sealed class EngineCommandsTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_printed_scenario_is_a_file_to_start_from()
    {
        scratch.Write("mine.toml", scratch.Succeed("scenarios", "boarding-school"));

        Assert.Contains("763 boys", scratch.Succeed("scenarios"));
        Assert.Equal(763, Scenario.Load(scratch.PathOf("mine.toml")).PopulationSize);
        Assert.Contains("Did you mean \"city\"?", scratch.Run("scenarios", "citty").Errors);
    }

    [Fact]
    public void Devices_lists_the_CPU_first_and_never_offers_the_emulator_to_auto()
    {
        var devices = JsonNode.Parse(scratch.Succeed("devices", "--json"))!.AsArray();

        Assert.Equal("cpu", (string)devices[0]!["device"]!);
        Assert.Equal(("emulator", false), ((string)devices[^1]!["device"]!, (bool)devices[^1]!["auto"]!));
    }

    [Theory]
    [InlineData("cuda:99", 1, "CUDA|cuda:99")]
    [InlineData("opencl:99", 1, "OpenCL|opencl:99")]
    [InlineData("gpu", 2, "unknown device \"gpu\"")]
    public void A_device_that_is_not_there_is_an_error_and_nothing_is_written(
        string device,
        int exitCode,
        string pattern
    )
    {
        var result = scratch.Run("run", "boarding-school", "--device", device);

        Assert.Equal(exitCode, result.ExitCode);
        Assert.Matches(pattern, result.Errors);
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Folder));
    }

    [Fact]
    public void What_would_not_fit_in_memory_is_refused_and_nothing_is_written()
    {
        var start = Tool.StartInfo(scratch.Folder, "run", "--device", "cpu", "--set", "population.size=2e9");
        start.Environment["DOTNET_GCHeapHardLimit"] = "0x40000000";

        var result = Tool.Run(start);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("GB of memory", result.Errors);
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Folder));
    }

    [Fact]
    public void Bench_gives_rates_that_agree_with_its_times_and_sets_another_program_beside_them()
    {
        var bench = JsonNode.Parse(
            scratch.Succeed(
                "bench",
                "boarding-school",
                "--device",
                "cpu",
                "--threads",
                "1",
                "--rounds",
                "1",
                "--against-printed",
                "echo took 2.5",
                "--json"
            )
        )!;

        var run = Assert.Single(bench["runs"]!.AsArray())!;
        double seconds = (double)run["seconds_per_replicate"]!;
        Assert.Equal(763 * 30, (double)run["agent_days_per_second"]! * seconds, 1e-6);
        Assert.Equal(2.5, (double)bench["against"]![0]!["times_first"]! * seconds, 1e-9);

        // Each case is infected, recovers and makes R0 contacts.
        Assert.Equal(
            2 + 3.77,
            (double)run["events_per_second"]! * seconds / (double)run["infections_per_replicate"]!,
            0.03
        );
    }

    [Fact]
    public void Bench_does_not_time_a_program_that_fails()
    {
        var result = scratch.Run("bench", "boarding-school", "--device", "cpu", "--rounds", "1", "--against", "exit 3");

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("exit code 3", result.Errors);
    }
}
