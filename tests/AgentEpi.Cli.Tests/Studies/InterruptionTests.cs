using System.Diagnostics;
using System.Globalization;
using AgentEpi.Results;
using AgentEpi.Results.Journals;
using AgentEpi.Scenarios;

namespace AgentEpi.Cli.Tests.Studies;

public sealed class InterruptionTests : IDisposable
{
    private const int Replicates = 10_000;

    private static readonly string[] Run =
    [
        "run",
        "boarding-school",
        "--replicates",
        $"{Replicates}",
        "--threads",
        "1",
        "--no-report",
        "--out",
    ];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact, Long]
    public void Fifty_kills_at_random_moments_lose_nothing_and_count_nothing_twice()
    {
        var clock = Stopwatch.StartNew();
        scratch.Succeed([.. Run, "whole"]);
        var (unbroken, random) = (clock.Elapsed, new Random(1));
        var stretches = Study.Of(Scenario.Load("boarding-school") with { Replicates = Replicates }).Stretches(null);
        int kills = 0,
            killsAfterProgress = 0;
        for (int chain = 0; kills < 50; chain++)
        {
            var (folder, killsBefore) = ($"killed{chain}", kills);
            TimeSpan Delay() => (0.15 + (0.6 * random.NextDouble())) * unbroken;
            for (long kept = 0; kills < 50 && IsKilledAfter(Delay(), [.. Run, folder, "--resume"]); kills++)
            {
                bool isComplete = File.Exists(scratch.PathOf($"{folder}/run.json"));
                long now = isComplete
                    ? Replicates
                    : Journal.Check(scratch.PathOf($"{folder}/{Journal.FileName}"), stretches, default).Replicates;
                Assert.InRange(now, kept, Replicates);
                (killsAfterProgress, kept) = (killsAfterProgress + (now > kept ? 1 : 0), now);
                if (now > 0)
                {
                    Assert.All(scratch.NamesIn(isComplete ? "whole" : folder, "*.csv"), name =>
                        scratch.AssertSameFile($"whole/{name}", $"{folder}/{name}")
                    );
                }
            }

            // The machine may have been busier when the unbroken run was timed.
            unbroken *= kills == killsBefore ? 0.6 : 1;
            if (kills == 50)
            {
                scratch.Succeed([.. Run, folder, "--resume"]);
            }

            scratch.AssertSameTables("whole", folder);
            Assert.Equal(scratch.NamesIn("whole"), scratch.NamesIn(folder));
        }

        Assert.True(killsAfterProgress > 0);
    }

    [SkippableTheory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public void A_signal_ends_a_run_with_its_replicates_kept_and_until_then_its_folder_is_locked(string signal)
    {
        Skip.If(OperatingSystem.IsWindows(), "There are no such signals on Windows.");
        string[] endless = ["run", "boarding-school", "--replicates", "1e8", "--threads", "1", "--out", "out"];
        var start = Tool.StartInfo(scratch.Folder, endless);
        if (OperatingSystem.IsLinux())
        {
            // Tests started in the background of a script inherit an ignored SIGINT.
            start.ArgumentList.Insert(0, start.FileName);
            start.ArgumentList.Insert(0, "--default-signal=INT");
            start.FileName = "env";
        }

        using var process = Process.Start(start)!;
        try
        {
            Waiting.ForReplicatesIn(scratch.PathOf("out"));
            var second = scratch.Run([.. endless, signal == "INT" ? "--resume" : "--force"]);
            Assert.Equal(
                (2, "out: another AgentEpi process is writing to this folder.\n"),
                (second.ExitCode, second.Errors)
            );
            Process
                .Start("sh", ["-c", string.Create(CultureInfo.InvariantCulture, $"kill -{signal} {process.Id}")])
                .WaitForExit();
            Waiting.Until(() => process.HasExited, "the run to end");
        }
        finally
        {
            process.Kill();
        }

        Assert.Equal(130, process.ExitCode);
        Assert.Contains("--resume --out out", process.StandardError.ReadToEnd());
        Assert.Equal([".agentepi", "replicates.journal", "scenario.toml", "unfinished.json"], scratch.NamesIn("out"));
    }

    [SkippableFact]
    public void A_full_disk_leaves_no_table_that_looks_complete_and_a_resume_simulates_nothing_again()
    {
        Skip.IfNot(File.Exists("/dev/full"), "This system has no device that is always full.");
        Directory.CreateDirectory(scratch.PathOf("full"));
        File.CreateSymbolicLink(scratch.PathOf("full/trajectories.csv.partial"), "/dev/full");
        var failed = scratch.Run([.. Run, "full"]);
        Assert.Equal(1, failed.ExitCode);
        Assert.Matches("(?s)--resume --out full.*No space left", failed.Errors);
        Assert.Equal([".agentepi", "replicates.journal", "scenario.toml", "unfinished.json"], scratch.NamesIn("full"));
        Assert.Contains("10,000 of 10,000 replicates are kept", scratch.Run([.. Run, "full", "--resume"]).Errors);
        scratch.Succeed([.. Run, "whole"]);
        scratch.AssertSameTables("whole", "full");
    }

    [SkippableFact]
    public void A_limit_on_file_sizes_is_a_plain_error_that_can_be_resumed()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no ulimit.");
        var start = Tool.StartInfo(scratch.Folder, [.. Run, "out"]);
        string[] shell = ["-c", "ulimit -f 2000; exec \"$@\"", "sh", start.FileName];
        start.FileName = "sh";
        Array.ForEach([.. shell.Reverse()], word => start.ArgumentList.Insert(0, word));

        // Otherwise the runtime keeps its own code in a file, which would meet the limit first.
        start.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        var failed = Tool.Run(start);

        Assert.Equal(1, failed.ExitCode);
        Assert.Matches("(?s)--resume --out out.*replicates.journal: .*larger than this file system", failed.Errors);
    }

    private bool IsKilledAfter(TimeSpan delay, string[] arguments)
    {
        using var process = Process.Start(Tool.StartInfo(scratch.Folder, arguments))!;
        if (process.WaitForExit(delay))
        {
            Assert.True(process.ExitCode == 0, process.StandardError.ReadToEnd());
            return false;
        }

        process.Kill();
        process.WaitForExit();
        return process.ExitCode != 0;
    }
}
