using AgentEpi.Engine.Compilation;
using AgentEpi.Engine.Steps;

namespace AgentEpi.Engine;

/// <summary>
/// A replicate's past, from which a scenario that differs only from some day on can go on, with the bits that it would
/// have from day 0. The tree is all the state there is, so any run that records one can be resumed, from any day, and
/// nothing else has to be kept. Cases before that day are booked again but make no contacts unless they are still
/// infectious, and their records are taken over as they are.
/// </summary>
/// <remarks>
/// Give it as <see cref="SimulationOptions.ResumeFrom"/> to a run of that one replicate that records its tree. A GPU,
/// and a scenario with tracing, whose past holds more than the tree says, start from day 0 all the same.
/// </remarks>
/// <param name="Earlier">With its tree, from a scenario with the same people, disease and seed.</param>
/// <param name="DiffersFromDay">The first instant at which the two scenarios can differ.</param>
internal sealed record SavedState(Replicate Earlier, double DiffersFromDay)
{
    /// <summary>
    /// The windows that end before the scenarios differ, and that both reach. Null where it cannot serve.
    /// </summary>
    public KnownPast? PastOf(CompiledScenario compiled, int firstReplicate, int count)
    {
        var model = compiled.Model;
        int lastTick = Math.Min(
            Clock.TickAtDay(DiffersFromDay) - 1,
            Math.Min(Earlier.Curves.Days, model.LastDay) << Clock.TickBits
        );
        if (
            (firstReplicate, count) != (Earlier.Index, 1)
            || lastTick < 0
            || Earlier.Tree.Length == 0
            || !model.Has(Features.Tree)
            || model.Has(Features.Tracing)
        )
        {
            return null;
        }

        int lastWindow = lastTick >> model.WindowBits;
        return new(Earlier.Tree.AsMemory(0, KnownPast.CountUpTo(Earlier.Tree, model.EndOf(lastWindow))), lastWindow);
    }
}

/// <summary>All who were taken up, in order, up to the end of a window.</summary>
internal sealed record KnownPast(ReadOnlyMemory<CaseRecord> Records, int LastWindow)
{
    public static int CountUpTo(ReadOnlySpan<CaseRecord> records, int tick)
    {
        int low = 0;
        for (int high = records.Length; low < high;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = records[middle].Tick <= tick ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
