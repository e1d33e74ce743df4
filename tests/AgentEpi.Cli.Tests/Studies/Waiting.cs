using System.Diagnostics;

namespace AgentEpi.Cli.Tests.Studies;

internal static class Waiting
{
    public static void Until(Func<bool> isSo, string what, int pauseMilliseconds = 5)
    {
        for (var clock = Stopwatch.StartNew(); !isSo(); Thread.Sleep(pauseMilliseconds))
        {
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(3), $"Waited in vain for {what}.");
        }
    }

    /// <summary>Until a run in the folder has some replicates on disk.</summary>
    public static void ForReplicatesIn(string folder) =>
        Until(
            () => new FileInfo(Path.Combine(folder, "replicates.journal")) is { Exists: true, Length: > 0 },
            $"replicates in {folder}"
        );
}
