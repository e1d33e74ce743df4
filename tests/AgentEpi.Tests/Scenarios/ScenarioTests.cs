using System.Globalization;
using System.Text;
using AgentEpi.Scenarios;
using AgentEpi.Tests.Engine;

namespace AgentEpi.Tests.Scenarios;

public sealed class ScenarioTests : IDisposable
{
    private const string Flu = """
        name = "Gripe em São Paulo"
        days = 50
        start_date = 2020-03-18

        [population]
        size = 1e4

        [initial]
        exposed = 10

        [disease]
        r0 = 2.5
        infectious = { mean = 5, distribution = "gamma", shape = 4 }

        [[intervention]]
        name = "lockdown"
        type = "contacts"
        day = 2020-04-01
        factor = 0.5
        ramp = 4
        until = 30

        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_built_in_scenario_loads_without_a_warning_and_says_what_it_shows() =>
        Assert.All(BuiltInScenarios.Names.Select(Scenario.Load), scenario =>
        {
            Assert.Empty(scenario.Warnings);
            Assert.NotEmpty(scenario.Description);
        });

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\n")]
    [InlineData("latin1", "\r")]
    public void A_byte_order_mark_UTF_16_and_CRLF_make_no_difference(string encoding, string lineEnd)
    {
        File.WriteAllText(scratch.PathOf("flu.toml"), Flu.ReplaceLineEndings(lineEnd), Encoding.GetEncoding(encoding));

        var scenario = Scenario.Load(scratch.PathOf("flu.toml"));

        Assert.Equal(("Gripe em São Paulo", 10_000), (scenario.Name, scenario.PopulationSize));
        Assert.Equal(Scenario.Parse(Flu).ToToml(), scenario.ToToml());
    }

    [Fact]
    public void The_locale_makes_no_difference()
    {
        string Outcome() =>
            Scenario.Parse(Flu).With("disease.r0", 1.75) is var s ? s.ToToml() + s.Run(2).Fingerprint() : "";
        var (before, expected) = (CultureInfo.CurrentCulture, Outcome());
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NumberGroupSeparator) = (",", ".");
        try
        {
            CultureInfo.CurrentCulture = commas;
            Assert.Equal(expected, Outcome());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void A_ramp_from_a_date_falls_in_a_line_and_ends_at_once()
    {
        var factor = ((ContactChange)Scenario.Parse(Flu).Interventions[0]).Factor;

        Assert.Equal([1, 1, 0.75, 0.5, 0.5, 1], new[] { 0, 14, 16, 18, 29.99, 30 }.Select(factor.At));
    }

    [Theory]
    [InlineData("intervention.0.factor")]
    [InlineData("intervention[0].factor")]
    [InlineData("intervention.lockdown.factor")]
    [InlineData("intervention.factor")]
    public void An_intervention_is_found_by_position_or_name(string key) =>
        Assert.Equal(0.2, ((ContactChange)Scenario.Parse(Flu).With(key, 0.2).Interventions.Single()).Factor.At(20));

    [Fact]
    public void Setting_beta_displaces_r0_and_a_bare_period_keeps_its_shape()
    {
        var disease = Scenario.Parse(Flu).With("disease.beta", 0.3).With("disease.infectious", 7).Disease;
        var infectious = disease.Course.Stages.First(stage => stage.IsInfectious).Duration;

        Assert.Equal(
            (null, 0.3, 7, 0.25),
            (disease.R0, disease.BetaPerDay, infectious.MeanDays, infectious.RelativeVariance)
        );
    }

    [Fact]
    public void A_scenario_extends_another_whose_files_stay_where_they_are()
    {
        scratch.Write("base/ages.csv", "age,people\n0,30\n18,70\n");
        scratch.Write("base/flu.toml", Flu.Replace("size = 1e4", "size = 1e4\nages = \"ages.csv\""));

        var scenario = Scenario.Load(
            scratch.Write(
                "stricter.toml",
                """
                extends = "base/flu.toml"
                disease.beta = 0.4
                intervention = [{ name = "lockdown", factor = 0.1 }, { type = "import", cases = 3 }]
                """
            )
        );

        Assert.Equal(("stricter", 0.4, 2), (scenario.Name, scenario.Disease.BetaPerDay, scenario.People.Ages.Count));
        Assert.Equal(0.1, ((ContactChange)scenario.Interventions[0]).Factor.At(20), 1e-12);
        Assert.IsType<Importation>(scenario.Interventions[1]);
        Assert.Equal(scenario.Run().Fingerprint(), Scenario.Parse(scenario.ToToml()).Run().Fingerprint());
    }

    [Fact]
    public void What_is_written_as_TOML_reads_back_as_the_same_outbreak()
    {
        foreach (var original in RandomScenarios.Take(40, seed: 11))
        {
            var scenario = original with
            {
                Name = "a \"b\" \\ \n\t\u0001 <script> ☃",
                Seed = long.MaxValue - original.Seed,
            };
            var copy = Scenario.Parse(scenario.ToToml());

            Assert.Equal((scenario.Name, scenario.Seed), (copy.Name, copy.Seed));
            Assert.Equal(scenario.Run().Fingerprint(), copy.Run().Fingerprint());
        }
    }

    [Fact]
    public void Daily_R_values_become_factors_that_hold_until_the_next()
    {
        scratch.Write("r.csv", "date,R\n2020-03-20,2\n2020-03-23,0.5\n");
        string toml =
            Flu[..Flu.IndexOf("name = \"lockdown\"", StringComparison.Ordinal)]
            + "type = \"contacts\"\nfile = \"r.csv\"\nunit = \"r\"";

        var factor = ((ContactChange)Scenario.Load(scratch.Write("flu.toml", toml)).Interventions[0]).Factor;

        Assert.Equal([1, 0.8, 0.8, 0.2, 0.2], new[] { 1.9, 2, 4.9, 5, 50 }.Select(factor.At));
    }

    [SkippableFact]
    public void Single_years_are_regrouped_to_the_five_year_bands_of_an_unlabelled_matrix()
    {
        var people = Outbreaks
            .Reference(
                $"population.ages={Needs.PublicData("age_single_year_brazil.csv")}",
                $"population.contact_matrix={Needs.PublicData("prem2021_brazil_all.csv")}"
            )
            .People;
        double underFive = File.ReadLines(Needs.PublicData("age_single_year_brazil.csv"))
            .Skip(1)
            .Take(5)
            .Sum(line => double.Parse(line.Split(',')[1], CultureInfo.InvariantCulture));

        Assert.Equal(("0-4", "75+", 16), (people.Ages[0].Label, people.Ages[^1].Label, people.Ages.Count));
        Assert.Equal(underFive / 211_574_458, people.Ages[0].Share, 1e-12);
    }

    [Fact]
    public void An_intervention_after_the_last_day_is_a_warning() =>
        Assert.Contains(
            ":15: \"lockdown\" starts on day 14",
            Assert.Single(Scenario.Parse(Flu).With("days", 10).Warnings)
        );
}
