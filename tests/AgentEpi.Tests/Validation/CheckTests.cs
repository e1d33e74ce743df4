using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Documents;
using AgentEpi.Validation;

namespace AgentEpi.Tests.Validation;

public sealed class CheckTests
{
    public static TheoryData<string> Names => [.. Check.All.Select(check => check.Name)];

    [Theory, Long]
    [MemberData(nameof(Names))]
    public void Every_check_of_validate_passes(string name) => AllPass(Check.Named([name]).Single().Measure(OnCpu()));

    [Theory, Long]
    [InlineData("theory/final-size", "disease.r0", 1.02)]
    [InlineData("chance/offspring", "disease.r0", 1.05)]
    [InlineData("chance/small-outbreaks", "disease.r0", 1.03)]
    [InlineData("disease/gamma", "disease.latent", 1.04)]
    [InlineData("disease/fixed", "disease.infectious", 1.03)]
    [InlineData("disease/severity", "severity.icu_stay", 1.04)]
    [InlineData("population/households", "layer.0.rate", 1.04)]
    [InlineData("interventions/step", "intervention.0.factor", 1.03)]
    [InlineData("interventions/trigger", "intervention.0.on", 1.03)]
    [InlineData("interventions/vaccination", "intervention.1.efficacy", 1.04)]
    [InlineData("interventions/isolation-offspring", "intervention.0.probability", 1.03)]
    [InlineData("interventions/tracing-offspring", "intervention.1.probability", 1.05)]
    [InlineData("studies/ebola", "layer.2.rate", 1.03)]
    [InlineData("studies/ebola-control", "layer.2.rate", 1.04)]
    [InlineData("studies/controlled", "intervention.1.probability", 0.95)]
    [InlineData("studies/measles-school", "intervention.0.efficacy", 0.98)]
    [InlineData("births/sir", "population.lifespan", 1.03)]
    [InlineData("births/sis", "disease.beta", 1.05)]
    [InlineData("births/carriers", "stage.1.infectiousness", 1.04)]
    [InlineData("population/timed-contacts", "layer.0.rate", 1.05)]
    [InlineData("interventions/leaky", "intervention.0.efficacy", 1.02)]
    [InlineData("interventions/ring", "intervention.1.efficacy", 0.95)]
    public void A_check_fails_when_a_parameter_is_off_by_a_few_per_cent(string name, string key, double factor)
    {
        var agents = OnCpu(scenario =>
            scenario.With(key, factor * ((NumberNode)DocumentEdits.Get(scenario.Document, key)!).Value)
        );

        Assert.Contains(Check.Named([name]).Single().Measure(agents), measurement => !measurement.Passes);
    }

    [SkippableFact]
    public void Attack_rates_by_age_follow_the_twin_for_the_contact_matrix_of_Brazil()
    {
        var scenario = ValidationRuns.Outbreak(
            $"""
            population.size = 5_000_000
            population.ages = '{Needs.PublicData("age_single_year_brazil.csv")}'
            population.contact_matrix = '{Needs.PublicData("prem2021_brazil_all.csv")}'
            """
        );

        Measurement[] rates = [.. new TwinComparison(OnCpu(), scenario, replicates: 3).AttackRatesByAge()];

        Assert.Equal(16, rates.Length);
        Assert.True(rates.Max(rate => rate.Expected) > 1.5 * rates.Min(rate => rate.Expected));
        AllPass(rates);
    }

    [Fact]
    public void Checks_are_chosen_by_topic_or_name_and_keep_their_order()
    {
        var chosen = Check.Named(["chile", "THEORY", "chance/extinction", "theory/growth"]).Select(check => check.Name);

        Assert.Equal(
            ["theory/final-size", "theory/reference", "theory/growth", "chance/extinction", "papers/chile"],
            chosen
        );
    }

    [Fact]
    public void A_printed_value_is_met_by_what_rounds_to_it_and_nothing_else()
    {
        Assert.True(Measurement.ToDigits("", 0.4000m, 0.40004).Passes);
        Assert.False(Measurement.ToDigits("", 0.4000m, 0.40006).Passes);
        Assert.False(Measurement.ToDigits("", 0.4000m, null).Passes);
    }

    [Fact]
    public void The_margin_is_the_standard_error_times_Students_quantile()
    {
        // SciPy: t.isf(2.5e-5, 9) = 7.2153. The standard error of 1 to 10 is 0.95743.
        Assert.Equal(
            7.2153 * 0.95743,
            IndependentDraws.Of(Enumerable.Range(1, 10).Select(value => (double)value)).Margin,
            1e-3
        );
    }

    private static ValidationRuns OnCpu(Func<Scenario, Scenario>? prepare = null) =>
        new(new() { Device = "cpu" }, prepare);

    private static void AllPass(IEnumerable<Measurement> measurements)
    {
        Measurement[] all = [.. measurements];
        Assert.NotEmpty(all);
        Assert.All(all, measurement => Assert.True(measurement.Passes, measurement.ToString()));
    }
}
