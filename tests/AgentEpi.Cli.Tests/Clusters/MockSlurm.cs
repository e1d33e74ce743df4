namespace AgentEpi.Cli.Tests.Clusters;

/// <summary>
/// Slurm's commands as scripts, for what a cluster of one node lacks: GPUs, other clusters and outages. They answer as
/// its manual says. The cluster "far" takes any job with --clusters, and its ids start at 51.
/// </summary>
internal sealed class MockSlurm
{
    private const string Script = """
        #!/bin/bash
        home=$(dirname "$0") asked=" $* " script=${!#}
        [[ $script != *.sh ]] || asked=" $(sed -n 's/^#SBATCH //p' "$script" | tr '\n' ' ')$asked"
        cluster=here
        [[ $asked != *' --clusters='* ]] || cluster=far
        source "$home/site"
        case ${0##*/} in
        scontrol) [ $cluster = far ] && echo 'MaxArraySize = 4' || echo 'MaxArraySize = 1001' ;;
        squeue)
            [ $cluster = here ] || echo 'CLUSTER: far'
            [ -n "$SQUEUE_PARTITION" ] || cat "$home/queue-$cluster" ;;
        sbatch)
            [[ $asked != *' --test-only '* ]] || exit 0
            echo "$asked" >>"$home/submitted"
            id=$((50 + $(wc -l <"$home/submitted")))
            echo $id >>"$home/queue-$cluster"
            [ $cluster = far ] && echo "$id;far" || echo $id
            echo 'The site closes on Monday.' ;;
        esac

        """;

    private readonly Scratch scratch;

    public MockSlurm(Scratch scratch)
    {
        this.scratch = scratch;
        Needs.Program("bash", "bash");
        foreach (string name in new[] { "sbatch", "squeue", "scontrol" })
        {
            string path = scratch.Write($"mock/{name}", Script);
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserExecute);
            }
        }

        scratch.Write("mock/submitted", "");
        SetRule("");
        SetQueue("here", "");
        SetQueue("far", "");
    }

    /// <summary>For each job, the options in its script and then those on its command line.</summary>
    public List<string[]> Submitted =>
        [.. File.ReadLines(scratch.PathOf("mock/submitted")).Select(line => line.Trim().Split(' '))];

    /// <summary>The value that sbatch would take for each of some options, with a space between them.</summary>
    public static string ValuesIn(string[] job, params string[] names) =>
        string.Join(
            ' ',
            names
                .Select(name => job.Select(word => word.Split('=', 2)).LastOrDefault(word => word[0] == $"--{name}"))
                .Select(option => option?[^1] ?? "none")
        );

    /// <summary>Lines of bash that each command runs first, with its options in $asked.</summary>
    public void SetRule(string lines) => scratch.Write("mock/site", lines);

    public void SetQueue(string cluster, string ids) => scratch.Write($"mock/queue-{cluster}", ids);

    public ToolResult Submit(string arguments)
    {
        var start = Tool.StartInfo(scratch.Folder, ["submit", .. arguments.Split(' '), "--out", "old"]);
        start.Environment["PATH"] = scratch.PathOf("mock") + Path.PathSeparator + start.Environment["PATH"];
        start.Environment["SQUEUE_PARTITION"] = "usual";
        return Tool.Run(start);
    }
}
