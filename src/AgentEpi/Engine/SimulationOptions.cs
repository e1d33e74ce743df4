using AgentEpi.Populations;

namespace AgentEpi.Engine;

/// <summary>How to run a scenario. Nothing but a policy changes the results.</summary>
internal sealed record SimulationOptions
{
    /// <summary>
    /// As <c>--device</c> takes it: auto, cpu, cuda[:i], opencl[:i], emulator, or several with commas.
    /// </summary>
    public string Device { get; init; } = "auto";

    /// <summary>Threads of the native device; all cores where null.</summary>
    public int? Threads { get; init; }

    public bool RecordsTree { get; init; }

    /// <summary>
    /// Spares simulating the days before a change again. An earlier run needs to have kept only its tree.
    /// </summary>
    public SavedState? ResumeFrom { get; init; }

    /// <summary>Called from the threads that simulate, and again for a replicate that has to be run again.</summary>
    public ContactPolicy? Policy { get; init; }

    /// <summary>One built before from the same people, layers and seed, to save building it again.</summary>
    public Population? Population { get; init; }

    /// <summary>
    /// Hears, on any thread, of a GPU that failed, repeated pairs in a network, and the like. Not of the
    /// scenario's own warnings.
    /// </summary>
    public Action<string>? Warn { get; init; }
}
