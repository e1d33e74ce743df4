using AgentEpi.Deterministic;
using AgentEpi.Engine;
using AgentEpi.Engine.Steps;
using AgentEpi.Ensembles.Trees;
using AgentEpi.Estimates;
using AgentEpi.Scenarios;

namespace AgentEpi.Tests.Ensembles.Trees;

public sealed class TreeStatisticsTests
{
    private const string Mixing = """
        days = 200
        replicates = 100
        seed = 1
        population.size = 100_000
        initial.infectious = 20
        [disease]
        r0 = 2
        latent = 2
        infectious = 3

        """;

    [Fact]
    public void Early_cases_show_the_R0_and_dispersion_that_were_asked_for()
    {
        var trees = Run(Scenario.Parse(Mixing + "dispersion = 0.3").With("days", 45).With("replicates", 300));

        AssertRealisedR0(2, trees);
        var k = OffspringFit.Of(trees.Early.CasesByOffspring).Dispersion;
        Assert.InRange(k.High - k.Low, 0, 0.02);
        Assert.Equal(0.3, k.Value, tolerance: k.High - k.Low);
    }

    [Fact]
    public void R0_is_corrected_for_the_immune_and_for_a_small_population_running_out() =>
        AssertRealisedR0(
            1.66659 * 2.26224,
            Run(Scenario.Load("boarding-school").With("initial.recovered", 150) with { Replicates = 4_000 })
        );

    [Fact]
    public void A_run_that_stops_while_cases_grow_does_not_understate_offspring_or_intervals()
    {
        var trees = Run(
            Scenario.Parse(Mixing).With("days", 26).With("population.size", 1e6).With("initial.infectious", 100)
        );

        Assert.Equal(2, trees.Followed.MeanOffspring, tolerance: 4 * trees.Followed.MeanOffspringError);

        // The latent period, then a moment in the infectious one: their means add, and so do their variances.
        Assert.Equal(5, trees.Early.MeanIntervalDays, tolerance: 0.2);
        Assert.Equal(Math.Sqrt(4 + 9), trees.Early.IntervalDeviationDays, tolerance: 0.3);
    }

    [Fact]
    public void Cases_that_meet_an_intervention_are_not_early()
    {
        var scenario = WithContacts(factor: 0, day: 25) with { Replicates = 600 };

        AssertRealisedR0(2, Run(scenario.With("initial.infectious", 50)));
        Assert.Equal(0, Run(WithContacts(factor: 0, day: 5)).Early.Cases);
    }

    [Fact]
    public void Instantaneous_Rt_follows_the_twin_through_a_lockdown()
    {
        var scenario = WithContacts(factor: 0.5, day: 20)
            .With("days", 40)
            .With("initial.infectious", 1_000)
            .With("replicates", 30);
        double[] agents = Run(scenario).Daily.InstantaneousRt(),
            twin = DeterministicTwin.Solve(scenario).Rt;

        // Each day has over 20,000 infections, which is an error of 0.7%.
        foreach (int day in new[] { 5, 12, 19, 22, 30 })
        {
            Assert.Equal(1, agents[day] / ((twin[day - 1] + twin[day]) / 2), tolerance: 0.03);
        }
    }

    [Fact]
    public void Every_infection_of_the_city_is_in_one_layer_and_households_lower_its_R0()
    {
        var scenario = Scenario.Load("city").With("population.size", 50_000) with { Replicates = 20 };
        var trees = Run(scenario, out var replicates);

        Assert.Equal(20 * 100, trees.Introduced);
        Assert.Equal(
            replicates.Sum(replicate => replicate.Infections),
            trees.Introduced + trees.Daily.InfectionsByLayer.Sum(layer => layer.Sum())
        );
        Assert.Equal(
            replicates.Sum(replicate => replicate.Curves[Series.NewInfections][30]),
            trees.Daily.InfectionsByLayer.Sum(layer => layer[30])
        );
        Assert.InRange(trees.RealisedR0, 2, 3 - (4 * trees.RealisedR0Error));
    }

    [Fact]
    public void A_second_infection_is_a_case_of_its_own()
    {
        var scenario = Scenario.Parse(Mixing).With("initial.infectious", 1).With("population.size", 10);
        var curves = new Curves(SeriesColumns.Of(scenario), scenario.Days);
        curves.Edit(Series.Susceptible).Fill(10);
        CaseRecord[] tree =
        [
            Case(agent: 0, day: 0, infector: null),
            Case(1, 2, 0),
            Case(agent: 5, day: 3, null) with
            {
                Kind = ClaimKind.Dose,
            },
            Case(0, 6, 1),
            Case(2, 7, 0),
            Case(3, 8, 0),
            // Infected anew at the very instant of its last contact, which belongs to the infection before.
            Case(0, 10, 2),
            Case(4, 10, 0),
        ];
        var trees = new TreeStatistics(scenario);

        trees.Add(
            new()
            {
                Index = 0,
                Curves = curves,
                FinalSize = 5,
                Infections = 7,
                Tree = tree,
            }
        );

        Assert.Equal([3L, 3, 0, 1], trees.Followed.CasesByOffspring);
        Assert.Equal((2 + 4 + 1 + 2 + 3 + 4) / 6.0, trees.Followed.MeanIntervalDays, precision: 9);
        Assert.Equal(3, trees.Daily.CaseRt()[6]);
        Assert.Equal(7 * 4, trees.Daily.InfectiousDays().Sum(), precision: 9);
    }

    [Theory]
    [InlineData("0", "5", 23.026)] // 5 ln 100
    [InlineData("4", "4", 26.553)] // The 99% point of a gamma of shape 2 and scale 4.
    [InlineData("{ mean = 2, distribution = 'fixed' }", "{ mean = 7, distribution = 'fixed' }", 9)]
    public void Cases_are_followed_until_99_in_100_have_ended(string latent, string infectious, double days)
    {
        var disease = Scenario
            .Parse(Mixing)
            .With("disease.latent", latent)
            .With("disease.infectious", infectious)
            .Disease;

        Assert.Equal(days, FollowUp.Days(disease), tolerance: 0.01 * days);
    }

    private static void AssertRealisedR0(double expected, TreeStatistics trees)
    {
        Assert.InRange(trees.RealisedR0Error, 0, 0.01 * expected);
        Assert.Equal(expected, trees.RealisedR0, tolerance: 4 * trees.RealisedR0Error);
    }

    private static Scenario WithContacts(double factor, int day) =>
        Scenario.Parse(
            FormattableString.Invariant($"{Mixing}[[intervention]]\ntype = 'contacts'\nfactor = {factor}\nday = {day}")
        );

    private static CaseRecord Case(int agent, int day, int? infector) =>
        new()
        {
            Agent = agent,
            Tick = day * Clock.TicksPerDay,
            InfectiousTick = day * Clock.TicksPerDay,
            EndTick = (day + 4) * Clock.TicksPerDay,
            Kind = infector is null ? ClaimKind.InitialInfectious : ClaimKind.Contact,
            Source = new(infector ?? 0, layer: 0),
        };

    private static TreeStatistics Run(Scenario scenario) => Run(scenario, out _);

    private static TreeStatistics Run(Scenario scenario, out List<Replicate> replicates)
    {
        var trees = new TreeStatistics(scenario);
        replicates = new Simulation(scenario, new() { Device = "cpu", RecordsTree = true }).Run(scenario.Replicates);
        replicates.ForEach(trees.Add);
        return trees;
    }
}
