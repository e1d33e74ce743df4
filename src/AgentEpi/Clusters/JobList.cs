using System.Diagnostics;
using AgentEpi.Results;

namespace AgentEpi.Clusters;

/// <summary>The jobs of a submission's latest attempt, in a file where any later process finds them.</summary>
/// <param name="workFolder">Where the file lies.</param>
/// <param name="clustersAskedFor">Where to look for a job without a cluster, since release 1 kept only the ids.</param>
internal sealed class JobList(string workFolder, Func<string?> clustersAskedFor)
{
    public const string FileName = "jobs.txt";

    /// <summary>A controller that is overloaded or restarting is silent for minutes, and its jobs go on.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromHours(1);

    public static void Write(OutputFolder files, params SlurmJob?[] jobs) =>
        files.WriteText(FileName, string.Concat(jobs.OfType<SlurmJob>().Select(job => job.Parsable + "\n")));

    public void RefuseIfActive(string resultFolder)
    {
        if (Active() is [_, ..] jobs)
        {
            throw new BadInputException(
                new SourceLocation(resultFolder),
                $"its jobs are still in the queue. Wait for them, or stop them with: {SlurmJob.CancelCommand(jobs)}"
            );
        }
    }

    /// <summary>Returns once the jobs have left the queue. It asks less often as time goes on.</summary>
    /// <param name="isComplete">Ends the wait where the queue cannot be read.</param>
    /// <param name="warn">Hears of each failure to read it.</param>
    public void Wait(Func<bool> isComplete, Action<string> warn)
    {
        var silence = Stopwatch.StartNew();
        for (double seconds = 0.5; ; seconds = Math.Min(1.1 * seconds, 30))
        {
            try
            {
                if (Active().Count == 0)
                {
                    return;
                }

                silence.Restart();
            }
            catch (RunFailedException failure)
            {
                if (isComplete())
                {
                    return;
                }

                if (silence.Elapsed > LongestSilence)
                {
                    throw new RunFailedException(
                        $"Slurm has not answered for an hour, and the jobs may still run. {failure.Message}",
                        failure
                    );
                }

                warn($"Still waiting, though {failure.Message}");
            }

            Thread.Sleep(TimeSpan.FromSeconds(seconds));
        }
    }

    private List<SlurmJob> Active()
    {
        string path = Path.Combine(workFolder, FileName);
        var jobs = SlurmJob.AllIn(File.Exists(path) ? File.ReadAllText(path) : "");
        return SlurmCommands.Active(jobs.Select(job => job with { Cluster = job.Cluster ?? clustersAskedFor() }));
    }
}
