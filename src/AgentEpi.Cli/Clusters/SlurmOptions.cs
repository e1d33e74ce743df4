using System.CommandLine;
using AgentEpi.Cli.Options;
using AgentEpi.Clusters;

namespace AgentEpi.Cli.Clusters;

/// <summary>The flags of <c>submit</c> that are passed on to Slurm.</summary>
internal sealed class SlurmOptions
{
    private readonly Option<string> partition = Flags.Text<string>("--partition", "NAME", "The partition.");
    private readonly Option<string> account = Flags.Text<string>("--account", "NAME", "The account to charge.");
    private readonly Option<string> time = Flags.Text<string>(
        "--time",
        "LIMIT",
        "The time limit of each task, such as 2:00:00."
    );
    private readonly Option<string> memory = Flags.Text<string>(
        "--memory",
        "SIZE",
        "The memory of each task, such as 4G."
    );
    private readonly Option<string> gpus = Flags.Text<string>("--gpus", "[TYPE:]N", "The GPUs of each task.");
    private readonly Option<int?> cpus = Flags.Whole("--cpus", "N", 1, 4096, "The cores of each task.");
    private readonly Option<int?> atOnce = Flags.Whole(
        "--at-once",
        "N",
        1,
        100_000,
        "The most tasks that run at one time."
    );
    private readonly Option<string[]> extra = Flags.Text<string[]>(
        "--sbatch",
        "OPTION",
        "Any other option of the tasks, as --sbatch=--qos=long. May repeat."
    );
    private readonly Option<string[]> mergeExtra = Flags.Text<string[]>(
        "--merge-sbatch",
        "OPTION",
        "An option of the merge job, as --merge-sbatch=--partition=short. May repeat."
    );

    public void AddTo(Command command)
    {
        memory.Aliases.Add("--mem");
        Flags.Add(command, partition, account, time, memory, gpus, cpus, atOnce, extra, mergeExtra);
    }

    public SlurmRequest Read(ParseResult parsed) =>
        new()
        {
            Partition = parsed.GetValue(partition),
            Account = parsed.GetValue(account),
            Time = parsed.GetValue(time),
            Memory = parsed.GetValue(memory),
            Gpus = parsed.GetValue(gpus),
            Cpus = parsed.GetValue(cpus),
            AtOnce = parsed.GetValue(atOnce),
            Extra = parsed.GetValue(extra) ?? [],
            MergeExtra = parsed.GetValue(mergeExtra) ?? [],
        };
}
