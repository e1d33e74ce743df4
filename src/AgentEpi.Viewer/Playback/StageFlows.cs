using System.Runtime.CompilerServices;
using AgentEpi.Engine.Steps;
using AgentEpi.Scenarios;

namespace AgentEpi.Viewer.Playback;

/// <summary>
/// How many took each way through the course on each day. A way leads from a stage's position, or from one of the
/// endings of <see cref="CaseEventKind"/>, to another.
/// </summary>
internal sealed class StageFlows
{
    public const int Susceptible = (int)CaseEventKind.Susceptible,
        Recovered = (int)CaseEventKind.Recovered;

    private const int First = (int)CaseEventKind.Replaced;

    private readonly int days,
        places;
    private readonly int[]?[] byWay;

    /// <summary>The histories must hold the stages, unless those <see cref="FollowFromTree"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StageFlows(CaseHistories cases, int days)
    {
        (this.days, places) = (days, cases.Course.Stages.Count - First);
        byWay = new int[places * places][];
        foreach (ref readonly var record in cases.Tree.AsSpan())
        {
            if (record.IsInfection)
            {
                Add(Susceptible, 0, record.Tick);
            }

            if (record.IsInfection && !cases.HasStages)
            {
                Add(0, 1, record.InfectiousTick);
                Add(1, Recovered, record.EndTick);
            }
        }

        var events = cases.Events;
        for (int index = 0; cases.HasStages && index < events.Length; index++)
        {
            if (events[index].Stage is int stage)
            {
                Add(stage, (int)events[index + 1].Kind, events[index + 1].Tick);
            }
        }
    }

    /// <summary>Whether the tree alone tells every stage.</summary>
    public static bool FollowFromTree(Scenario scenario) =>
        scenario.Disease.Course.IsPlainSeir && scenario.People.Lifespan is null;

    /// <summary>In the day that ends there, as in the tables, whose day 0 holds no initial case as new.</summary>
    public int On(int day, int from, int to) => day == 0 ? 0 : byWay[WayOf(from, to)]?[day] ?? 0;

    private int WayOf(int from, int to) => ((from - First) * places) + to - First;

    private void Add(int from, int to, int tick)
    {
        if (Clock.DayOf(tick) <= days)
        {
            (byWay[WayOf(from, to)] ??= new int[days + 1])[Clock.DayOf(tick)]++;
        }
    }
}
