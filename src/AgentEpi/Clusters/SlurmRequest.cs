using System.Globalization;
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
        init => field = Checked("--sbatch", value);
    } = [];

    /// <summary>Options of sbatch for the merge alone. They replace what it would take from the tasks.</summary>
    public IReadOnlyList<string> MergeExtra
    {
        get;
        init => field = Checked("--merge-sbatch", value);
    } = [];

    public List<string> ForTasks =>
        [
            .. Options(("cpus-per-task", Cpus), ("gres", Gpus is null ? null : $"gpu:{Gpus}")),
            .. Options(("partition", Partition), ("account", Account), ("time", Time), ("mem", Memory)),
            .. Extra,
        ];

    /// <summary>The clusters that the tasks may go to, with commas between them. Null is the one at hand.</summary>
    public string? Clusters =>
        ForTasks.FindLast(option => NameOf(option) is "clusters" or "cluster")?.Split('=', 2).ElementAtOrDefault(1);

    public static string NameOf(string option) => option.Split('=')[0][2..];

    /// <summary>What an array's script asks for, which is all that release 1 kept of a request.</summary>
    public static SlurmRequest InScript(string tasks)
    {
        var options = JobScripts.DirectivesOf(tasks).Where(IsOption).ToList();
        return new()
        {
            AtOnce =
                options.Find(option => NameOf(option) == "array")?.Split('%') is [_, var most]
                && int.TryParse(most, CultureInfo.InvariantCulture, out int atOnce)
                    ? atOnce
                    : null,
            Extra = options.FindAll(option =>
                NameOf(option) is not ("array" or "job-name" or "requeue" or "open-mode")
            ),
        };
    }

    /// <summary>Where an option is given twice, sbatch takes the later.</summary>
    public SlurmRequest With(SlurmRequest changes) =>
        new()
        {
            AtOnce = changes.AtOnce ?? AtOnce,
            Extra = [.. ForTasks, .. changes.ForTasks],
            MergeExtra = changes.MergeExtra.Count > 0 ? changes.MergeExtra : MergeExtra,
        };

    public string ArrayOf(IReadOnlyList<int> tasks) =>
        FormattableString.Invariant($"--array={Shard.Ranges(tasks)}{(AtOnce is null ? "" : "%")}{AtOnce}");

    /// <summary>An #SBATCH line has quoting rules of its own, so nothing that would need them is let in.</summary>
    private static bool IsBreaking(char letter) =>
        char.IsWhiteSpace(letter) || char.IsControl(letter) || letter is '"' or '\'' or '\\' or '#';

    private static bool IsOption(string text) => text is ['-', '-', ..] && !text.Any(IsBreaking);

    private static IReadOnlyList<string> Checked(string flag, IReadOnlyList<string> options) =>
        options.FirstOrDefault(option => !IsOption(option)) is { } bad
            ? throw new BadInputException(
                $"{flag}: give an option without spaces or quotes, as {flag}=--qos=long, not {NameMatching.Quote(bad)}."
            )
            : options;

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
