using AgentEpi.Populations;
using AgentEpi.Scenarios;
using AgentEpi.Tests.Engine;

namespace AgentEpi.Tests.Populations;

public sealed class NetworkTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("random", 10, 0.3)]
    [InlineData("regular", 0, 0.01)]
    [InlineData("small_world", 0.5 + 0.45, 0.05)]
    public void Generated_networks_have_the_degrees_of_their_model(string model, double variance, double tolerance)
    {
        // Rewiring a tenth of five edges: a binomial loss of variance 0.45, and a Poisson gain of variance 0.5.
        int[] degrees = Degrees(Generated(model));

        Assert.Equal(10, degrees.Average(), 0.01);
        Assert.Equal(variance, degrees.Average(degree => (degree - 10.0) * (degree - 10)), tolerance);
    }

    [Fact]
    public void A_scale_free_network_has_the_tail_of_preferential_attachment()
    {
        int[] degrees = Degrees(Generated("scale_free"));

        foreach (int degree in new[] { 10, 40 })
        {
            double expected = degrees.Length * 5.0 * 6 / (degree * (degree + 1));
            Assert.Equal(expected, degrees.Count(own => own >= degree), 4 * Math.Sqrt(expected));
        }
    }

    [Theory]
    [InlineData("a,b,3\na,c,1\n", "", 3, 1)]
    [InlineData("a,b\na,c\nb,a\na,b\n", "", 3, 1)]
    [InlineData("a,b\na,c\nb,a\na,b\n", "repeats = \"once\"", 1, 1)]
    [InlineData("a,b\nb,a\nc,a\na,c\n", "", 1, 1)]
    public void Each_edge_transmits_at_the_rate_times_its_weight(string rows, string key, double toB, double toC)
    {
        const int Replicates = 20_000;
        scratch.Write(
            "edges.csv",
            "from,to" + (rows.StartsWith("a,b,", StringComparison.Ordinal) ? ",weight\n" : "\n") + rows
        );
        var scenario = Scenario.Load(
            scratch.Write(
                "star.toml",
                $$"""
                days = 5
                disease.infectious = { mean = 1, distribution = "fixed" }
                intervention = [{ type = "import", agent = "a" }]
                [[layer]]
                type = "network"
                file = "edges.csv"
                rate = 0.2
                {{key}}
                """
            )
        );

        var infected = scenario
            .Run(Replicates, tree: true)
            .SelectMany(replicate => replicate.Tree)
            .CountBy(record => scenario.People.NameOf(record.Agent))
            .ToDictionary();

        Assert.Equal(1 - Math.Exp(-0.2 * toB), infected["b"] / (double)Replicates, 4 * 0.5 / Math.Sqrt(Replicates));
        Assert.Equal(1 - Math.Exp(-0.2 * toC), infected["c"] / (double)Replicates, 4 * 0.4 / Math.Sqrt(Replicates));
    }

    [Fact]
    public void An_import_names_a_person_by_the_id_in_the_file()
    {
        scratch.Write("edges.csv", "from,to\n7,1\n1,0\n");
        string toml = """
            days = 1
            disease.infectious = 1
            intervention = [{ type = "import", agent = 0 }]
            layer = [{ type = "network", file = "edges.csv", rate = 0 }]
            """;
        var scenario = Scenario.Load(scratch.Write("ids.toml", toml));

        Assert.Equal("0", scenario.People.NameOf(Assert.Single(scenario.Run(tree: true)[0].Tree).Agent));
        Assert.Throws<BadInputException>(() => scenario.With("intervention.agent", 2));
    }

    [SkippableFact]
    public void The_hospital_ward_has_75_people_and_1139_pairs()
    {
        var scenario = Scenario.Parse(
            $$"""
            days = 10
            initial.infectious = 1
            disease.infectious = 3
            layer = [{ type = "network", file = '{{Needs.PublicData("sociopatterns_hospital.dat")}}', rate = 0.001 }]
            """
        );

        Assert.Equal(75, scenario.PopulationSize);
        Assert.Equal(2 * 1_139, Degrees(scenario).Sum());
        Assert.Contains("32,424 rows hold 1,139 pairs", Assert.Single(Population.Build(scenario).Notes));
    }

    private static Scenario Generated(string model) =>
        Outbreaks.Reference(
            "population.size=100000",
            $$"""layer=[{ type = "network", model = "{{model}}", degree = 10 }]"""
        );

    private static int[] Degrees(Scenario scenario)
    {
        var population = Population.Build(scenario);
        return
        [
            .. Enumerable
                .Range(0, scenario.PopulationSize)
                .Select(agent => population.Records[agent, population.Layouts[0].Field]),
        ];
    }
}
