using System.Collections.Concurrent;
using AgentEpi.Engine.Compilation;
using AgentEpi.Engine.Devices;
using AgentEpi.Engine.Rates;
using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Engine;

/// <summary>
/// A scenario made ready on its devices. A replicate is the same whichever others are run, and wherever.
/// </summary>
internal sealed class Simulation
{
    /// <summary>Goes up whenever a change makes any scenario and seed give other bits.</summary>
    public const int EngineVersion = 1;

    /// <summary>Draws of the parameters could give one each.</summary>
    private const int MostWarnings = 20;

    private readonly CompiledScenario compiled;
    private readonly IReadOnlyList<Device> devices;
    private readonly SimulationOptions options;
    private readonly ConcurrentDictionary<string, bool> warned = new();
    private Tuple<Scenario, Population>? lastBuilt;
    private long events;
    private double seconds;

    /// <summary>
    /// Builds the population and checks the devices. Bad input or a missing device throws here, before any work.
    /// </summary>
    public Simulation(Scenario scenario, SimulationOptions options)
        : this(scenario, options, new DeviceChoice(options.Device, options.Threads, options.Warn).For) { }

    internal Simulation(
        Scenario scenario,
        SimulationOptions options,
        Func<CompiledScenario, IReadOnlyList<Device>> choose
    )
    {
        HostMemory.Require(scenario, options.Population is null ? Population.BytesToBuild(scenario) : 0);
        double start = WorkClock.Seconds;
        Population = options.Population ?? Population.Build(scenario);
        seconds = PopulationSeconds = WorkClock.Seconds - start;
        this.options = options;
        compiled = Compile(scenario, Population);
        devices = choose(compiled);
    }

    /// <summary>Where each replicate has its own, that of replicate 0 or the one that the options gave.</summary>
    public Population Population { get; }

    public ContactRates Transmission => compiled.Transmission;

    public int WindowsPerDay => compiled.WindowsPerDay;

    /// <summary>As <c>--device</c> would name them, such as <c>cpu</c> or <c>cuda:0,cuda:1</c>.</summary>
    public string DeviceId => string.Join(',', devices.Select(device => device.Id));

    /// <summary>For people, such as <c>cpu (2 threads, AVX2)</c>.</summary>
    public string DeviceDescription => string.Join(", ", devices);

    /// <summary>
    /// Building the population and all runs so far, without compilation or waiting for the results' reader.
    /// </summary>
    public double Seconds => seconds;

    public double PopulationSeconds { get; }

    /// <summary>Infectious contacts and changes of state, in all runs so far.</summary>
    public long Events => events;

    /// <summary>The memory that the last run held for each agent that it was simulating at once.</summary>
    public double BytesPerAgent { get; private set; }

    /// <summary>Runs replicates side by side, and hands them over in order on the calling thread.</summary>
    /// <param name="first">The first replicate's index.</param>
    /// <param name="count">How many to run.</param>
    /// <param name="deliver">Takes each replicate, and may keep it.</param>
    /// <param name="progress">Hears the share done, often and from any thread.</param>
    /// <param name="cancellation">Stops within a window, with an <see cref="OperationCanceledException"/>.</param>
    public void Run(
        int first,
        int count,
        Action<Replicate> deliver,
        Action<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var scenario = compiled.Scenario;
        if (scenario.IsUncertain || scenario.People.IsRedrawn)
        {
            RunEach(
                count,
                job => new(scenario.ForReplicate(first + job), first + job),
                deliver,
                progress,
                cancellation
            );
            return;
        }

        long daysDone = 0;
        var runners = new List<IBatchRunner>();
        Replicate[] RunBatch(IBatchRunner runner, int offset, int slots, CancellationToken stop)
        {
            int lastDay = 0;
            void Reach(int day)
            {
                long done = Interlocked.Add(ref daysDone, (long)(day - lastDay) * slots);
                progress?.Invoke(done / ((double)count * scenario.Days));
                lastDay = day;
            }

            var plan = new BatchPlan(compiled, first + offset, slots)
            {
                Past = options.ResumeFrom?.PastOf(compiled, first, count),
            };
            var reader = new BatchReader(plan, runner.Run(plan, Reach, stop));
            var replicates = reader.Read();
            Interlocked.Add(ref events, reader.Events);
            Reach(scenario.Days);
            return replicates;
        }

        WhileHolding(runners, () =>
        {
            for (int device = 0; device < devices.Count && count > 0; device++)
            {
                runners.AddRange(devices[device].Open(compiled, (count + devices.Count - 1) / devices.Count));
            }

            var workers = runners.ConvertAll(runner => new BatchWorker(runner.Slots, (offset, slots, stop) =>
                RunBatch(runner, offset, slots, stop)
            ));
            BatchWorkers.Run(workers, count, deliver, ref seconds, cancellation);
            NoteMemory(runners.Sum(runner => runner.Bytes), workers);
        });
    }

