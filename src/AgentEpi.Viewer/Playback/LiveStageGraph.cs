using AgentEpi.Reports.Courses;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;
using AgentEpi.Viewer.Layouts;

namespace AgentEpi.Viewer.Playback;

/// <summary>The reports' graph of the stages, after the susceptible, with the numbers of one outbreak.</summary>
internal sealed class LiveStageGraph
{
    private readonly PlayableOutbreak outbreak;
    private readonly StageFlows flows;

    /// <summary>By box, its stages or its ending, as <see cref="StageFlows"/> numbers them.</summary>
    private readonly List<int[]> places;

    public LiveStageGraph(PlayableOutbreak outbreak)
    {
        var (scenario, stages) = (outbreak.Scenario, outbreak.Cases.Course.Stages);
        (this.outbreak, flows) = (outbreak, new(outbreak.Cases, scenario.Days));
        var course = StageGraph.Of(scenario);
        int[] PlacesOf(StageBox box) =>
            box.Stage is { } stage
                ?
                [
                    .. Enumerable
                        .Range(0, stages.Count)
                        .Where(index =>
                            (stages[index].Name, stages[index].DurationDraw) == (stage.Name, stage.DurationDraw)
                        ),
                ]
                : [(int)Enum.Parse<Ending>(box.Name, ignoreCase: true)];

        // The graph leaves out a first stage that takes no time, so the way in is the way out of that.
        places =
        [
            [PlacesOf(course.Boxes[0]).Contains(0) ? StageFlows.Susceptible : 0],
            .. course.Boxes.Select(PlacesOf),
        ];
        List<StageBox> boxes =
        [
            new("susceptible", Series.Susceptible, []),
            .. course.Boxes.Select(box =>
                box is { Stage: null, State: Series.Susceptible } ? box with { Name = "susceptible again" } : box
            ),
        ];
        if (outbreak.Curves.Has(Series.Vaccinated))
        {
            boxes.Add(new("vaccinated", Series.Vaccinated, []));
            places.Add([]);
        }

        Graph = new(
            boxes,
            [
                new(0, 1, ""),
                .. course.Arrows.Select(arrow => arrow with { From = arrow.From + 1, To = arrow.To + 1 }),
                .. boxes[^1].State == Series.Vaccinated
                    ? [new StageArrow(0, boxes.Count - 1, "")]
                    : Array.Empty<StageArrow>(),
            ]
        );
    }

    public StageGraph Graph { get; }

    /// <summary>The last whole day, which the flows are of.</summary>
    public int Day => (int)outbreak.Day;

    /// <summary>Those in a box now. Null for the end of a way back, whose people the first box counts.</summary>
    public int? CountIn(int box)
    {
        var stages = outbreak.Cases.Course.Stages;
        int In(int stage) =>
            outbreak.Cases.HasStages
                ? outbreak.Log.CountIn(stage, outbreak.Step)
                : outbreak.Count(MapCell.LookOf(stages[stage].Compartment));
        return Graph.Boxes[box] switch
        {
            { Stage: not null } => places[box].Sum(In),
            { State: Series.Susceptible } => box == 0 ? outbreak.Count(CellLook.Susceptible) : null,
            { State: Series.Recovered } => outbreak.Count(CellLook.Recovered)
                - Enumerable
                    .Range(0, stages.Count)
                    .Where(stage => stages[stage].Compartment == Series.Recovered)
                    .Sum(In),
            { State: var state } => outbreak.Count(MapCell.LookOf(state)),
        };
    }

    /// <summary>Those who took an arrow in the last whole day. For the vaccinated, their net gain.</summary>
    public int FlowAlong(StageArrow arrow) =>
        Graph.Boxes[arrow.To].State == Series.Vaccinated
            ? (int)(outbreak.Curves[Series.Vaccinated][Day] - outbreak.Curves[Series.Vaccinated][Math.Max(0, Day - 1)])
            : places[arrow.From].Sum(from => places[arrow.To].Sum(to => flows.On(Day, from, to)));

    /// <summary>Those who became susceptible in the last whole day, by birth or by losing their immunity.</summary>
    public int Replenished()
    {
        var susceptible = outbreak.Curves[Series.Susceptible];
        int gain = (int)(susceptible[Day] - susceptible[Math.Max(0, Day - 1)]);
        return gain + Graph.Arrows.Where(arrow => arrow.From == 0).Sum(FlowAlong);
    }
}
