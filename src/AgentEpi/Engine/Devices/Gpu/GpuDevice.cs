using System.Runtime.ExceptionServices;
using AgentEpi.Engine.Compilation;
using AgentEpi.Engine.Steps;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.OpenCL;

namespace AgentEpi.Engine.Devices.Gpu;

/// <summary>
/// A device that ILGPU drives. It is opened on first use, and kept with its kernels until the process ends.
/// </summary>
internal sealed class GpuDevice(string id, Context context, ILGPU.Runtime.Device hardware) : Device
{
    /// <summary>In a mixed batch each slot has tables of its own, on the host and on the device.</summary>
    private const int MixedTableEntries = 1 << 24;

    private readonly Lock gate = new();
    private readonly Dictionary<Type, KernelSet> kernels = [];
    private readonly Dictionary<Type, ExceptionDispatchInfo?> failures = [];

    public override string Id => id;

    public override string Description => IsEmulator ? "ILGPU's emulator, for tests" : hardware.Name.Trim();

    /// <summary>False for the emulator, and for an OpenCL driver that runs on the processor.</summary>
    public bool IsRealGpu => IsGpu(hardware);

    /// <summary>These two can be set, so that a test can make PoCL stand in for other hardware.</summary>
    public bool HasWideAtomics { get; init; } = hardware is not CLDevice device || device.Capabilities.Int64_Atomics;

    public bool HasGpuGrid { get; init; } = IsGpu(hardware);

    public DeviceFacts Facts => GpuIdentity.FactsOf(this, hardware);

    /// <summary>Settable, so that a test can have a cache of its own.</summary>
    public string? CacheFolder { get; init; } = DeviceSettings.CacheFolder;

    /// <summary>
    /// The most that a thread steps in one launch. At some tens of microseconds each, a launch stays far below the two
    /// seconds after which a display's watchdog ends it.
    /// </summary>
    public int ItemsPerThread { get; init; } = IsGpu(hardware) ? 2_048 : int.MaxValue;

    public Accelerator Accelerator => field ??= hardware.CreateAccelerator(context);

    /// <summary>Enough groups to fill a GPU. A processor does best with one long thread for each core.</summary>
    public KernelConfig Grid =>
        HasGpuGrid
            ? new(
                8 * hardware.NumMultiprocessors,
                1 << int.Log2(Math.Min(Kernels.LargestGroup, hardware.MaxNumThreadsPerGroup))
            )
        : IsEmulator ? new(2, 2)
        : new(hardware.NumMultiprocessors, 1);

    private DeviceCache Cache =>
        field ??= new(CacheFolder, $"{id} {GpuIdentity.VersionOf(hardware)} {Grid.GridDim} {Grid.GroupDim}");

    private bool IsEmulator => hardware is CPUDevice;

    /// <summary>A GPU needs millions of cells before a window outlasts its launches.</summary>
    private long CellsPerBatch => IsRealGpu ? 1 << 26 : 1 << 21;

    public override void Prepare(CompiledScenario compiled)
    {
        if (compiled.Model.Has(Features.Carrying) && !HasWideAtomics)
        {
            throw new RunFailedException($"{this} has no 64-bit atomics, which --tree, tracing and the viewer need.");
        }

        if (GpuBuffers.BytesFor(compiled, slots: 1) is var bytes && bytes > MemoryBytes)
        {
            throw new RunFailedException(
                FormattableString.Invariant(
                    $"{this} lacks memory: one replicate needs {bytes / 1e9:0.###} GB, and it has {MemoryBytes / 1e9:0.###} GB."
                )
            );
        }

        RequireChecked(compiled, isMixed: false);

        // A driver may refuse one large buffer though the total would fit, and `auto` has to learn that now.
        Open(compiled, replicates: 1)[0].Dispose();
    }

    /// <summary>Takes the driver through all that a run asks of it, on a small outbreak.</summary>
    public void Try(bool isPlain, bool isMixed)
    {
        var compiled = DeviceCheck.Outbreaks(isPlain, withCarrying: HasWideAtomics)[0];
        Prepare(compiled);
        using var runner = isMixed ? OpenMixed(compiled, slots: 1) : Open(compiled, replicates: 1)[0];
        runner.Run(new(compiled, firstReplicate: 0, slots: 1), reachedDay: _ => { }, CancellationToken.None);
    }

