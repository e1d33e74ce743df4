using AgentEpi.Results;
using AgentEpi.Tables;

namespace AgentEpi.Clusters;

/// <summary>What to ask Slurm for. Whatever is null is left to the site's defaults.</summary>
internal sealed record SlurmRequest
{
    public string? Partition
    {
        get;
        init => field = Checked("--partition", value);
    }

    public string? Account
    {
        get;
        init => field = Checked("--account", value);
    }

    public string? Time
    {
        get;
        init => field = Checked("--time", value);
    }

    public string? Memory
    {
        get;
        init => field = Checked("--memory", value);
    }

    /// <summary>A number for each task, or a type and a number.</summary>
    public string? Gpus
    {
        get;
        init => field = Checked("--gpus", value);
    }

    public int? Cpus { get; init; }

    /// <summary>The most tasks that run at one time.</summary>
    public int? AtOnce { get; init; }

    /// <summary>Further options of sbatch, each as <c>--name</c> or <c>--name=value</c>.</summary>
    public IReadOnlyList<string> Extra
    {
        get;
        init =>
            field = value.FirstOrDefault(each => each is not ['-', '-', ..] || each.Any(IsBreaking)) is { } bad
                ? throw new BadInputException(
                    $"--sbatch: give an option without spaces or quotes, as --sbatch=--qos=long, not "
                        + $"{NameMatching.Quote(bad)}."
                )
                : value;
    } = [];

    /// <summary>The merge needs no GPU and one core.</summary>
    public List<string> ForMerge =>
        [.. Options(("partition", Partition), ("account", Account), ("time", Time), ("mem", Memory)), .. Extra];

    public List<string> ForTasks =>
        [.. Options(("cpus-per-task", Cpus), ("gres", Gpus is null ? null : $"gpu:{Gpus}")), .. ForMerge];

    public string ArrayOf(IReadOnlyList<int> tasks) =>
        FormattableString.Invariant($"--array={Shard.Ranges(tasks)}{(AtOnce is null ? "" : "%")}{AtOnce}");

    /// <summary>An #SBATCH line has quoting rules of its own, so nothing that would need them is let in.</summary>
    private static bool IsBreaking(char letter) =>
        char.IsWhiteSpace(letter) || char.IsControl(letter) || letter is '"' or '\'' or '\\' or '#';

    private static string? Checked(string flag, string? value) =>
        value is null || (value != "" && !value.Any(IsBreaking))
            ? value
            : throw new BadInputException(
                $"{flag}: {NameMatching.Quote(value)} cannot be passed to Slurm. Give it without spaces, quotes or #."
            );

    private static IEnumerable<string> Options(params (string Name, object? Value)[] options) =>
        options
            .Where(option => option.Value is not null)
            .Select(option => FormattableString.Invariant($"--{option.Name}={option.Value}"));
}
