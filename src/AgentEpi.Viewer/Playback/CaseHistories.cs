using System.Collections;
using System.Runtime.CompilerServices;
using AgentEpi.Engine;
using AgentEpi.Engine.Steps;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Viewer.Playback;

/// <summary>A replicate's tree, and the stages and doses that the engine keeps beside it for some scenarios.</summary>
internal sealed class CaseHistories(Scenario scenario, Replicate replicate, int windowsPerDay)
{
    public CaseRecord[] Tree { get; } = replicate.Tree;

    public CaseEvent[] Events { get; } = replicate.Histories;

    public Course Course { get; } = scenario.Disease.Course;

    /// <summary>Whether the events are sure to hold every stage.</summary>
    public bool HasStages { get; } = scenario.Disease.Course.IsWrittenOut || scenario.Output.HasLineList;

    /// <summary>An infection's stages, its ending and any detection. Empty if none are kept.</summary>
    public ReadOnlySpan<CaseEvent> EventsOf(in CaseRecord record) =>
        EventsOf(record, FirstEventFrom(record.Tick, record.Agent));

    /// <summary>The same, where the place of the first is known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<CaseEvent> EventsOf(in CaseRecord record, int first)
    {
        int end = first;
        while (
            end < Events.Length
            && (Events[end].StartTick, Events[end].Agent) == (record.Tick, record.Agent)
            && Events[end].Kind != CaseEventKind.ProtectionEnds
        )
        {
            end++;
        }

        return Events.AsSpan(first..end);
    }

    public int FirstEventFrom(int startTick, int agent = 0)
    {
        int low = 0,
            high = Events.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            bool isBefore = (Events[middle].StartTick, Events[middle].Agent).CompareTo((startTick, agent)) < 0;
            (low, high) = isBefore ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The number of records up to and including a tick.</summary>
    public int RecordsUpTo(int tick)
    {
        int low = 0,
            high = Tree.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = Tree[middle].Tick <= tick ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>For each of some records, given in order, the ticks at which that case infected someone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<int>[] OffspringTicks(int[] records, int agents)
    {
        var ticks = Array.ConvertAll(records, _ => new List<int>());
        var (isWatched, watched) = (new BitArray(agents), new Dictionary<int, List<int>>());

        // A contact can wait for the next window, which is a day at the most.
        int end = records.Length == 0 ? 0 : RecordsUpTo(records.Max(index => Tree[index].EndTick) + Clock.TicksPerDay);
        for (int index = 0, next = 0; index < end; index++)
        {
            ref readonly var record = ref Tree[index];
            if (record.Infector is int infector && isWatched[infector])
            {
                watched[infector].Add(record.Tick);
            }

            if (isWatched[record.Agent] = next < records.Length && records[next] == index)
            {
                watched[record.Agent] = ticks[next++];
            }
        }

        return ticks;
    }

    /// <summary>Each unbroken stretch in which a case is infectious.</summary>
    public List<TickSpan> InfectiousSpans(in CaseRecord record)
    {
        var events = EventsOf(record);
        List<TickSpan> spans = events.IsEmpty ? [new(record.InfectiousTick, record.EndTick)] : [];
        for (int index = 0; index < events.Length && events[index].Stage is int stage; index++)
        {
            if (!Course.Stages[stage].IsInfectious)
            {
                continue;
            }

            if (spans is [.., var last] && last.Until == events[index].Tick)
            {
                spans[^1] = new(last.From, events[index + 1].Tick);
            }
            else
            {
                spans.Add(new(events[index].Tick, events[index + 1].Tick));
            }
        }

        return spans;
    }

    /// <summary>
    /// Whether a record undoes a protection that starts no earlier. The engine starts a window's protections before it
    /// knows that window's infections, and logs none for someone who is known not to be susceptible.
    /// </summary>
    public bool Voids(int recordTick, in CaseEvent protection)
    {
        int ticks = Clock.TicksPerDay / windowsPerDay;
        return (recordTick + ticks - 1) / ticks == (protection.StartTick + ticks - 1) / ticks;
    }
}
