using AgentEpi.Engine;
using AgentEpi.Scenarios;
using AgentEpi.Viewer.Charts;
using AgentEpi.Viewer.Layouts;
using AgentEpi.Viewer.Playback;
using AgentEpi.Viewer.Screens;
using static System.FormattableString;

namespace AgentEpi.Viewer.Tests.Playback;

public class CourseTests
{
    private const string Relapsing = """
        days = 40
        population = { size = 50, lifespan = { mean = 10_000, distribution = "fixed" } }
        disease.beta = 0
        intervention = [{ type = "import", day = 1, agent = 7 }]
        stage = [
          { name = "acute", duration = { mean = 2, distribution = "fixed" }, infectiousness = 1, next = "dormant" },
          { name = "dormant", duration = { mean = 5, distribution = "fixed" }, next = "relapse" },
          { name = "relapse", duration = { mean = 3, distribution = "fixed" }, infectiousness = 1, next = "dead" },
        ]
        """;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 32)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_cells_and_counts_of_a_random_course_equal_the_engines_tables_on_every_day(int seed)
    {
        var scenario = Scenario.Parse(RandomScenario(seed));
        var expected = new Simulation(scenario, new() { Device = "cpu", Threads = 1 }).Run(1)[0].Curves;
        using var session = Sessions.Settled(scenario);
        var stages = scenario.Disease.Course.Stages.Index().Where(stage => stage.Item.EntriesCountedIn is not null);
        var states = ScreenText.StatesOf(scenario).ToList();
        for (int day = 0; day <= scenario.Days; day++)
        {
            var outbreak = session.Show(day);
            Assert.Equal(scenario.People.Size, states.Sum(state => outbreak.Count(state.Look)));
            foreach (var (look, series) in states)
            {
                Assert.Equal((day, look, expected[series][day]), (day, look, outbreak.CellsThatAre(look)));
                Assert.Equal(expected[series][day], outbreak.Count(look));
            }

            foreach (var named in stages.GroupBy(stage => stage.Item.Name))
            {
                Assert.Equal(
                    expected[named.Key][day],
                    named.Sum(one => outbreak.Log.CountIn(one.Index, outbreak.Step))
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void After_actions_every_cell_is_as_in_a_run_from_day_0(int seed)
    {
        using var session = Sessions.Settled(Scenario.Parse(RandomScenario(seed)), day: 6.3);
        session.Act(Lever.Lockdown, 0.3);
        session.Show(13);
        session.Act(seed % 3 == 0 ? Lever.Vaccination : Lever.Lockdown, seed % 3 == 0 ? 50 : 1);
        using var fresh = Sessions.Settled(session.Main.Scenario);
        foreach (double day in new[] { 0, 6.25, 6.3, 6.35, 9, 13, 13.05, 20, 40 })
        {
            var (expected, actual) = (fresh.Show(day), session.Show(day));
            Assert.True(expected.Cells.AsSpan().SequenceEqual(actual.Cells), $"day {day}");
            Assert.Equal(
                Enum.GetValues<CellLook>().Select(expected.Count),
                Enum.GetValues<CellLook>().Select(actual.Count)
            );
            Assert.Equal(expected.RtAt(expected.Step), actual.RtAt(actual.Step));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    [InlineData(17)]
    [InlineData(18)]
    [InlineData(-1)]
    public void The_graphs_boxes_hold_everyone_and_its_arrows_bring_the_tables_new_cases(int seed)
    {
        var scenario = Scenario.Parse(seed < 0 ? Sessions.Plain : RandomScenario(seed));
        using var session = Sessions.Settled(scenario);
        session.KeepStages(true);
        var outbreak = session.Show(0);
        var (live, curves) = (new LiveStageGraph(outbreak), outbreak.Curves);
        for (int day = 1; day <= 40; day++)
        {
            session.Show(day);
            Assert.Equal(scenario.People.Size, live.Graph.Boxes.Select((_, box) => live.CountIn(box)).Sum());
            foreach (var (index, box) in live.Graph.Boxes.Index())
            {
                var column =
                    index == 1 ? Series.NewInfections
                    : box.State == Series.Dead ? Series.NewDeaths
                    : box.Stage?.EntriesCountedIn;
                if (column is { } series)
                {
                    Assert.Equal(
                        curves[series][day],
                        live.Graph.Arrows.Where(arrow => arrow.To == index).Sum(live.FlowAlong)
                    );
                }
            }
        }
    }

    [Fact]
    public void A_story_tells_each_stage_so_far_and_a_pause_is_not_the_end_of_the_outbreak()
    {
        using var session = Sessions.Settled(Scenario.Parse(Relapsing), day: 5);
        var text = new AgentHistoryText(new(session.Main.Outbreak!, 7));
        Assert.Equal(("Agent 7: dormant", CellLook.Recovered), (text.Title, text.Look));
        Assert.Equal(
            ["Acute from day 1.0 to 3.0", "Dormant since day 3.0"],
            text.Lines().Select(line => line.Text).ToList()[2..4]
        );
        Assert.True(session.Main.Outbreak!.HasCases());

        Assert.False(session.Show(12).HasCases());
        Assert.Equal(
            ["Relapse from day 8.0 to 11.0", "Died on day 11.0"],
            text.Lines().Select(line => line.Text).ToList()[4..6]
        );
    }

    [Fact]
    public void The_settings_name_each_written_stage_and_change_its_mean()
    {
        using var session = Sessions.Settled(Scenario.Parse(Relapsing));
        List<Setting> Periods() =>
            new ModelSettings(new(session, new(), "", _ => { })).All().FindAll(setting => setting.Unit == " days");
        Periods()[1].Set!(9);
        Assert.Equal(
            [("Acute", 2), ("Dormant", 9), ("Relapse", 3)],
            Periods().Select(period => (period.Label, period.Value))
        );
    }

    [Fact]
    public void Rt_is_R0_times_the_share_susceptible_while_carriers_are_still_few()
    {
        const string Carriers = """
            days = 12
            population.size = 100_000
            initial.exposed = 1_000
            disease.r0 = 3
            stage = [
              { name = "acute", duration = 4, infectiousness = 1, next = { carrier = 0.2, recovered = 0.8 } },
              { name = "carrier", duration = 200, infectiousness = 0.02, next = "recovered" },
            ]
            """;
        using var session = Sessions.Settled(Scenario.Parse(Carriers), day: 8);
        var (outbreak, halfDay) = (session.Main.Outbreak!, PlaybackSteps.PerDay / 2);
        double expected = 3.0 * outbreak.Log.Count(CellLook.Susceptible, outbreak.Step - (halfDay / 2)) / 100_000;
        int transmissions =
            outbreak.Log.Transmissions(outbreak.Step) - outbreak.Log.Transmissions(outbreak.Step - halfDay);
        Assert.Equal(expected, outbreak.RtAt(outbreak.Step)!.Value, 4 * expected / Math.Sqrt(transmissions));
    }

    /// <summary>The bits of the seed choose the features, so that every combination of them occurs.</summary>
    internal static string RandomScenario(int seed)
    {
        var random = new Random(seed);
        bool Has(int feature) => (seed >> feature) % 2 == 1;
        string Any(params string[] choices) => choices[random.Next(choices.Length)];
        int count = random.Next(2, 7),
            surelyInfectious = random.Next(2);
        string Stage(int index)
        {
            string ending = Any("recovered", "dead", "susceptible"),
                next = index == count - 1 ? $"'{ending}'"
                : index == count - 2 ? $"{{ s{index + 1} = 0.8, {ending} = 0.2 }}"
                : $"{{ s{index + 1} = 0.7, s{random.Next(index + 2, count)} = 0.2, {ending} = 0.1 }}";
            string level = index == surelyInfectious ? "1" : Any("0", "0", "0.4"),
                days = Any("0.05", "1", "3");
            return $"{{ name = 's{index}', duration = {days}, infectiousness = {level}, next = {next} }}";
        }

        string course = Has(0)
            ? $"stage = [{string.Join(", ", Enumerable.Range(0, count).Select(Stage))}]"
            : "disease.latent = 1\ndisease.infectious = 3\n"
                + "severity = { hospital = 0.3, death = 0.2, hospital_stay = 4 }";
        const string Vaccines = """
            intervention = [
              { type = 'vaccination', day = 2, doses_per_day = 40, efficacy = 0.5, protection = 'leaky', lasts = 9 },
              { type = 'vaccination', day = 8, coverage = 0.6, efficacy = 0.8, delay = 3, lasts = 5, again = true },
              { type = 'vaccination', day = 12.5, coverage = 0.1, again = true },
            ]
            """;
        return Invariant(
            $$"""
            days = 40
            seed = {{seed}}
            population.size = 1_500
            initial = { exposed = 40, infectious = 10, recovered = 50 }
            disease.r0 = 4
            disease.dispersion = 0.05
            {{course}}
            {{(Has(1) ? "population.lifespan = 25" : "")}}
            {{(Has(2) ? $"disease.immunity = {Any("0", "6")}" : "")}}
            {{(Has(3) ? "variant = { day = 5, cases = 100, immune_escape = 0.6 }" : "")}}
            {{(Has(4) ? Vaccines : "")}}
            """
        );
    }
}
