using System.Text.RegularExpressions;
using AgentEpi.Results;

namespace AgentEpi.Clusters;

/// <summary>Each cluster numbers its own jobs. Slurm names the cluster only where one was asked for.</summary>
internal sealed partial record SlurmJob(string Id, string? Cluster)
{
    /// <summary>As <c>sbatch --parsable</c> prints it.</summary>
    public string Parsable => Cluster is null ? Id : $"{Id};{Cluster}";

    /// <summary>It passes over other lines, such as the notices that a site's own sbatch prints.</summary>
    public static List<SlurmJob> AllIn(string text) =>
        [
            .. ParsableLine()
                .Matches(text)
                .Select(line => new SlurmJob(
                    line.Groups[1].Value,
                    line.Groups[2].Success ? line.Groups[2].Value : null
                )),
        ];

    public static string CancelCommand(IEnumerable<SlurmJob> jobs) =>
        string.Join(
            "; ",
            jobs.GroupBy(job => job.Cluster, job => job.Id)
                .Select(ids => ShellQuoting.Line(["scancel", .. SlurmCommands.On(ids.Key), .. ids]))
        );

    public override string ToString() => Cluster is null ? Id : $"{Id} on {Cluster}";

    [GeneratedRegex(@"^ *([0-9]+)(?:;(\S+))?[ \r]*$", RegexOptions.Multiline)]
    private static partial Regex ParsableLine();
}
