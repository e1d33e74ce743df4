using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AgentEpi.Engine.Steps;

namespace AgentEpi.Engine.Devices;

/// <summary>Some of one arrival's claims, for each of some slots.</summary>
internal readonly record struct DueArrival(Arrival Arrival, long First, long End, int FirstSlot, int Slots)
{
    public bool IsOfDoses => Arrival.Kind == ClaimKind.Dose;
}

/// <summary>Walks through a batch's claims from outside, window by window.</summary>
internal sealed class ArrivalSchedule
{
    public const int NoWindow = int.MaxValue;

    private readonly CompiledModel model;

    // Each with the claims that have been issued so far.
    private readonly List<DueArrival> arrivals = [];
    private readonly List<DueArrival> due = [];

    public ArrivalSchedule(BatchPlan plan)
    {
        var parts = plan.Parts;
        model = parts[0].Compiled.Model;

        // Scenarios that differ in other things share their arrivals, and so their launches on a GPU.
        ReadOnlySpan<byte> BytesOf(int part) => MemoryMarshal.AsBytes<Arrival>(parts[part].Compiled.Arrivals);
        for (int first = 0, next = 1; first < parts.Count; first = next++)
        {
            while (next < parts.Count && BytesOf(next).SequenceEqual(BytesOf(first)))
            {
                next++;
            }

            foreach (var arrival in parts[first].Compiled.Arrivals)
            {
                arrivals.Add(
                    new(arrival, 0, 0, parts[first].FirstSlot, parts[next - 1].EndSlot - parts[first].FirstSlot)
                );
            }
        }
    }

    /// <summary>The first window that may still hold any.</summary>
    public int NextWindow { get; private set; }

    /// <summary>Which of each arrival's claims fall in the window. The list is reused.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public List<DueArrival> Take(int window)
    {
        due.Clear();
        if (window >= NextWindow)
        {
            Advance(model.EndOf(window));
        }

        return due;
    }

    private void Advance(int lastTick)
    {
        NextWindow = NoWindow;
        foreach (ref var issued in CollectionsMarshal.AsSpan(arrivals))
        {
            var arrival = issued.Arrival;
            long room = ((Clock.InstantOf(lastTick) - arrival.FirstInstant + 1) << Arrival.SpacingBits) - 1;
            long end =
                room < 0 ? 0
                : arrival.Spacing == 0 ? arrival.Count
                : Math.Min(arrival.Count, (room / arrival.Spacing) + 1);
            if (end > issued.End)
            {
                due.Add(issued = issued with { First = issued.End, End = end });
            }

            if (end < arrival.Count)
            {
                NextWindow = Math.Min(NextWindow, model.WindowOf(arrival.TickOf(end)));
            }
        }
    }
}
