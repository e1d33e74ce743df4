using AgentEpi.Engine.Compilation;
using AgentEpi.Engine.Devices;
using AgentEpi.Engine.Rates;
using AgentEpi.Engine.Steps;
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

    private readonly CompiledScenario compiled;
    private readonly IReadOnlyList<Device> devices;
    private readonly bool recordsTree;
    private long events;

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
        Seconds = PopulationSeconds = WorkClock.Seconds - start;
        compiled = new(scenario, Population, recordsTree = options.RecordsTree);
        foreach (
            string? warning in Population
                .Notes.Concat(VaccinationPlan.Warnings(scenario, Population.Demography))
                .Append(compiled.WindowWarning())
                .Append(RateSearch.Warning(scenario))
        )
        {
            if (warning is not null)
            {
                options.Warn?.Invoke(warning);
            }
        }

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
    public double Seconds { get; private set; }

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
        if (!compiled.Scenario.People.IsRedrawn)
        {
            RunOn(compiled, devices, first, count, deliver, progress, cancellation);
            return;
        }

        for (int done = 0; done < count; done++)
        {
            cancellation.ThrowIfCancellationRequested();
            RunOn(
                CompiledFor(first + done),
                [devices[0]],
                first + done,
                count: 1,
                deliver,
                share => progress?.Invoke((done + share) / count),
                cancellation
            );
        }
    }

    /// <summary>Runs the first replicates and keeps them all.</summary>
    public List<Replicate> Run(int count)
    {
        var replicates = new List<Replicate>(count);
        Run(0, count, replicates.Add);
        return replicates;
    }

    private CompiledScenario CompiledFor(int replicate)
    {
        if (Population.SeedOf(compiled.Scenario, replicate) == Population.Seed)
        {
            return compiled;
        }

        double start = WorkClock.Seconds;
        var population = Population.Build(compiled.Scenario, replicate);
        Seconds += WorkClock.Seconds - start;
        return new(compiled.Scenario, population, recordsTree);
    }

    private void RunOn(
        CompiledScenario drawn,
        IReadOnlyList<Device> chosen,
        int first,
        int count,
        Action<Replicate> deliver,
        Action<double>? progress,
        CancellationToken cancellation
    )
    {
        var runners = new List<IBatchRunner>();
        try
        {
            for (int device = 0; device < chosen.Count && count > 0; device++)
            {
                runners.AddRange(chosen[device].Open(drawn, (count + chosen.Count - 1) / chosen.Count));
            }

            long daysDone = 0,
                days = (long)count * compiled.Model.LastDay;
            Run(
                drawn,
                runners,
                new(first, count, 2 * runners.Sum(runner => runner.Slots)),
                deliver,
                Advance,
                cancellation
            );
            void Advance(long replicateDays) =>
                progress?.Invoke(Interlocked.Add(ref daysDone, replicateDays) / (double)days);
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
            runners.ForEach(runner => runner.Dispose());
        }
    }

    private void Run(
        CompiledScenario drawn,
        List<IBatchRunner> runners,
        BatchQueue queue,
        Action<Replicate> deliver,
        Action<long> advance,
        CancellationToken cancellation
    )
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        double[] busySeconds = new double[runners.Count];
        var threads = runners
            .Select(
                (runner, index) =>
                    new Thread(() => busySeconds[index] = Work(drawn, runner, queue, advance, stop.Token))
                    {
                        IsBackground = true,
                    }
            )
            .ToList();
        threads.ForEach(thread => thread.Start());
        try
        {
            while (queue.Read() is { } replicates)
            {
                Array.ForEach(replicates, deliver);
            }
        }
        finally
        {
            stop.Cancel();
            queue.Stop(new OperationCanceledException());
            threads.ForEach(thread => thread.Join());
            Seconds += busySeconds.DefaultIfEmpty().Max();
        }

        BytesPerAgent =
            (Population.Bytes + runners.Sum(runner => runner.Bytes))
            / ((double)compiled.Model.Agents * Math.Max(1, runners.Sum(runner => runner.Slots)));
    }

    private double Work(
        CompiledScenario drawn,
        IBatchRunner runner,
        BatchQueue queue,
        Action<long> advance,
        CancellationToken cancellation
    )
    {
        double busySeconds = 0;
        try
        {
            while (queue.Take(runner.Slots) is (int first, > 0 and int count))
            {
                double start = WorkClock.Seconds;
                int lastDay = 0;
                void Reach(int day)
                {
                    advance((long)(day - lastDay) * count);
                    lastDay = day;
                }

                var batch = new Batch(first, count, compiled.Model.Agents);
                var reader = new BatchReader(drawn, batch, runner.Run(batch, Reach, cancellation));
                var replicates = reader.Read();
                busySeconds += WorkClock.Seconds - start;
                Interlocked.Add(ref events, reader.Events);
                Reach(compiled.Model.LastDay);
                queue.Finish(replicates);
            }
        }
        catch (Exception failure)
        {
            queue.Stop(failure);
        }

        return busySeconds;
    }
}
