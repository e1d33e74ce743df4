using AgentEpi.Engine;
using AgentEpi.Scenarios;
using AgentEpi.Viewer.Charts;
using AgentEpi.Viewer.Layouts;
using AgentEpi.Viewer.Playback;
using AgentEpi.Viewer.Screens;

namespace AgentEpi.Viewer.Tests.Playback;

public class OutbreakTests
{
    private const string Everything = """
        days = 150
        population.size = 4_000
        initial = { exposed = 20, infectious = 5, recovered = 300 }
        disease = { r0 = 4, latent = 2, infectious = 4, dispersion = 0.3, immunity = 30, death_rate = 0.004 }
        severity = { hospital = 0.1, death = 0.03, hospital_stay = 6 }
        variant = { day = 40, cases = 20, immune_escape = 0.6 }
        layer = [{ type = "household", share = 0.3, sizes = [0.2, 0.3, 0.5] }, { type = "community", share = 0.7 }]
        intervention = [{ type = "vaccination", day = 10, doses_per_day = 30, efficacy = 0.8 }]
        """;

    [Theory]
    [InlineData(Sessions.Plain)]
    [InlineData(Everything)]
    public void The_cells_match_the_engines_daily_counts_going_on_and_going_back(string toml)
    {
        var scenario = Scenario.Parse(toml);
        var expected = new Simulation(scenario, new() { Device = "cpu" }).Run(1)[0].Curves;
        using var session = Sessions.Settled(scenario);
        var days = Enumerable.Range(0, scenario.Days + 1).ToList();
        foreach (int day in days.Concat(days.AsEnumerable().Reverse()))
        {
            var outbreak = session.Show(day);
            foreach (var (look, series) in ScreenText.StatesOf(scenario))
            {
                Assert.Equal((day, look, expected[series][day]), (day, look, outbreak.CellsThatAre(look)));
                Assert.Equal(expected[series][day], outbreak.Count(look));
            }
        }
    }

    [Fact]
    public void Superspreaders_are_the_infectious_who_have_infected_ten_so_far()
    {
        using var session = Sessions.Settled(Scenario.Parse(Sessions.Plain).With("disease.dispersion", 0.16));
        int found = 0;
        for (int day = 5; day <= 60; day += 5)
        {
            var outbreak = session.Show(day);
            var past = outbreak.Tree.Where(record => record.Day <= day).ToList();
            var offspring = past.ToLookup(record => record.Infector);
            int[] expected =
            [
                .. past.Where(record => record.EndDay > day && offspring[record.Agent].Count() >= 10)
                    .Select(record => record.Agent)
                    .Order(),
            ];
            Assert.Equal(
                expected,
                Enumerable.Range(0, 6_000).Where(agent => outbreak.Cells[agent] == (byte)CellLook.Superspreader)
            );
            found += expected.Length;
        }

        Assert.True(found > 20);
    }

    [Theory]
    [InlineData(50)]
    [InlineData(70)]
    public void Rt_is_R0_times_the_share_susceptible(int day)
    {
        using var session = Sessions.Settled(Scenario.Parse(Sessions.Plain).With("population.size", 300_000));
        var outbreak = session.Show(day);
        int step = outbreak.Step,
            halfDay = PlaybackSteps.PerDay / 2;
        double expected = 2.5 * outbreak.Log.Count(CellLook.Susceptible, step - (halfDay / 2)) / 300_000;
        double transmissions = outbreak.Log.Transmissions(step) - outbreak.Log.Transmissions(step - halfDay);
        Assert.Equal(expected, outbreak.RtAt(step)!.Value, tolerance: 4 * expected / Math.Sqrt(transmissions));
        Assert.Null(outbreak.RtAt(0));
    }

    [Fact]
    public void A_story_names_the_infector_and_the_offspring_so_far_and_nothing_to_come()
    {
        using var session = Sessions.Settled(Scenario.Parse(Sessions.Plain));
        var outbreak = session.Main.Outbreak!;
        var children = outbreak.Tree.ToLookup(record => record.Infector);
        var infection = outbreak.Tree.First(record => record.Day > 20 && children[record.Agent].Count() > 4);
        var offspring = children[infection.Agent].ToList();
        var history = new AgentHistory(outbreak, infection.Agent);

        session.Show(infection.Day - 0.1);
        Assert.Equal(["Not infected so far"], new AgentHistoryText(history).Lines().Select(line => line.Text));

        session.Show(offspring[^1].Day - (1.0 / PlaybackSteps.PerDay));
        Assert.Equal(offspring.Where(child => child.Day <= outbreak.Day), history.Offspring);
        Assert.DoesNotContain(offspring[^1], history.Offspring);

        session.Show(100);
        Assert.All(history.Chain.Zip(history.Chain.Skip(1)), link =>
            Assert.Equal(link.First.Infector, link.Second.Agent)
        );
        Assert.Equal(0, history.Chain[^1].Tick);
        Assert.Equal(
            [infection.Infector!.Value, history.Chain[^1].Agent, .. offspring.Select(child => child.Agent)],
            new AgentHistoryText(history).Lines().Select(line => line.Agent).OfType<int>()
        );
    }

    [Fact]
    public void The_band_holds_the_quantiles_of_the_ensemble()
    {
        var scenario = Scenario.Parse(Sessions.Plain);
        using var session = Sessions.Settled(scenario, bandRuns: 41);
        double[] onDay30 =
        [
            .. new Simulation(scenario, new() { Device = "cpu" })
                .Run(41)
                .Select(run => run.Curves[Series.Infectious][30])
                .Order(),
        ];
        Assert.Equal(onDay30[1], session.Main.Band!.Low[30], tolerance: 1e-9);
        Assert.Equal(onDay30[39], session.Main.Band.High[30], tolerance: 1e-9);
    }
}
