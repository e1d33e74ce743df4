using System.Runtime.CompilerServices;
using AgentEpi.Engine.Compilation;
using AgentEpi.Engine.Steps;

namespace AgentEpi.Engine.Devices;

/// <summary>Walks through a scenario's claims from outside, window by window.</summary>
internal sealed class ArrivalSchedule
{
    public const int NoWindow = int.MaxValue;

    private readonly CompiledModel model;
    private readonly Arrival[] arrivals;
    private readonly long[] issued;
    private readonly List<(Arrival Arrival, long First, long End)> slices = [];

    public ArrivalSchedule(CompiledScenario compiled)
    {
        (model, arrivals) = (compiled.Model, compiled.Arrivals);
        issued = new long[arrivals.Length];
    }

    /// <summary>The first window that may still hold any.</summary>
    public int NextWindow { get; private set; }

    /// <summary>Which of each arrival's claims fall in the window. The list is reused.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public List<(Arrival Arrival, long First, long End)> Take(int window)
    {
        slices.Clear();
        if (window >= NextWindow)
        {
            Advance(model.EndOf(window));
        }

        return slices;
    }

    private void Advance(int lastTick)
    {
        NextWindow = NoWindow;
        for (int index = 0; index < arrivals.Length; index++)
        {
            var arrival = arrivals[index];
            long room = ((Clock.InstantOf(lastTick) - arrival.FirstInstant + 1) << Arrival.SpacingBits) - 1;
            long end =
                room < 0 ? 0
                : arrival.Spacing == 0 ? arrival.Count
                : Math.Min(arrival.Count, (room / arrival.Spacing) + 1);
            if (end > issued[index])
            {
                slices.Add((arrival, issued[index], end));
                issued[index] = end;
            }

            if (end < arrival.Count)
            {
                NextWindow = Math.Min(NextWindow, model.WindowOf(arrival.TickOf(end)));
            }
        }
    }
}
