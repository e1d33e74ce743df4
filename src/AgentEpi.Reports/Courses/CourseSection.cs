using AgentEpi.Ensembles;
using AgentEpi.Reports.Outbreaks;
using AgentEpi.Reports.Pages;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;
using static AgentEpi.Reports.Wording;

namespace AgentEpi.Reports.Courses;

/// <summary>The course of an infection as a graph, and how many passed through each written stage.</summary>
internal static class CourseSection
{
    private const string Heading = "Course of infection";

    public static void AddTo(HtmlPage page, ScenarioCurves plotted)
    {
        var scenario = plotted.Scenario;
        page.Section(Heading).Graph(StageGraph.Of(scenario), Explanation(scenario));
        if (!scenario.Disease.Course.IsWrittenOut)
        {
            return;
        }

        string Mean(Series column) => Number(plotted.Agents!.Outcomes[Outcome.OfStage(column)].Mean);
        page.Table(
            ["Stage", "Duration", "Infectiousness", "Peak, mean", "Entries after day 0, mean"],
            scenario
                .Disease.Course.WrittenStages()
                .Select(stage =>
                    new[]
                    {
                        stage.Name,
                        Described(stage.Duration),
                        InfectiousnessOf(stage, scenario),
                        Mean(stage.CountedIn[0]),
                        Mean(stage.EntriesCountedIn!.Value),
                    }
                )
        );
        var figures = plotted.Stages.Select(stage => CurveFigures.Of(plotted, stage)).ToList();
        page.Sheet(new("", "", figures.Chunk(PanelsPerRow(figures.Count))), "The marks are those of the curves above.");
    }

    /// <summary>The graph of each course that differs from the others, under the names of those that have it.</summary>
    public static void AddTo(HtmlPage page, IReadOnlyList<Scenario> scenarios)
    {
        page.Section(Heading);
        var courses = scenarios.GroupBy(scenario => StageGraphFigure.ToSvg(StageGraph.Of(scenario))).ToList();
        foreach (var alike in courses)
        {
            string names = courses.Count == 1 ? "" : $"{string.Join("; ", alike.Select(scenario => scenario.Name))}. ";
            page.Graph(StageGraph.Of(alike.First()), names + (alike == courses[^1] ? Explanation(alike.First()) : ""));
        }
    }

    public static int PanelsPerRow(int panels) => panels is 2 or 4 ? 2 : 3;

    private static string Explanation(Scenario scenario) =>
        "Durations are means, and a share is of those who leave the stage. Yellow stages count as exposed, red ones as "
        + "infectious and green ones as recovered."
        + (scenario.People.Ages.Count > 1 ? " A range of shares is over the age bands." : "")
        + (scenario.Disease.Course.DiffersByLayer ? " A range of infectiousness is over the layers." : "")
        + (scenario.People.Lifespan is null ? "" : " A life can also end, of other causes, in any stage.");

    private static string InfectiousnessOf(Stage stage, Scenario scenario) =>
        stage.Infectiousness is not { } levels ? None
        : levels.Distinct().Count() == 1 ? Number(levels[0])
        : string.Join(", ", scenario.Layers.Zip(levels, (layer, level) => $"{layer.Name} {Number(level)}"));
}
