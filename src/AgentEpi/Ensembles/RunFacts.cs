using AgentEpi.Engine;
using AgentEpi.Scenarios;

namespace AgentEpi.Ensembles;

/// <summary>Where replicates ran and how fast. After a resume it covers the last stretch only.</summary>
internal sealed record RunFacts
{
    public static string ProgramVersion => typeof(RunFacts).Assembly.GetName().Version!.ToString(3);

    /// <summary>As <c>--device</c> would name it.</summary>
    public string Device { get; init; } = "";

    /// <summary>For people, such as <c>cpu (2 threads, AVX2)</c>.</summary>
    public string DeviceDescription { get; init; } = "";

    /// <summary>Building the population and simulating, without start-up, compilation or output.</summary>
    public double SimulationSeconds { get; init; }

    public long Replicates { get; init; }

    public double AgentDays { get; init; }

    public long Events { get; init; }

    public double BytesPerAgent { get; init; }

    public int WindowsPerDay { get; init; }

    public double AgentDaysPerSecond => SimulationSeconds > 0 ? AgentDays / SimulationSeconds : 0;

    public double EventsPerSecond => SimulationSeconds > 0 ? Events / SimulationSeconds : 0;

    public static RunFacts Of(Simulation simulation, Scenario scenario, int replicates) =>
        new()
        {
            Device = simulation.DeviceId,
            DeviceDescription = simulation.DeviceDescription,
            SimulationSeconds = simulation.Seconds,
            Replicates = replicates,
            AgentDays = (double)scenario.PopulationSize * scenario.Days * replicates,
            Events = simulation.Events,
            BytesPerAgent = simulation.BytesPerAgent,
            WindowsPerDay = simulation.WindowsPerDay,
        };

    /// <summary>Those of two scenarios, or two shards, together.</summary>
    public RunFacts Plus(RunFacts other) =>
        new()
        {
            Device = Join(Device, other.Device),
            DeviceDescription = Join(DeviceDescription, other.DeviceDescription),
            SimulationSeconds = SimulationSeconds + other.SimulationSeconds,
            Replicates = Replicates + other.Replicates,
            AgentDays = AgentDays + other.AgentDays,
            Events = Events + other.Events,
            BytesPerAgent = Math.Max(BytesPerAgent, other.BytesPerAgent),
            WindowsPerDay = Math.Max(WindowsPerDay, other.WindowsPerDay),
        };

    private static string Join(string known, string next) =>
        known == "" ? next
        : known.Contains(next, StringComparison.Ordinal) ? known
        : $"{known}; {next}";
}
