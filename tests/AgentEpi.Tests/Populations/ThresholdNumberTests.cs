using AgentEpi.Engine.Rates;
using AgentEpi.Scenarios;
using AgentEpi.Tests.Engine;
using static System.FormattableString;

namespace AgentEpi.Tests.Populations;

public sealed class ThresholdNumberTests
{
    private const string Regular = "{ type = 'network', model = 'regular', degree = 4, rate = 0.075 }";

    private const string FixedDay = "disease.infectious = { mean = 1, distribution = 'fixed' }";

    /// <summary>Four standard errors of a mean, near 1, of 40,000 outbreaks in groups.</summary>
    private const double DrawnTolerance = 0.02;

    public static TheoryData<string, double> ChancesAlongAnEdge =>
        new()
        {
            { "disease.infectious = 5", 0.375 / 1.375 },
            { "disease.infectious = { mean = 5, distribution = 'fixed' }", 1 - Math.Exp(-0.375) },
            { "disease = { infectious = 5, dispersion = 0.2 }", 1 - Math.Pow(1 + (0.375 / 0.2), -0.2) },
            { "disease = { infectious = 5, death_rate = 0.1 }", 0.075 / 0.375 },
            { "disease.infectious = 5\npopulation.susceptibility = 0.5", 0.1875 / 1.1875 },
            { Stages, 1 - (Math.Exp(-0.3) * (0.4 + (0.6 / 1.3))) },
        };

    private static string Stages =>
        """
            stage = [
              { name = 'latent', duration = 2, next = 'early' },
              { name = 'early', duration = { mean = 2, distribution = 'fixed' }, infectiousness = 2, next = 'fork' },
              { name = 'fork', duration = 1, next = { late = 0.6, recovered = 0.4 } },
              { name = 'late', duration = 4, infectiousness = 1, next = 'recovered' },
            ]
            """;

    [Theory]
    [MemberData(nameof(ChancesAlongAnEdge))]
    public void A_regular_network_has_the_threshold_of_bond_percolation(string disease, double chance) =>
        Assert.Equal(3 * chance, Threshold(disease, Regular), 0.003 * chance);

    [Fact]
    public void A_random_network_leads_on_to_its_mean_degree() =>
        Assert.Equal(
            4 * 0.375 / 1.375,
            Threshold("disease.infectious = 5", Regular.Replace("regular", "random")),
            0.01
        );

    [Fact]
    public void Each_edge_counts_with_the_chance_of_its_own_weight()
    {
        // Everyone has two edges of weight 1 and two of weight 5.
        using var scratch = new Scratch();
        var rows = Enumerable
            .Range(0, 1_000)
            .Select(i => Invariant($"{i},{(i + 1) % 1_000},1\n{i},{(i + 37) % 1_000},5\n"));
        string file = scratch.Write("edges.csv", "from,to,weight\n" + string.Concat(rows));
        double weak = 1 - Math.Exp(-0.2),
            strong = 1 - Math.Exp(-1);

        double largestRoot = (weak + strong + Math.Sqrt(Math.Pow(weak - strong, 2) + (16 * weak * strong))) / 2;
        Assert.Equal(largestRoot, Threshold(FixedDay, $"{{ type = 'network', file = '{file}', rate = 0.2 }}"), 1e-6);
    }

    [Theory]
    [InlineData(new[] { 1, 5, 37 }, 3)]
    [InlineData(new[] { 1, 99, 37, 63 }, 3)]
    public void A_directed_edge_is_wasted_only_if_it_leads_back(int[] steps, int edgesOnward)
    {
        using var scratch = new Scratch();
        var rows = Enumerable
            .Range(0, 100)
            .SelectMany(i => steps.Select(step => Invariant($"{i},{(i + step) % 100}\n")));
        string file = scratch.Write("edges.csv", "from,to\n" + string.Concat(rows));
        string layer = $"{{ type = 'network', file = '{file}', directed = true, rate = 0.2 }}";

        Assert.Equal(edgesOnward * (1 - Math.Exp(-0.2)), Threshold(FixedDay, layer), 1e-6);
    }

