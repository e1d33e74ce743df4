using AgentEpi.Engine;

namespace AgentEpi.Fitting.Problems;

/// <summary>Runs a fit's scenarios on the agents. Outbreaks differ by replicate; the seed is never changed.</summary>
internal static class AgentRuns
{
    /// <summary>Runs outbreaks in shared batches, whatever their values, and keeps a part of each.</summary>
    /// <param name="workers">The device and its threads.</param>
    /// <param name="count">How many, at least one.</param>
    /// <param name="jobOf">Gives each by its place, on any thread.</param>
    /// <param name="keep">Takes each with its place, in order.</param>
    public static List<T> Simulate<T>(
        this FitThreads workers,
        int count,
        Func<int, ReplicateJob> jobOf,
        Func<Replicate, int, T> keep
    )
    {
        var kept = new List<T>(count);
        void Take(Replicate outbreak)
        {
            workers.CountSolution();
            kept.Add(keep(outbreak, kept.Count));
        }

        new Simulation(jobOf(0).Scenario, new() { Device = workers.Device, Threads = workers.Threads }).RunEach(
            count,
            jobOf,
            Take,
            cancellation: workers.Cancellation
        );
        return kept;
    }
}
