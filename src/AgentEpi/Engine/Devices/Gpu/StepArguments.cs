using System.Runtime.CompilerServices;
using AgentEpi.Engine.Steps;
using ILGPU;

namespace AgentEpi.Engine.Devices.Gpu;

/// <summary>
/// What a window leaves for the next. There are two sets: a window reads and fills one while it clears the other, so
/// the host never has to step in between launches.
/// </summary>
internal enum WindowCounter
{
    Due,

    /// <summary>Cursors left waiting at the end of the window.</summary>
    Waiting,

    /// <summary>Records logged before the window.</summary>
    Logged,

    /// <summary>The lowest key that was open and not due.</summary>
    LowestKey,

    /// <summary>The most cursors that have had to wait, which may be more than there was room for.</summary>
    MostWaiting,

    /// <summary>The same two for events.</summary>
    Pending,
    MostPending,

    /// <summary>Agents who have orders to obey.</summary>
    Ordered,
    Count,
}

/// <summary>The lists that pass between kernels.</summary>
internal struct Worklists
{
    /// <summary>
    /// Where the count of all the batch's <see cref="CaseEvent"/>s lies, after both sets of counters.
    /// </summary>
    public const int EventCounter = 2 * (int)WindowCounter.Count;

    public ArrayView<Claim> Due;
    public ArrayView<ContactCursor> WaitingBefore,
        Waiting;
    public ArrayView<PendingEvent> PendingBefore,
        Pending;
    public ArrayView<int> Counters;

    /// <summary>Contacts made, by group.</summary>
    public ArrayView<long> Contacts;

    /// <summary>Where this window's set of counters starts.</summary>
    public int FirstCounter;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref int Now(WindowCounter counter) => ref Counters[FirstCounter + (int)counter];

    /// <summary>The set that the window before filled, and that the next one will.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref int Before(WindowCounter counter) =>
        ref Counters[(int)WindowCounter.Count - FirstCounter + (int)counter];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int NextPlace(WindowCounter counter) => Atomic.Add(ref Now(counter), 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int NextEventPlace() => Atomic.Add(ref Counters[EventCounter], 1);
}

/// <summary>
/// The argument of the kernels that call the step. OpenCL promises only 1,024 bytes for a kernel's arguments, and this
/// takes most of them.
/// </summary>
internal struct StepArguments
{
    public CompiledModel Model;
    public Batch Batch;
    public StepViews Views;
    public Worklists Lists;
    public int Window;
}

/// <summary>
/// The argument of the kernel that finds who is due. It is kept small, since that kernel runs most often.
/// </summary>
internal struct CompactArguments
{
    public ArrayView<int> Keys,
        LowestKeys,
        DueMasks,
        Counters;
    public ArrayView<Claim> Due;
    public int Blocks,
        BlocksPerThread,
        LastKey,
        KeyAfterTakeUp;
}

/// <summary>The claims of one arrival that fall in a window, for each of some slots.</summary>
internal struct ArrivalSlice
{
    public Arrival Arrival;
    public long First;
    public int Count,
        FirstSlot,
        Slots;
}
