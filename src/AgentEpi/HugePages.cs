using System.Runtime.InteropServices;

namespace AgentEpi;

/// <summary>
/// Asks Linux to back large arrays with 2 MB pages. Agents are visited at random, and with 4 KB pages nearly every
/// visit would miss the address cache. Where the request is refused, or on other systems, only speed is lost.
/// </summary>
internal static unsafe partial class HugePages
{
    private const int PageBytes = 2 << 20,
        AdviceHugePage = 14;

    /// <summary>Call it before the memory is first written.</summary>
    public static void Request(void* start, long bytes)
    {
        long first = ((long)start + PageBytes - 1) & -PageBytes,
            length = ((long)start + bytes - first) & -PageBytes;
        if (length > 0 && OperatingSystem.IsLinux())
        {
            _ = Advise((nint)first, (nuint)length, AdviceHugePage);
        }
    }

    /// <summary>An array of zeros.</summary>
    public static int[] NewArray(int length)
    {
        int[] array = GC.AllocateUninitializedArray<int>(length);
        fixed (int* start = array)
        {
            Request(start, (long)length * sizeof(int));
        }

        Array.Clear(array);
        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nuint length, int advice);
}
