using System.Runtime.InteropServices;

namespace AgentEpi.Viewer.Playback;

/// <summary>Gives back what large runs leave behind, or a lecture's worth of actions would pile it up.</summary>
internal static class MemoryRelease
{
    /// <summary>
    /// Once glibc has seen large buffers freed, it keeps them in a heap for each thread, and every run has new threads.
    /// A fixed threshold makes it hand them straight back. Other systems have no such call, and this does nothing.
    /// </summary>
    public static unsafe void ReturnBuffersWhenFreed()
    {
        const int MapThreshold = -3,
            LargeBytes = 1 << 20;
        if (NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "mallopt", out nint setOption))
        {
            _ = ((delegate* unmanaged<int, int, int>)setOption)(MapThreshold, LargeBytes);
        }
    }

    /// <summary>The logs are gigabytes in a few arrays, which the collector would leave for later.</summary>
    public static void CollectLogs() => GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: false);
}