    /// <summary>
    /// The same for replicates that each have a scenario of their own, which is usually this one with other numbers.
    /// They share batches, and the population where their keys allow. Each has the bits that it would have alone.
    /// </summary>
    /// <param name="count">How many to run.</param>
    /// <param name="jobOf">Gives each, by its place from 0. It is called from any thread.</param>
    /// <param name="deliver">Takes each replicate, in the order of those places.</param>
    /// <param name="progress">Hears the share done, from any thread.</param>
    /// <param name="cancellation">Stops within a window, with an <see cref="OperationCanceledException"/>.</param>
    public void RunEach(
        int count,
        Func<int, ReplicateJob> jobOf,
        Action<Replicate> deliver,
        Action<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var lanes = new List<MixedBatches>();
        for (int device = 0; device < devices.Count && count > 0; device++)
        {
            var (parts, slots) = devices[device].DivideForMixed(compiled, (count + devices.Count - 1) / devices.Count);
            lanes.AddRange(parts.Select(part => new MixedBatches(part, slots, Compile)));
        }

        int done = 0;
        Replicate[] RunJobs(MixedBatches lane, int first, int jobs, CancellationToken stop)
        {
            var (replicates, counted) = lane.Run([.. Enumerable.Range(first, jobs).Select(jobOf)], stop);
            Interlocked.Add(ref events, counted);
            progress?.Invoke(Interlocked.Add(ref done, jobs) / (double)count);
            return replicates;
        }

        WhileHolding(lanes, () =>
        {
            var workers = lanes.ConvertAll(lane => new BatchWorker(lane.Slots, (first, jobs, stop) =>
                RunJobs(lane, first, jobs, stop)
            ));
            BatchWorkers.Run(workers, count, deliver, ref seconds, cancellation);
            NoteMemory(lanes.Sum(lane => lane.Bytes), workers);
        });
    }

    /// <summary>Runs the first replicates and keeps them all.</summary>
    public List<Replicate> Run(int count)
    {
        var replicates = new List<Replicate>(count);
        Run(0, count, replicates.Add);
        return replicates;
    }

    private static void WhileHolding<T>(List<T> memory, Action work)
        where T : IDisposable
    {
        try
        {
            work();
        }
        catch (OutOfMemoryException failure)
        {
            throw new RunFailedException(
                "The machine ran out of memory. Use fewer agents or threads, or no tree.",
                failure
            );
        }
        finally
        {
            memory.ForEach(part => part.Dispose());
        }
    }

    private void NoteMemory(long bytes, List<BatchWorker> workers) =>
        BytesPerAgent =
            (Population.Bytes + bytes)
            / ((double)compiled.Model.Agents * Math.Max(1, workers.Sum(worker => worker.Slots)));

    private CompiledScenario Compile(ReplicateJob job)
    {
        var (scenario, replicate) = job;
        bool Fits(Scenario builtFor, Population built) =>
            Population.SeedOf(scenario, replicate) == built.Seed && PopulationKeys.AreSame(builtFor, scenario);

        if (Fits(compiled.Scenario, Population))
        {
            return Compile(scenario, Population);
        }

        if (lastBuilt is not var (builtFor, population) || !Fits(builtFor, population))
        {
            HostMemory.Require(scenario, Population.BytesToBuild(scenario));
            lastBuilt = new(scenario, population = Population.Build(scenario, replicate));
        }

        return Compile(scenario, population);
    }

    private CompiledScenario Compile(Scenario scenario, Population population)
    {
        var made = new CompiledScenario(scenario, population, options.RecordsTree, options.Policy);
        if (options.Warn is null || warned.Count >= MostWarnings)
        {
            return made;
        }

        IEnumerable<string?> warnings =
        [
            .. population.Notes,
            .. VaccinationPlan.Warnings(scenario, population.Demography),
            made.WindowWarning(),
            RateSearch.Warning(scenario),
        ];
        foreach (string warning in warnings.OfType<string>().Where(warning => warned.TryAdd(warning, true)))
        {
            options.Warn(warning);
        }

        return made;
    }
}
