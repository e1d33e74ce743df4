using System.Runtime.CompilerServices;
using AgentEpi.Engine.Steps;
using ILGPU;

namespace AgentEpi.Engine.Devices.Gpu;

/// <summary>
/// The counts of the whole grid. There are two sets: a window reads and fills one while it clears the other, so the
/// host never has to step in between launches.
/// </summary>
internal enum WindowCounter
{
    Due,

    /// <summary>Records logged before the window.</summary>
    Logged,

    /// <summary>Agents who have orders to obey.</summary>
    Ordered,
    Count,
}

/// <summary>
/// The lengths of one group's parts of the lists. They may be more than there was room for.
/// </summary>
internal enum GroupCounter
{
    /// <summary>Cursors and events left waiting in this window.</summary>
    Waiting,
    Pending,

    /// <summary>The <see cref="CaseEvent"/>s of the whole run.</summary>
    Events,

    WaitingBefore,
    PendingBefore,
    MostWaiting,
    MostPending,

    /// <summary>Not a list: the contacts made, as the low 31 bits and the rest.</summary>
    ContactsLow,
    ContactsHigh,
    Count,
}

/// <summary>
/// The lists that pass between kernels. Those that the step appends to are cut into an equal part for each group, so
/// that groups never fight over a list's end.
/// </summary>
internal struct Worklists
{
    public ArrayView<Claim> Due;
    public ArrayView<ContactCursor> WaitingBefore,
        Waiting;
    public ArrayView<PendingEvent> PendingBefore,
        Pending;

    /// <summary>Both sets of the grid's counters, and then each group's.</summary>
    public ArrayView<int> Counters;

    /// <summary>Where this window's set of counters starts.</summary>
    public int FirstCounter;

    /// <summary>The items that one group's part has room for.</summary>
    public int WaitingRoom,
        PendingRoom,
        EventRoom;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref int Now(WindowCounter counter) => ref Counters[FirstCounter + (int)counter];

    /// <summary>The set that the window before filled, and that the next one will.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref int Before(WindowCounter counter) =>
        ref Counters[(int)WindowCounter.Count - FirstCounter + (int)counter];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref int Own(GroupCounter counter) => ref Counters[PlaceOf(Grid.IdxX, counter)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int PlaceOf(int group, GroupCounter counter) =>
        (2 * (int)WindowCounter.Count) + (group * (int)GroupCounter.Count) + (int)counter;
}

// Each struct below ends in a long, so that it has no padding at its end: OpenCL drivers differ on whether an
// argument's size includes that.

/// <summary>
/// The argument of the kernels that call the step. OpenCL promises only 1,024 bytes for a kernel's arguments.
/// </summary>
internal struct StepArguments
{
    public CompiledModel Model;
    public Batch Batch;
    public StepViews Views;
    public Worklists Lists;
    public int Window;

    /// <summary>
    /// How far the groups are turned before they share out work. A short list keeps only the first ones busy, and
    /// their parts of the lists must not be the only ones to fill.
    /// </summary>
    public int Turn;

    /// <summary>Which of each group's items this launch takes. The last slice of a window ends it.</summary>
    public int SliceStart,
        SliceLength;
    public long SlicesLeft;
}

/// <summary>
/// The argument of the kernel that lists the cells of a row of the calendar. It is kept small, since that kernel runs
/// most often.
/// </summary>
internal struct CompactArguments
{
    public ArrayView<int> Keys,
        Counter;
    public ArrayView<Claim> Due;
    public ClaimCalendar Calendar;
    public int Row,
        WindowBits,
        LastKey,
        KeyAfterTakeUp;
    public long IndexWordsPerGroup;
}

/// <summary>The claims of one arrival that fall in a window, for each of some slots.</summary>
internal struct ArrivalSlice
{
    public Arrival Arrival;
    public int Count,
        FirstSlot,
        Slots;
    public long First;
}
