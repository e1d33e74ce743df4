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
    Count,
}

/// <summary>The lists that pass between kernels.</summary>
internal struct Worklists
{
    public ArrayView<Claim> Due;

    /// <summary>For each block, which of its cells are due.</summary>
    public ArrayView<int> DueMasks;

    public ArrayView<ContactCursor> WaitingBefore,
        Waiting;
    public ArrayView<int> CountersBefore,
        Counters;

    /// <summary>Contacts made, by group.</summary>
    public ArrayView<long> Contacts;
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

/// <summary>The claims of one arrival that fall in a window, for every slot.</summary>
internal struct ArrivalSlice
{
    public Arrival Arrival;
    public long First;
    public int Count;
}