    public override IReadOnlyList<IBatchRunner> Open(CompiledScenario compiled, int replicates) =>
        [Use(() => OpenUpTo(compiled, SlotsFor(compiled, replicates), isMixed: false))];

    public override IBatchRunner OpenMixed(CompiledScenario compiled, int slots)
    {
        RequireChecked(compiled, isMixed: true);
        return Use(() => OpenUpTo(compiled, SlotsFor(compiled, slots), isMixed: true));
    }

    public override (Device[] Parts, int Slots) DivideForMixed(CompiledScenario compiled, int replicates) =>
        ([this], SlotsFor(compiled, Math.Clamp(MixedTableEntries / compiled.Tables.Length, 1, replicates)));

    private int SlotsFor(CompiledScenario compiled, int replicates)
    {
        // Where contacts wait, the lists may grow to eight times their first size.
        long budget = MemoryBytes / (compiled.Model.LooksAhead ? 4 : 16);
        int slots = compiled.SlotsFor(CellsPerBatch, replicates);
        while (slots > 1 && GpuBuffers.BytesFor(compiled, slots) > budget)
        {
            slots /= 2;
        }

        return slots;
    }

    /// <summary>Works on the device, one caller at a time, and names it in whatever its driver throws.</summary>
    public T Use<T>(Func<T> work)
    {
        lock (gate)
        {
            try
            {
                return work();
            }
            catch (Exception failure)
                when (failure
                        is AcceleratorException
                            or NotSupportedException
                            or InternalCompilerException
                            or TypeLoadException
                            or TypeInitializationException
                )
            {
                throw new RunFailedException($"{this} failed: {CauseOf(failure)}", failure);
            }
        }
    }

    private static string CauseOf(Exception failure) =>
        (failure is CLException driver ? driver.Error.ToString() : failure.GetBaseException().Message)
        + (failure.Data[KernelSet.BuildLog] is string log ? $"\n{log}" : "");

    private static bool IsGpu(ILGPU.Runtime.Device hardware) =>
        hardware is CLDevice device
            ? device.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_GPU)
            : hardware is not CPUDevice;

    private void RequireChecked(CompiledScenario compiled, bool isMixed) =>
        Use(() =>
        {
            // A failure is kept too, or every point of a sweep would compile the kernels and fail again. The check
            // itself opens runners, so it counts as passed while it lasts.
            var specialisation = SpecialisationOf(compiled, isMixed);
            if (!IsEmulator && failures.TryAdd(specialisation, null))
            {
                try
                {
                    // Only a pass goes to disk: a failure may be that of a card that was busy or too hot.
                    string check = $"check {specialisation}";
                    if (Cache.Read(check) is null)
                    {
                        DeviceCheck.Require(this, compiled.IsPlain, withCarrying: HasWideAtomics, isMixed);
                        Cache.Write(check, "passed");
                    }
                }
                catch (Exception failure)
                {
                    failures[specialisation] = ExceptionDispatchInfo.Capture(failure);
                }
            }

            failures.GetValueOrDefault(specialisation)?.Throw();
            return true;
        });

    /// <summary>Other programs may hold much of the memory, and only the driver knows how much.</summary>
    private GpuRunner OpenUpTo(CompiledScenario compiled, int slots, bool isMixed)
    {
        var loaded = KernelsFor(SpecialisationOf(compiled, isMixed));
        var buffers = new GpuBuffers(Accelerator);
        try
        {
            buffers.Allocate(compiled, new(0, slots, compiled.Model.Agents), Grid.GridDim.X);
            return new(this, compiled, loaded, buffers, slots, isMixed);
        }
        catch (AcceleratorException failure)
        {
            buffers.Dispose();
            return slots > 1
                ? OpenUpTo(compiled, slots / 2, isMixed)
                : throw new RunFailedException($"{this} lacks memory for this scenario: {CauseOf(failure)}", failure);
        }
    }

    private Type SpecialisationOf(CompiledScenario compiled, bool isMixed)
    {
        var alike =
            compiled.IsPlain ? typeof(PlainSeir)
            : HasWideAtomics ? typeof(AllFeatures)
            : typeof(WithoutCarrying);
        return isMixed ? typeof(Mixed<>).MakeGenericType(alike) : alike;
    }

    private KernelSet KernelsFor(Type specialisation) =>
        kernels.TryGetValue(specialisation, out var loaded)
            ? loaded
            : kernels[specialisation] = new(Accelerator, specialisation, Cache);
}
