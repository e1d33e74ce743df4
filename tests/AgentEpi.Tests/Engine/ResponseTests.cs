using AgentEpi.Engine;
using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Tests.Engine;

public sealed class ResponseTests
{
    /// <summary>
    /// Households of two. Cases have their onset on day 1, are infectious for 10 days, and are detected on day 3.
    /// </summary>
    private const string Pairs = """
        days = 30
        population.size = 40_000
        initial.exposed = 400
        output.measures = true
        disease.latent = { mean = 1, distribution = 'fixed' }
        disease.infectious = { mean = 10, distribution = 'fixed' }
        layer = [{ type = 'household', name = 'home', sizes = [0, 1], rate = 0.05 }, { type = 'community', rate = 0.1 }]
        [[intervention]]
        name = 'find'
        type = 'isolation'
        probability = 1
        delay = { mean = 2, distribution = 'fixed' }

        """;

    [Fact]
    public void Isolation_holds_for_its_days_and_in_its_layers_only()
    {
        var scenario = Scenario.Parse($"{Pairs}days = 4\nlayers = ['community']");

        var replicate = scenario.Run(tree: true)[0];

        var infected = replicate.Tree.ToDictionary(record => record.Agent, record => record.Day);
        var ages = replicate
            .Tree.Where(r => r.Infector is not null)
            .ToLookup(r => r.Layer, r => r.Day - infected[r.Infector!.Value]);
        Assert.DoesNotContain(ages[1], days => days is >= 3 and < 7);
        Assert.Contains(ages[1], days => days > 7);
        Assert.Contains(ages[0], days => days is > 3 and < 7);
        Assert.All(Enumerable.Range(0, 31), day =>
        {
            Assert.Equal(
                infected.Values.Count(at => at + 3 <= day && day < at + 7),
                replicate.Curves[Series.Isolated][day]
            );
            Assert.Equal(
                infected.Values.Count(at => Math.Ceiling(at + 3) == day),
                replicate.Curves[Series.NewDetected][day]
            );
        });
    }

    [Theory]
    [InlineData(6)]
    [InlineData(0.25)]
    public void A_household_is_confined_for_the_days_after_each_detection_and_at_no_other_time(double days)
    {
        var scenario = Scenario
            .Parse($"{Pairs}effectiveness = 0\n[[intervention]]\ntype = 'quarantine'")
            .With("intervention.1.days", days)
            .With("layer.1.rate", 0.4);

        var replicate = scenario.Run(tree: true)[0];

        var detections = replicate.Tree.ToLookup(record => record.Agent / 2, record => record.Day + 3);
        bool IsConfined(int agent, double day) => detections[agent / 2].Any(at => at <= day && day < at + days);
        Assert.DoesNotContain(replicate.Tree, r =>
            r.Layer == 1 && (IsConfined(r.Agent, r.Day) || IsConfined(r.Infector!.Value, r.Day))
        );
        Assert.All([3, 10, 20, 30], day =>
            Assert.Equal(
                Enumerable.Range(0, 40_000).Count(agent => IsConfined(agent, day)),
                replicate.Curves[Series.Quarantined][day]
            )
        );
    }

    [Fact]
    public void A_second_infection_leaves_the_quarantine_of_the_first_in_force()
    {
        // Agent 0 is detected on day 7 and infected again on day 8. Its housemate is infectious on day 10.
        var scenario = Scenario.Parse(
            """
            days = 12
            population.size = 1000
            layer = [{ type = 'household', sizes = [0, 1], rate = 0.000001 }, { type = 'community', rate = 5 }]
            intervention = [
              { type = 'contacts', day = 0, until = 7, factor = 0 },
              { type = 'isolation', probability = 1, delay = { mean = 2, distribution = 'fixed' } },
              { type = 'import', day = 0, agent = 0 },
              { type = 'import', day = 5, agent = 1 },
              { type = 'import', day = 8, agent = 0 },
            ]
            [disease]
            latent = { mean = 5, distribution = 'fixed' }
            infectious = { mean = 1, distribution = 'fixed' }
            immunity = { mean = 1, distribution = 'fixed' }
            """
        );
        var confined = scenario.With("intervention.5", "{ type = 'quarantine', days = 30 }");

        Assert.All(confined.Run(50), replicate => Assert.Equal(3, replicate.Infections));
        Assert.True(scenario.Run(50).Sum(replicate => replicate.Infections - 3) > 150);
    }

    [Fact]
    public void Quarantine_reaches_the_adherent_among_a_cases_unvaccinated_neighbours()
    {
        var scenario = Scenario.Parse(
            """
            days = 4
            population.size = 2000
            output.measures = true
            disease = { r0 = 0, infectious = 20 }
            layer = [{ type = 'network', model = 'regular', degree = 10, share = 1 }]
            intervention = [
              { type = 'import', agent = 7 },
              { type = 'isolation', probability = 1, delay = { mean = 2, distribution = 'fixed' } },
              { type = 'vaccination', day = 1, coverage = 0.4, efficacy = 0.1 },
              { type = 'quarantine', group = 'network', who = 'unvaccinated', adherence = 0.5 },
            ]
            """
        );
        var population = Population.Build(scenario);

        var replicates = scenario.Run(2_000);

        StageTests.AssertNear(
            population.Records[7, population.Layouts[0].Field] * 0.6 * 0.5,
            replicates.Select(replicate => replicate.Curves[Series.Quarantined][3])
        );
        Assert.All(replicates, replicate => Assert.Equal([0, 800, 0, 0, 0], replicate.Curves[Series.Doses].ToArray()));
    }