    [Fact]
    public void Households_have_the_R0_of_Pellis_Ball_and_Trapman()
    {
        // In a Reed-Frost household of three, generations 1 and 2 hold 2p and 2p²(1 − p) cases.
        double p = 1 - Math.Exp(-0.75),
            r0 = Threshold(FixedDay, HouseholdsOfThree(communityRate: 1.2));

        Assert.Equal(1, 1.2 * ((1 / r0) + (2 * p / (r0 * r0)) + (2 * p * p * (1 - p) / (r0 * r0 * r0))), 0.005);
    }

    [Fact]
    public void The_threshold_is_1_where_that_of_Ball_Mollison_and_Scalia_Tomba_is()
    {
        // With an exponential period, the Markov chain of a household of three ends with two cases or all three.
        double first = 1.5 / 2.5,
            stops = 1 / 1.75,
            size = 1 + (first * (2 - (stops * stops)));

        Assert.Equal(1, Threshold("disease.infectious = 1", HouseholdsOfThree(1 / size)), 0.005);
    }

    [Fact]
    public void Pairs_at_home_and_at_school_pass_the_infection_to_and_fro()
    {
        const string Layers =
            "{ type = 'household', sizes = [0, 1], rate = 1 }, { type = 'school', size = 2, rate = 3 }";

        Assert.Equal(Math.Sqrt(0.5 * 0.75), Threshold("disease.infectious = 1", Layers), DrawnTolerance / 2);
    }

    [Fact]
    public void Groups_that_nothing_joins_have_a_threshold_of_0() =>
        Assert.Equal(0, Threshold(FixedDay, "{ type = 'household', sizes = [0, 0.5, 0.5], rate = 3 }"));

    [Theory]
    [InlineData(0.9)]
    [InlineData(1.1)]
    public void Outbreaks_in_a_town_take_off_only_above_a_threshold_of_1(double wanted)
    {
        var town = Scenario.Parse(
            """
            days = 400
            initial.exposed = 100
            population = { size = 100_000, ages = [[0, 25], [20, 55], [65, 20]] }
            disease = { r0 = 2, latent = 1, infectious = 2, dispersion = 0.5 }
            severity = { asymptomatic = [0.6, 0.3, 0.1], asymptomatic_infectiousness = 0.3 }
            layer = [
              { type = 'household', sizes = [0.2, 0.3, 0.2, 0.2, 0.1], share = 0.4 },
              { type = 'school', share = 0.1 },
              { type = 'workplace', share = 0.2 },
              { type = 'network', model = 'random', degree = 3, share = 0.2 },
              { type = 'community', share = 0.1 },
            ]
            """
        );
        for (int turn = 0; turn < 5; turn++)
        {
            town = town.With("disease.r0", town.Disease.R0!.Value * wanted / ThresholdNumber.Of(town)!.Value);
        }

        // Below the threshold 100 chains hold about 100 / (1 − 0.9) cases. Above it they reach a share of everyone.
        double cases = town.Run(10).Average(replicate => replicate.FinalSize);
        Assert.True(town.Disease.R0 > 1, "R0 alone would promise an outbreak on both sides.");
        Assert.InRange(cases, wanted < 1 ? 500 : 5_000, wanted < 1 ? 2_000 : 30_000);
    }

    private static string HouseholdsOfThree(double communityRate) =>
        Invariant(
            $"{{ type = 'household', sizes = [0, 0, 1], rate = 1.5 }}, {{ type = 'community', rate = {communityRate} }}"
        );

    private static double Threshold(string disease, string layers) =>
        ThresholdNumber.Of(Scenario.Parse($"days = 1\npopulation.size = 60_000\nlayer = [{layers}]\n{disease}"))!.Value;
}
