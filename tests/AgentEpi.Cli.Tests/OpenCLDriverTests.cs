namespace AgentEpi.Cli.Tests;

/// <summary>
/// Drivers other than PoCL. A process loads its drivers once, so each runs in its own. Every run starts with the
/// device check, which reaches every rule of its kernels.
/// </summary>
[Long]
public sealed class OpenCLDriverTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableTheory]
    [InlineData("reference")]
    [InlineData("city")]
    public void Rusticl_which_has_no_wide_atomics_gives_the_bytes_of_the_CPU(string scenario)
    {
        const string Entry = "/etc/OpenCL/vendors/rusticl.icd";
        Needs.That(File.Exists(Entry), "Rusticl is not installed (Debian: mesa-opencl-icd).");

        RunAsOnCpu(scenario, File.ReadAllText(Entry), ("RUSTICL_ENABLE", "llvmpipe"));
    }

    [SkippableFact]
    public void Oclgrind_which_is_OpenCL_1_2_finds_no_access_out_of_bounds_and_no_race()
    {
        const string Library = "/usr/lib/oclgrind/liboclgrind-rt-icd.so";
        Needs.That(File.Exists(Library), "Oclgrind is not installed (Debian: oclgrind).");

        // Its optimiser has a fault of its own.
        RunAsOnCpu(
            "reference",
            Library,
            ("OCLGRIND_BUILD_OPTIONS", "-cl-opt-disable"),
            ("OCLGRIND_DATA_RACES", "1"),
            ("OCLGRIND_MAX_WGSIZE", "4"),
            ("OCLGRIND_LOG", scratch.PathOf("faults.log"))
        );

        Assert.Equal("", scratch.Read("faults.log"));
    }

    private void RunAsOnCpu(string scenario, string driver, params (string Name, string Value)[] settings)
    {
        string[] run =
        [
            "run",
            scenario,
            "--set",
            "population.size=1000",
            "--set",
            "days=30",
            "--replicates",
            "2",
            "--no-report",
        ];
        var start = Tool.StartInfo(scratch.Folder, [.. run, "--device", "opencl:0", "--out", "driver"]);
        start.Environment["OCL_ICD_VENDORS"] = Path.GetDirectoryName(scratch.Write("vendors/only.icd", driver));
        foreach (var (name, value) in settings)
        {
            start.Environment[name] = value;
        }

        var result = Tool.Run(start);
        scratch.Succeed([.. run, "--device", "cpu", "--out", "cpu"]);

        Assert.True(result.ExitCode == 0, result.Errors);
        Assert.Equal(scratch.Read("cpu/trajectories.csv"), scratch.Read("driver/trajectories.csv"));
    }
}