    [Fact]
    public void Vaccination_by_degree_takes_the_best_connected_first()
    {
        var scenario = Outbreaks.Reference(
            "population.size=3000",
            "initial.exposed=0",
            "days=1",
            "layer=[{ type = 'network', model = 'scale_free', degree = 6 }]",
            "intervention=[{ type = 'vaccination', coverage = 0.1, priority = 'degree' }]"
        );
        var population = Population.Build(scenario);
        int DegreeOf(int agent) => population.Records[agent, population.Layouts[0].Field];

        int[] dosed = [.. scenario.Run(tree: true)[0].Tree.Select(record => record.Agent)];

        Assert.Equal(300, dosed.Length);
        Assert.True(dosed.Min(DegreeOf) >= Enumerable.Range(0, 3_000).Except(dosed).Max(DegreeOf));
    }

    [Fact]
    public void A_vaccine_against_a_branch_lowers_its_share_among_the_protected_who_are_infected()
    {
        var curves = Outbreaks
            .Reference(
                "population.size=100000",
                "initial.exposed=0",
                "disease.r0=0",
                "days=300",
                "severity={ hospital = 0.4, hospital_stay = 1, death = 0.1 }",
                "intervention.0={ type = 'vaccination', coverage = 1, protection = 'leaky', efficacy = 0.5 }",
                "intervention.0.against.hospital=0.75",
                "intervention.1={ type = 'import', day = 1, cases = 100000 }"
            )
            .Run()[0]
            .Curves;

        // Half are infected, a tenth of those admitted, and as without the vaccine a quarter of the admitted die.
        Assert.Equal(50_000, curves[Series.Vaccinated][^1], tolerance: 4 * Math.Sqrt(25_000));
        Assert.Equal(1_250, curves[Series.Dead][^1], tolerance: 4 * Math.Sqrt(1_250));
    }

    [Fact]
    public void Protection_starts_after_its_delay_lasts_its_time_and_is_renewed_by_a_later_dose()
    {
        var curves = Outbreaks
            .Reference(
                "population.size=1000",
                "initial.exposed=0",
                "days=30",
                "intervention.0={ type = 'vaccination', day = 1, until = 9, every = 7, coverage = 1 }",
                "intervention.0.delay={ mean = 2, distribution = 'fixed' }",
                "intervention.0.lasts={ mean = 10, distribution = 'fixed' }"
            )
            .Run()[0]
            .Curves;

        Assert.Equal(
            Enumerable.Range(0, 31).Select(day => day is >= 3 and < 20 ? 1000.0 : 0),
            curves[Series.Vaccinated].ToArray()
        );
    }

    [Theory]
    [InlineData("reported", "", 1_000)]
    [InlineData("new_reported", ", over = 7", 7)]
    public void A_trigger_on_reports_stops_transmission_as_their_count_passes_its_level(
        string watch,
        string over,
        int days
    )
    {
        var replicate = Outbreaks
            .Reference(
                "population.size=100000",
                "reporting={ fraction = 0.5, delay = 2 }",
                $"intervention.0={{ type = 'trigger', watch = '{watch}'{over}, on = 1000, factor = 0 }}"
            )
            .Run()[0];

        double[] reports = replicate.Curves[Series.NewReported].ToArray();
        int passed = Enumerable
            .Range(0, reports.Length)
            .First(day => reports[..(day + 1)].TakeLast(days).Sum() >= 1_000);
        Assert.True(replicate.Curves[Series.NewInfections][passed - 1] > 100);
        Assert.Equal(0, replicate.Curves[Series.NewInfections][passed + 2]);
    }

    [Fact]
    public void A_campaign_that_finds_its_queue_empty_is_named()
    {
        var scenario = Outbreaks.Reference(
            "population.size=1000",
            "intervention.0={ type = 'vaccination', day = 1, coverage = 0.5 }",
            "intervention.1={ type = 'vaccination', day = 2, coverage = 0.5 }",
            "intervention.2={ name = 'third', type = 'vaccination', day = 3, coverage = 0.5 }"
        );
        var warnings = new List<string>();

        _ = new Simulation(scenario, new() { Device = "cpu", Warn = warnings.Add });
        _ = new Simulation(
            scenario.With("intervention.2.again", "true"),
            new() { Device = "cpu", Warn = warnings.Add }
        );

        Assert.Contains("\"third\" does nothing: nobody is left in its queue", Assert.Single(warnings));
    }
}
