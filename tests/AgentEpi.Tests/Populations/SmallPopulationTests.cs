using AgentEpi.Numerics;
using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Tests.Populations;

public sealed class SmallPopulationTests
{
    [Theory]
    [InlineData("random")]
    [InlineData("regular")]
    [InlineData("small_world")]
    [InlineData("scale_free")]
    public void A_dense_network_has_its_degree_up_to_the_complete_graph(string model)
    {
        foreach (var (size, degree) in new[] { (3, 2), (5, 2), (30, 4), (30, 14), (30, 20), (30, 28), (31, 30) })
        {
            var scenario = With(size, $"type = 'network', model = '{model}', degree = {degree}");

            Assert.Equal(size * degree, Degrees(scenario).Sum());
            Assert.Contains("dense", Assert.Single(scenario.Corrections));
        }
    }

    [Fact]
    public void A_dense_regular_network_gives_everyone_the_degree()
    {
        for (int degree = 2; degree < 30; degree++)
        {
            var scenario = With(30, $"type = 'network', model = 'regular', degree = {degree}");

            Assert.Equal(Enumerable.Repeat(degree, 30), Degrees(scenario));
        }
    }

    [Fact]
    public void A_dense_regular_network_keeps_no_trace_of_the_ring_that_it_starts_as()
    {
        var edges = NetworkModels.Generate(new(NetworkModel.Regular, 40, 0), 400, new SplitMix(1));

        int onRing = edges.From.Zip(edges.To).Count(e => Math.Abs(e.First - e.Second) is <= 20 or >= 380);
        double expected = 8_000 * 40 / 399.0;
        Assert.Equal(expected, onRing, 4 * Math.Sqrt(expected));
    }

    [Theory]
    [InlineData("random")]
    [InlineData("regular")]
    [InlineData("small_world")]
    [InlineData("scale_free")]
    public void The_densest_network_that_is_left_as_it_was_loses_about_1_percent(string model)
    {
        Scenario Among(int size) => With(size, $"type = 'network', model = '{model}', degree = 40");
        var layer = (GeneratedNetworkLayer)Among(100).Layers[0];
        int size = Enumerable.Range(41, 100_000).First(size => !layer.IsDense(size));

        Assert.Empty(Among(size).Corrections);
        Assert.InRange(1 - (Degrees(Among(size)).Average() / 40), 0.007, 0.013);
    }

    [Theory]
    [InlineData(36, "type = 'school', size = 25", "classes have 36 members on average, not 25")]
    [InlineData(40, "type = 'workplace', size = 1000", "not 1000")]
    [InlineData(5, "type = 'household', sizes = [0, 0, 0, 1]", "households have 2.5 members on average, not 4")]
    [InlineData(9, "type = 'lattice'", "44% of this lattice's contacts")]
    [InlineData(5, "type = 'lattice', width = 3", "60% of this lattice's contacts")]
    [InlineData(31, "type = 'network', model = 'regular', degree = 21", "31 people cannot all have 21")]
    public void A_layer_that_cannot_be_built_as_asked_says_so(int size, string layer, string note)
    {
        Assert.Contains(note, Assert.Single(Population.Build(With(size, layer)).Notes));
        Assert.Empty(Population.Build(With(200_000, layer.Replace(", width = 3", ""))).Notes);
    }

    private static Scenario With(int size, string layer) =>
        Scenario.Parse(
            $"days = 1\npopulation.size = {size}\ndisease.infectious = 1\nlayer = [{{ {layer}, rate = 1 }}]"
        );

    private static int[] Degrees(Scenario scenario)
    {
        var population = Population.Build(scenario);
        int field = population.Layouts[0].Field;
        return [.. Enumerable.Range(0, scenario.PopulationSize).Select(agent => population.Records[agent, field])];
    }
}
