using AgentEpi.Reports.Courses;
using AgentEpi.Scenarios;

namespace AgentEpi.Cli.Tests.Reports;

public sealed class StageGraphTests
{
    private const string Start = "days = 9\npopulation.size = 99\ninitial.infectious = 1\ndisease.r0 = 2\n";

    [Fact]
    public void Ebola_is_drawn_with_its_means_shares_and_onset()
    {
        var graph = StageGraph.Of(Scenario.Load("ebola"));

        Assert.Superset(
            new HashSet<string> { "incubating", "7 days", "onset of symptoms", "16.2%", "81%", "dead", "recovered" },
            Markup.Parse(StageGraphFigure.ToSvg(graph)).Captions().ToHashSet()
        );
        Assert.Equal("3.8%", ShareOf(graph, "ill", "recovered"));
    }

    [Fact]
    public void The_shorthand_shows_shares_of_those_who_leave_each_stage()
    {
        var graph = StageGraph.Of(
            Scenario.Parse(
                Start
                    + "disease.infectious = 3\ndisease.death_rate = 0.111111\n"
                    + "severity = { hospital = 0.2, icu = 0.05, hospital_stay = 5, icu_stay = 9 }"
            )
        );

        // Death at a rate of 1/9 comes before recovery at 1/3 in a quarter of cases.
        Assert.Equal("25%", ShareOf(graph, "infectious", "dead"));
        Assert.Equal("15%", ShareOf(graph, "infectious", "before hospital"));
        Assert.Equal("25%", ShareOf(graph, "before hospital", "ward before ICU"));
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(9, 3)]
    [InlineData(32, 1)]
    [InlineData(32, 5)]
    public void No_box_covers_another_or_an_arrow(int count, int reach)
    {
        var random = new Random(count + reach);
        string Stage(int index) =>
            $"[[stage]]\nname = 's{index}'\nduration = 2\ninfectiousness = {(index + 1) % 2}\nnext = {{ "
            + string.Concat(
                Enumerable
                    .Range(index + 1, reach)
                    .Where(to => to < count && (to == index + reach || index == 0 || random.Next(3) == 0))
                    .Select(to => $"s{to} = 0.1, ")
            )
            + "recovered = 'rest' }\n";
        var graph = StageGraph.Of(Scenario.Parse(Start + string.Concat(Enumerable.Range(0, count).Select(Stage))));

        var layout = StageGraphLayout.Of(graph, 920, (text, size) => 0.6f * size * text.Length);

        Assert.Equal(count + 1, layout.Boxes.Count);
        Assert.All(layout.Boxes, box => Assert.Single(layout.Boxes, box.IntersectsWith));
        Assert.All(layout.Arrows.SelectMany(arrow => arrow.Points), point =>
            Assert.DoesNotContain(layout.Boxes, box =>
                System.Drawing.RectangleF.Inflate(box, -1, -1).Contains(point.X, point.Y)
            )
        );
    }

    private static string ShareOf(StageGraph graph, string from, string to) =>
        graph.Arrows.Single(arrow => graph.Boxes[arrow.From].Name == from && graph.Boxes[arrow.To].Name == to).Share;
}
