using AgentEpi.Engine;
using AgentEpi.Engine.Steps;
using AgentEpi.Populations;
using AgentEpi.Scenarios;
using AgentEpi.Viewer.Layouts;

namespace AgentEpi.Viewer.Playback;

/// <summary>One simulated replicate, ready to be played forwards and backwards.</summary>
internal sealed class PlayableOutbreak
{
    private readonly double infectiousDays;

    public PlayableOutbreak(
        Scenario scenario,
        Replicate replicate,
        PopulationMap map,
        double r0,
        CancellationToken cancellation
    )
    {
        (Scenario, Population, Layout, R0) = (scenario, map.Population, map.Layout, r0);
        (Tree, Curves, infectiousDays) = (replicate.Tree, replicate.Curves, scenario.Disease.MeanInfectiousDays);
        Spreaders = Superspreaders.Find(Tree, scenario.People.Size, Superspreaders.ThresholdFor(r0), cancellation);
        Log = new(scenario, Tree, Spreaders, Layout, cancellation);
        Cells = Layout.NewCells();
        Log.Toggle(0, Cells);
    }

    public Scenario Scenario { get; }

    public Population Population { get; }

    public AgentLayout Layout { get; }

    public double R0 { get; }

    public CaseRecord[] Tree { get; }

    public Curves Curves { get; }

    public Superspreader[] Spreaders { get; }

    public ChangeLog Log { get; }

    /// <summary>Everyone's look at <see cref="Step"/>.</summary>
    public byte[] Cells { get; }

    public int Step { get; private set; }

    public int Tick => Step * PlaybackSteps.Ticks;

    public double Day => PlaybackSteps.InDays(Step);

    public int Count(CellLook look) => Log.Count(look, Step);

    /// <summary>
    /// Goes towards a step, and stops short after so many changes, so that a long jump never holds up a frame.
    /// </summary>
    public void Seek(int step, int mostChanges = int.MaxValue)
    {
        step = Math.Clamp(step, 0, Log.LastStep);
        while (Step != step && mostChanges > 0)
        {
            mostChanges -= Log.Toggle(Step < step ? ++Step : Step--, Cells);
        }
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

    /// <summary>
    /// What the agents are doing: transmissions for each day spent infectious, times the days that a case spends so.
    /// It looks back half a day, or up to one infectious period where cases are few. Null with too little to go on.
    /// </summary>
    public double? RtAt(int step)
    {
        const double EnoughCases = 400,
            FewestCases = 2;
        int from = step,
            earliest = Math.Max(
                0,
                step - Math.Clamp(PlaybackSteps.OfDay(infectiousDays), PlaybackSteps.PerDay, 14 * PlaybackSteps.PerDay)
            );
        double periods = 0;
        for (; from > earliest && (periods < EnoughCases || step - from < PlaybackSteps.PerDay / 2); from--)
        {
            double infectious = (Log.Count(CellLook.Infectious, from) + Log.Count(CellLook.Infectious, from - 1)) / 2.0;
            periods += infectious / PlaybackSteps.PerDay / infectiousDays;
        }

        return periods < FewestCases ? null : (Log.Transmissions(step) - Log.Transmissions(from)) / periods;
    }

    /// <summary>The agent nearest to a cell, within a reach, whose look passes a test.</summary>
    public int? Nearest(int column, int row, int reach, Func<CellLook, bool> isWanted)
    {
        (int Cell, int Distance)? best = null;
        for (int y = Math.Max(0, row - reach); y <= Math.Min(Layout.Height - 1, row + reach); y++)
        {
            for (int x = Math.Max(0, column - reach); x <= Math.Min(Layout.Width - 1, column + reach); x++)
            {
                int cell = (y * Layout.Width) + x,
                    distance = ((x - column) * (x - column)) + ((y - row) * (y - row));
                if (!(best?.Distance <= distance) && isWanted(MapCell.LookOf(Cells[cell])))
                {
                    best = (cell, distance);
                }
            }
        }

        return best is { } found ? Layout.AgentIn(found.Cell) : null;
    }
}
