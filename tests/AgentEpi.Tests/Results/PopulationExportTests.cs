using AgentEpi.Engine;
using AgentEpi.Populations;
using AgentEpi.Results;
using AgentEpi.Scenarios;
using AgentEpi.Tests.Engine;
using AgentEpi.Tests.Populations;

namespace AgentEpi.Tests.Results;

public sealed class PopulationExportTests : IDisposable
{
    private static readonly Scenario City = Scenario.Parse(
        """
        days = 25
        region = [{ name = "South, low", size = 700 }, { name = "North", size = 500 }]
        travel.share = 0.05
        initial = { infectious = 30, region = "North" }
        disease = { r0 = 2.2, infectious = 3 }
        layer = [
            { type = "household", sizes = [0.2, 0.3, 0.3, 0.2], share = 0.2 },
            { type = "school", size = 20, share = 0.2 },
            { type = "workplace", name = "age", coverage = 0.7, share = 0.2 },
            { type = "network", model = "scale_free", degree = 4, share = 0.2 },
            { type = "community", share = 0.2 },
        ]
        [population]
        ages = [[0, 6], [5, 20], [18, 55], [65, 19]]
        susceptibility = [0.5, 0.6, 0.9, 1]
        activity = [{ share = 0.8, level = 1 }, { share = 0.2, level = 3 }]
        """
    );

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    [Long]
    public void A_city_read_back_gives_the_same_distribution_of_outcomes()
    {
        // Another seed, so that the two samples are independent.
        var back = Export(City, "out").With("seed", 2);
        var (before, after) = (City.Run(400), back.Run(400));
        Func<Replicate, double>[] outcomes =
        [
            outbreak => outbreak.FinalSize,
            outbreak => outbreak.Curves[Series.Infectious][8],
            outbreak => outbreak.ByAge[1][Series.Susceptible][25],
            outbreak => outbreak.ByRegion[0][Series.Susceptible][25],
        ];
        double Errors(List<Replicate> sample, Func<Replicate, double> outcome)
        {
            var (one, other) = (before.MeanAndError(outcome), sample.MeanAndError(outcome));
            return Math.Abs(one.Mean - other.Mean) / double.Hypot(one.Error, other.Error);
        }

        Assert.All(outcomes, outcome => Assert.InRange(Errors(after, outcome), 0, 4));
        Assert.True(Errors(back.With("disease.r0", 2.2 * 1.05).Run(400), outcomes[0]) > 4);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Everyone_keeps_their_traits_and_ties(bool isParquet)
    {
        var back = Export(City, "first", isParquet);
        var (built, read) = (Population.Build(City), Population.Build(back));
        Assert.Empty(back.Warnings);

        // The traits, the household seat, the size of class and workplace, and the degree.
        int[] Facts(Population population, int agent) =>
            [
                population.Records[agent, 0],
                population.Records[agent, 1],
                .. population
                    .Layouts[1..4]
                    .Select(layout => new GroupSeat(population.Records[agent, layout.Field]).Size),
            ];
        Assert.All(Enumerable.Range(0, 1_200), agent => Assert.Equal(Facts(built, agent), Facts(read, agent)));
        Assert.Equal(back.Run(2, tree: true).Fingerprint(), Export(back, "second").Run(2, tree: true).Fingerprint());
    }

    [Fact]
    public void Awkward_ids_of_a_network_and_people_without_edges_come_back()
    {
        scratch.Write("edges.csv", "from,to\n=a,\"b, c\"\n-x,007\n");
        var back = Export(
            scratch.Load("[population]\nsize = 5\n[[layer]]\ntype = 'network'\nfile = 'edges.csv'\nrate = 1"),
            "out"
        );
        Assert.Equal(["-x", "=a", "007", "b, c", "unnamed#4"], back.People.Ids!);
        Assert.Equal([1, 0], ((EdgeListLayer)back.Layers[0]).From);
    }

    private Scenario Export(Scenario scenario, string name, bool isParquet = false)
    {
        using var folder = OutputFolder.Claim(scratch.PathOf(name), IfOccupied.Refuse, []);
        new PopulationExport(scenario, Population.Build(scenario), isParquet).WriteTo(folder);
        return Scenario.Load(folder.PathOf(PopulationExport.ScenarioFile));
    }
}
