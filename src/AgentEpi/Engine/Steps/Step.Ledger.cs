using System.Runtime.CompilerServices;

namespace AgentEpi.Engine.Steps;

// Counting. An event is booked on the day of its own tick. One past the end goes to a spare day that nobody reads.
internal partial struct Step<TMemory, TSpecialisation>
{
    [MethodImpl(Inline)]
    private TallyPlace LedgerOf(int cell)
    {
        var traits = TraitsOf(Batch.AgentOf(cell));
        TallyPlace ledger;
        (ledger.Slot, ledger.Age) = (Batch.SlotOf(cell), traits.Age);
        ledger.TalliesPerDay = Model.TallyIndex(day: 1, Batch.Slots, slot: 0, row: 0);
        ledger.AgeRow = Model.TallyIndex(day: 0, Batch.Slots, ledger.Slot, traits.Age);
        ledger.RegionRow =
            IsPlain || Model.Regions == 1
                ? 0
                : Model.TallyIndex(0, Batch.Slots, ledger.Slot, Model.Ages + traits.Region);
        return ledger;
    }

    [MethodImpl(Inline)]
    private void Book(in TallyPlace ledger, Tally tally, int tick, int change)
    {
        int day = Math.Min(Clock.DayOf(tick), Model.LastDay + 1);
        int index = (day * ledger.TalliesPerDay) + (int)tally;
        Memory.AddToTally(index + ledger.AgeRow, change);
        if (!IsPlain && ledger.RegionRow != 0)
        {
            Memory.AddToTally(index + ledger.RegionRow, change);
        }
    }

    [MethodImpl(Inline)]
    private void Watch(in TallyPlace ledger, Gauge gauge, int tick, int change)
    {
        if (Has(Features.Switches) && tick <= Model.LastTick)
        {
            Memory.AddToGauge(
                CompiledModel.GaugeIndex(Model.WindowOf(tick), Batch.Slots, ledger.Slot) + (int)gauge,
                change
            );
        }
    }

    [MethodImpl(Apart)]
    private void Occupy(in TallyPlace ledger, Tally tally, Gauge gauge, int fromTick, int untilTick)
    {
        Book(ledger, tally, fromTick, 1);
        Book(ledger, tally, untilTick, -1);
        Watch(ledger, gauge, fromTick, 1);
        Watch(ledger, gauge, untilTick, -1);
    }
}

/// <summary>Where one agent's events are counted.</summary>
internal struct TallyPlace
{
    public int Slot,
        Age,
        TalliesPerDay;

    /// <summary>Where its rows start on day 0. The region's is 0 where there is only one.</summary>
    public int AgeRow,
        RegionRow;
}
