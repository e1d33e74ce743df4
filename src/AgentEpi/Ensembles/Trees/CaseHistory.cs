using AgentEpi.Engine;
using AgentEpi.Engine.Steps;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Ensembles.Trees;

/// <summary>One infection of a tree, with its events where those were kept.</summary>
internal readonly struct CaseHistory(Scenario scenario, Replicate replicate, int index, Range events)
{
    /// <summary>Its place in the tree.</summary>
    public int Index => index;

    public ref readonly CaseRecord Record => ref replicate.Tree[index];

    /// <summary>Its stages in order, its ending, and then any detection.</summary>
    public ReadOnlySpan<CaseEvent> Events => replicate.Histories.AsSpan(events);

    /// <summary>In the shorthand, only the end of a life can come first.</summary>
    public bool IsEverInfectious =>
        Course.IsWrittenOut
            ? !double.IsNaN(DayOfFirst(stage => stage.IsInfectious))
            : scenario.People.Lifespan is null || Record.InfectiousTick < Record.EndTick;

    /// <summary>
    /// The onset of symptoms, and not a number without any. The shorthand's cases have theirs on becoming infectious,
    /// with symptoms or not.
    /// </summary>
    public double OnsetDay =>
        Course.IsWrittenOut ? DayOfFirst(stage => stage.IsOnset)
        : IsEverInfectious ? Record.InfectiousDay
        : double.NaN;

    /// <summary>How many values <see cref="InfectiousSpell"/> takes.</summary>
    public int Spells => Course.IsWrittenOut ? Events.Length - 1 : 1;

    private Course Course => scenario.Disease.Course;

    /// <summary>The infections of a replicate, in the order of its tree.</summary>
    public static IEnumerable<CaseHistory> AllIn(Replicate replicate, Scenario scenario)
    {
        var (tree, events) = (replicate.Tree, replicate.Histories);
        int Order(int change, int record) =>
            (events[change].StartTick, events[change].Agent).CompareTo((tree[record].Tick, tree[record].Agent));

        for (int index = 0, end = 0; index < tree.Length; index++)
        {
            if (tree[index].IsInfection)
            {
                // Events that belong to no infection are those of doses.
                int first = end;
                for (; end < events.Length && Order(end, index) is <= 0 and int order; end++)
                {
                    first = order < 0 ? end + 1 : first;
                }

                yield return new(scenario, replicate, index, first..end);
            }
        }
    }

    /// <summary>
    /// A stay in one stage, or null where that is not infectious. The shorthand's one period counts as stage 0.
    /// </summary>
    public (int Stage, int FromTick, int ToTick)? InfectiousSpell(int spell) =>
        !Course.IsWrittenOut ? (0, Record.InfectiousTick, Record.EndTick)
        : Events[spell].Stage is int stage && Course.Stages[stage].IsInfectious
            ? (stage, Events[spell].Tick, Events[spell + 1].Tick)
        : null;

    private double DayOfFirst(Func<Stage, bool> isWanted)
    {
        foreach (var change in Events)
        {
            if (change.Stage is int stage && isWanted(Course.Stages[stage]))
            {
                return change.Day;
            }
        }

        return double.NaN;
    }
}
