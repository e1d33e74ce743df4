using System.Runtime.CompilerServices;
using AgentEpi.Populations;

namespace AgentEpi.Engine.Steps;

// Counting. An event is booked on the day of its own tick. One past the end goes to a spare day that nobody reads.
internal partial struct Step<TMemory, TSpecialisation>
{
    [MethodImpl(Inline)]
    private void Book(Ledger ledger, Tally tally, int tick, int change)
    {
        int day = Math.Min(Clock.DayOf(tick), Model.LastDay + 1);
        Memory.AddToTally(Model.TallyIndex(day, Batch.Slots, ledger.Slot, ledger.Traits.Age) + (int)tally, change);
        if (!IsPlain && Model.Regions > 1)
        {
            int row = Model.Ages + ledger.Traits.Region;
            Memory.AddToTally(Model.TallyIndex(day, Batch.Slots, ledger.Slot, row) + (int)tally, change);
        }
    }

    [MethodImpl(Inline)]
    private void Watch(Ledger ledger, Gauge gauge, int tick, int change)
    {
        if (Has(Features.Switches) && tick <= Model.LastTick)
        {
            Memory.AddToGauge(Model.GaugeIndex(Model.WindowOf(tick), Batch.Slots, ledger.Slot) + (int)gauge, change);
        }
    }

    [MethodImpl(Inline)]
    private void Occupy(Ledger ledger, Tally tally, Gauge gauge, int fromTick, int untilTick)
    {
        Book(ledger, tally, fromTick, 1);
        Book(ledger, tally, untilTick, -1);
        Watch(ledger, gauge, fromTick, 1);
        Watch(ledger, gauge, untilTick, -1);
    }
}

/// <summary>Where one agent's events are counted.</summary>
internal readonly struct Ledger(int slot, Traits traits)
{
    public int Slot { get; } = slot;

    public Traits Traits { get; } = traits;
}
