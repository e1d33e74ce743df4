using AgentEpi.Engine;
using AgentEpi.Engine.Steps;
using AgentEpi.Ensembles;
using AgentEpi.Populations;
using AgentEpi.Scenarios;
using AgentEpi.Tests.Engine;

namespace AgentEpi.Tests.Populations;

public class PopulationSeedTests
{
    private static readonly Scenario Town = Scenario.Parse(
        """
        days = 40
        seed = 5
        population.size = 300
        initial.infectious = 5
        disease.infectious = 3
        layer = [{ type = "network", model = "random", degree = 4, rate = 0.3 }]
        """
    );

    [Fact]
    public void The_populations_seed_fixes_the_people_and_not_the_outbreaks()
    {
        var other = Town.With("seed", 6);
        var fixedPeople = other.With("population.seed", 5);
        Assert.NotEqual(Population.Build(Town).Links, Population.Build(other).Links);
        Assert.Equal(Population.Build(Town).Links, Population.Build(fixedPeople).Links);
        Assert.NotEqual(Town.Run(2).Fingerprint(), fixedPeople.Run(2).Fingerprint());
        Assert.Equal(Town.Run(2).Fingerprint(), Town.With("population.seed", 5).Run(2).Fingerprint());

        var cache = new PopulationCache();
        cache.Keep(fixedPeople, Population.Build(fixedPeople));
        Assert.NotNull(cache.For(fixedPeople.With("seed", 7)));
        Assert.Null(cache.For(fixedPeople.With("population.seed", 7)));
    }

    [Fact]
    public void A_redrawn_replicate_spreads_along_its_own_network()
    {
        var scenario = Town.With("population.redraw", "true");
        var outbreaks = scenario.Run(3, tree: true);
        bool Fits(Replicate outbreak, Population population) =>
            outbreak.Tree.All(link =>
                link.Kind != ClaimKind.Contact
                || population
                    .Links.AsSpan(population.Records[link.Source.Agent, 2], population.Records[link.Source.Agent, 1])
                    .Contains(link.Agent)
            );
        for (int draw = 0; draw < 3; draw++)
        {
            var population = Population.Build(scenario, draw);
            Assert.Equal(
                [draw],
                outbreaks.Where(outbreak => Fits(outbreak, population)).Select(outbreak => outbreak.Index)
            );
        }
    }

    [Theory]
    [InlineData("cpu")]
    [InlineData("emulator")]
    public void A_redrawn_replicate_is_the_same_when_run_alone(string device)
    {
        var scenario = Town.With("population.redraw", "true");
        var alone = new List<Replicate>();
        new Simulation(scenario, new() { Device = device }).Run(2, 1, alone.Add);
        Assert.Equal(scenario.Run(3)[2..].Fingerprint(), alone.Fingerprint());
    }
}
