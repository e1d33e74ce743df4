using AgentEpi.Engine;
using AgentEpi.Scenarios;

namespace AgentEpi.Ensembles;

/// <summary>How to run an ensemble. None of this changes the results.</summary>
public sealed record EnsembleOptions
{
    /// <summary>
    /// <c>auto</c>, <c>cpu</c>, <c>cuda[:i]</c>, <c>opencl[:i]</c>, <c>emulator</c>, or several GPUs with commas.
    /// </summary>
    public string Device { get; init; } = "auto";

    /// <summary>Threads of the CPU device; all cores where null.</summary>
    public int? Threads
    {
        get;
        init => field = value is null or >= 1 ? value : throw new BadInputException("Threads must be 1 or more.");
    }

    /// <summary>Hears the share done, from 0 to 1, often and from any thread.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>Hears of a GPU passed over, a twin too large to solve, and the like.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>
    /// Takes each replicate's index and curves, in order and on the calling thread, and may keep them.
    /// </summary>
    public Action<int, Curves>? OnReplicate { get; init; }

    internal SimulationOptions ForEngine =>
        new()
        {
            Device = Device,
            Threads = Threads,
            Warn = Warn,
        };
}
