using AgentEpi.Engine.Steps;

namespace AgentEpi.Engine.Devices.Cpu;

/// <summary>Claims on their way, with their details beside them where the scenario has any.</summary>
internal sealed unsafe class ClaimBuffer : IDisposable
{
    public NativeBuffer<Claim> Claims { get; } = new(256);

    public NativeBuffer<ClaimDetails> Details { get; } = new(0);

    public long Bytes => Claims.Bytes + Details.Bytes;

    public void Clear() => Claims.Count = Details.Count = 0;

    /// <summary>Drops, from a place on, the claims up to a tick. They must all have details.</summary>
    public void KeepThoseAfter(int tick, int first)
    {
        int count = first;
        for (int index = first; index < Claims.Count; index++)
        {
            (Claims.Items[count], Details.Items[count]) = (Claims.Items[index], Details.Items[index]);
            count += Claims.Items[index].Tick > tick ? 1 : 0;
        }

        Claims.Count = Details.Count = count;
    }

    public void Dispose()
    {
        Claims.Dispose();
        Details.Dispose();
    }
}
