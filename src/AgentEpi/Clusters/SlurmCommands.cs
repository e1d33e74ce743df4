using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace AgentEpi.Clusters;

/// <summary>
/// Slurm's own commands, started directly and never through a shell. It does without sacct, which may be absent.
/// </summary>
internal static partial class SlurmCommands
{
    /// <summary>What a site allows unless it says otherwise.</summary>
    public const int UsualArrayLimit = 1001;

    /// <summary>The most tasks in one array here.</summary>
    public static int ArrayLimit() =>
        ArrayLimits()
            .Matches(Run("scontrol", ["show", "config"]))
            .Select(limit => int.Parse(limit.Groups[1].Value, CultureInfo.InvariantCulture))
            .DefaultIfEmpty(UsualArrayLimit)
            .Min();

    /// <summary>Returns the job's id. Slurm reads the whole path of a log as a pattern, in which %% is a %.</summary>
    public static string Submit(string folder, string script, string logPattern, IEnumerable<string> options)
    {
        string log = Path.Combine(Path.GetFullPath(folder).Replace("%", "%%"), logPattern);
        string printed = Run("sbatch", ["--parsable", $"--output={log}", .. options, script], folder);
        return printed.Trim().Split('\n')[^1].Split(';')[0];
    }

    /// <summary>Throws what Slurm would object to, and submits nothing.</summary>
    public static void Try(IEnumerable<string> options) => Run("sbatch", ["--test-only", .. options, "--wrap=true"]);

    /// <summary>Those of the jobs that are waiting or running.</summary>
    public static List<string> Active(string[] jobs) =>
        jobs.Length == 0
            ? []
            :
            [
                .. Run("squeue", ["--noheader", "--all", $"--user={Environment.UserName}", "--format=%F"])
                    .Split('\n', StringSplitOptions.TrimEntries)
                    .Intersect(jobs),
            ];

    [GeneratedRegex(@"(?:MaxArraySize|max_array_tasks)\s*=\s*(\d{1,9})")]
    private static partial Regex ArrayLimits();

    private static string Run(string program, string[] arguments, string folder = "")
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = folder };
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        try
        {
            using var process = Process.Start(start)!;
            var errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? output
                : throw new RunFailedException($"{program} failed: {(errors.Result + output).Trim()}");
        }
        catch (Win32Exception missing)
        {
            throw new RunFailedException(
                $"Slurm's {program} is not on the PATH. Submit from a login node, or add --print to see the script.",
                missing
            );
        }
    }
}
