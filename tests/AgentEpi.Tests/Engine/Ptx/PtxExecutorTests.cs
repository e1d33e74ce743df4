using AgentEpi.Engine.Devices.Gpu;
using ILGPU;

namespace AgentEpi.Tests.Engine.Ptx;

public sealed class PtxExecutorTests
{
    private const int Groups = 2,
        Threads = 64;

    [Fact]
    public void It_counts_the_sectors_and_atomics_that_a_kernel_is_known_to_have()
    {
        var (words, counts) = Run(nameof(StoreAndCount));

        Assert.Equal([Groups * Threads, .. new int[7], .. Enumerable.Range(0, Threads)], words);
        Assert.Equal(Groups * Threads, counts.MostAtomicsOnAnAddress);
        Assert.Equal(Groups * Threads / PtxWarp.Lanes * (1 + 4), counts.Sectors);
        Assert.Equal(1, counts.BusyLanes);
    }

    [Fact]
    public void One_lane_in_a_long_loop_leaves_the_other_31_idle() =>
        Assert.InRange(Run(nameof(LoopAlone)).Counts.BusyLanes, 1 / 32.0, 1 / 31.0);

    [Theory]
    [InlineData(nameof(Overrun), "out of bounds")]
    [InlineData(nameof(Race), "races")]
    [InlineData(nameof(ReadUnwritten), "nothing has written")]
    [InlineData(nameof(MissBarrier), "same barrier")]
    public void It_stops_a_faulty_kernel(string kernel, string fault) =>
        Assert.Contains(fault, Assert.Throws<InvalidOperationException>(() => Run(kernel)).Message);

    internal static void StoreAndCount(ArrayView<int> words)
    {
        Atomic.Add(ref words[0], 1);
        words[8 + Group.IdxX] = Group.IdxX;
    }

    internal static void LoopAlone(ArrayView<int> words)
    {
        for (int lap = 0; Group.IdxX == 0 & lap < 10_000; lap++)
        {
            words[0] = lap;
        }
    }

    internal static void Overrun(ArrayView<int> words) => words[9 + Group.IdxX] = 1;

    internal static void Race(ArrayView<int> words)
    {
        var shared = SharedMemory.Allocate<int>(Threads);
        shared[Group.IdxX] = 1;
        Group.Barrier();
        shared[Group.IdxX ^ 32] = shared[Group.IdxX];
        words[0] = shared[0];
    }

    internal static void ReadUnwritten(ArrayView<int> words) =>
        words[0] = SharedMemory.Allocate<int>(Threads)[Group.IdxX];

    internal static void MissBarrier(ArrayView<int> words)
    {
        if (Group.IdxX < PtxWarp.Lanes)
        {
            Group.Barrier();
            words[0] = 1;
        }
    }

    private static (int[] Words, KernelCounts Counts) Run(string kernel)
    {
        using var context = GpuCatalog.NewContext(_ => { });
        using var accelerator = new PtxAccelerator(context, new());
        return (
            SmallKernel.Run(accelerator, typeof(PtxExecutorTests), kernel, (Groups, Threads), 8 + Threads),
            accelerator.CountsOf(kernel)
        );
    }
}
