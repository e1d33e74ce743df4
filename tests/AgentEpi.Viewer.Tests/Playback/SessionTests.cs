using AgentEpi.Engine;
using AgentEpi.Scenarios;
using AgentEpi.Viewer.Charts;
using AgentEpi.Viewer.Layouts;
using AgentEpi.Viewer.Playback;
using AgentEpi.Viewer.Screens;

namespace AgentEpi.Viewer.Tests.Playback;

public class SessionTests
{
    private static readonly Scenario Map = Scenario.Parse(Sessions.Plain);

    [Theory]
    [InlineData(nameof(Lever.Contacts), 0.4)]
    [InlineData(nameof(Lever.Contacts), 2)]
    [InlineData(nameof(Lever.Lockdown), 0.25)]
    [InlineData(nameof(Lever.Vaccination), 200)]
    public void An_action_leaves_the_past_alone_and_changes_the_agents_and_the_twin(string lever, double value)
    {
        const double Day = 20.28125;
        using var session = Sessions.Settled(Map, Day);
        var (before, twinBefore) = (session.Main.Outbreak!, session.Main.Solution!.Twin);
        session.Act(Enum.Parse<Lever>(lever), value);
        var (after, twin) = (session.Show(Day), session.Main.Solution!.Twin);

        Assert.Equal(before.Tree.Where(record => record.Day < Day), after.Tree.Where(record => record.Day < Day));
        Assert.NotEqual(before.Curves[Series.Susceptible][22], after.Curves[Series.Susceptible][22]);
        double expected =
            lever == nameof(Lever.Vaccination)
                ? twinBefore.Rt[21] * (1 - ((21 - Day) * 180 / 6_000))
                : twinBefore.Rt[21] * value;
        Assert.Equal(expected, twin.Rt[21], tolerance: 0.015 * expected);
    }

    [Fact]
    public void A_seeded_case_shows_at_once_on_both_sides()
    {
        using var session = Sessions.Settled(Map, day: 5.5);
        session.ToggleSideBySide();
        int agent = session.Show(5.5).Nearest(40, 30, reach: 3, look => look == CellLook.Susceptible)!.Value;
        new SessionCommands(session, new(), "", _ => { }).SeedCaseNear(40, 30);
        session.Settle();
        Assert.All(session.Tracks, track => Assert.Equal((byte)CellLook.Exposed, track.Outbreak!.Cells[agent]));
    }

    [Fact]
    public void A_case_seeded_on_a_users_network_goes_to_that_person_whatever_the_id()
    {
        using var scratch = new Scratch();
        scratch.Write("edges.csv", "from,to\n7,O'Neil\nO'Neil,0\n");
        const string Toml = """
            days = 5
            disease = { latent = 50, infectious = 1 }
            layer = [{ type = "network", file = "edges.csv", rate = 0 }]
            """;
        using var session = Sessions.Settled(Scenario.Load(scratch.Write("ids.toml", Toml)), day: 1);

        session.Act(Lever.SeedCase, 1);
        session.Settle();

        var import = Assert.IsType<Importation>(Assert.Single(session.Tracks[0].Scenario.Interventions));
        Assert.Equal(1, import.Agent);
    }

    [Fact]
    public void A_saved_scenario_replays_every_event_and_overwrites_nothing()
    {
        using var scratch = new Scratch();
        using var session = Sessions.Settled(Map);
        session.NextSeed();
        session.Set("disease.r0", 3);
        foreach (
            var (day, lever, value) in new[]
            {
                (3.3, Lever.SeedCase, 77),
                (10.1, Lever.Contacts, 1.35),
                (15.7, Lever.Lockdown, 0.25),
                (18, Lever.Vaccination, 50),
                (30.5, Lever.Vaccination, 0),
                (33, Lever.Lockdown, 1),
                (40, Lever.Vaccination, 80),
            }
        )
        {
            session.Playhead.GoTo(day);
            session.Act(lever, value);
        }

        var shown = session.Show(50);
        string path = SavedScenario.Write(session, scratch.Folder);
        var saved = Scenario.Load(path);

        Assert.Equal((2, 5), (saved.Seed, saved.Interventions.Count));
        Assert.Equal(shown.Tree, new Simulation(saved, new() { Device = "cpu", RecordsTree = true }).Run(1)[0].Tree);
        Assert.Equal(
            [scratch.PathOf("test-town-1.toml"), scratch.PathOf("test-town-2.toml")],
            [path, SavedScenario.Write(session, scratch.Folder)]
        );
    }

    [Fact]
    public void A_drag_is_one_action_and_acting_in_the_past_drops_what_came_after()
    {
        using var session = Sessions.Settled(Map, day: 30);
        session.Act(Lever.Lockdown, 0.25);
        session.Playhead.GoTo(10);
        for (int move = 1; move <= 300; move++)
        {
            session.Act(Lever.Contacts, move / 200.0);
        }

        Assert.Equal([new(PlaybackSteps.OfDay(10), Lever.Contacts, 1.5)], session.Actions.All);
        Assert.Equal(1.5, session.Show(10).Scenario.Interventions.Cast<ContactChange>().Single().Factor.At(50));
        session.Act(Lever.Contacts, 1);
        Assert.Empty(session.Actions.All);
    }

    [Fact]
    public void The_playhead_waits_for_a_slow_simulation_and_the_controls_do_not()
    {
        // A user's window that is too long gives a warning with each simulation, and this one then holds it up.
        using var gate = new ManualResetEventSlim(true);
        var scenario = Map.With("disease.latent", 0).With("engine.windows_per_day", 1);
        using var session = new Session(
            scenario,
            null,
            new(new() { Device = "cpu", Warn = _ => gate.Wait() }, BandRuns: 0)
        );
        session.Show(10);
        gate.Reset();
        session.Playhead.IsPlaying = true;
        session.Act(Lever.Lockdown, 0);
        session.Advance(seconds: 1);
        Assert.Equal((10, session.Main), (session.Playhead.Day, session.Awaited));

        session.Playhead.GoTo(4);
        session.Advance(seconds: 0);
        Assert.Equal((4, true), (session.Main.Outbreak!.Day, session.IsUpToDate));
        session.Advance(seconds: 100);
        Assert.InRange(session.Playhead.Day, 9.9, 10);

        gate.Set();
        session.Settle();
        session.Advance(seconds: 100);
        Assert.Equal(100, session.Main.Outbreak!.Day);
        Assert.Equal(
            session.Main.Outbreak.Curves[Series.Susceptible][11],
            session.Main.Outbreak.Count(CellLook.Susceptible)
        );
    }

    [Fact]
    public void A_new_job_cancels_the_one_running_and_skips_those_waiting()
    {
        using ManualResetEventSlim started = new(),
            released = new();
        using var jobs = new LatestJob();
        var log = new List<string>();
        jobs.Start(cancellation =>
        {
            started.Set();
            released.Wait(CancellationToken.None);
            log.Add(cancellation.IsCancellationRequested ? "first, cancelled" : "first");
        });
        started.Wait();
        jobs.Start(_ => log.Add("second"));
        jobs.Start(_ => log.Add("third"));
        released.Set();
        jobs.Wait(default);
        Assert.Equal(["first, cancelled", "third"], log);
    }

    [Fact]
    public void A_short_first_run_is_the_start_of_the_whole_one()
    {
        var track = new ScenarioTrack(Map, new(Map));
        track.Simulate(lastDay: 25, replicate: 3, new() { Device = "cpu" }, () => 0, default);
        var first = track.Outbreak!;
        Assert.Equal(PlaybackSteps.OfDay(25), track.ReadyStep);
        track.Simulate(lastDay: 100, replicate: 3, new() { Device = "cpu" }, () => PlaybackSteps.OfDay(25), default);
        first.Seek(int.MaxValue);
        Assert.Equal(first.Cells, track.Outbreak!.Cells);
    }

    [Fact]
    public void Short_runs_after_an_action_add_up_to_the_run_from_day_0()
    {
        var town = Map.With("population.size", 200_000).With("initial.exposed", 200).With("days", 50);
        using var session = Sessions.Settled(town, day: 25.4);
        session.Act(Lever.Lockdown, 0.25);
        var expected = new Simulation(session.Main.Scenario, new() { Device = "cpu", RecordsTree = true }).Run(1)[0];
        var outbreak = session.Show(45);
        Assert.True(expected.Tree.SequenceEqual(outbreak.Tree));
        Assert.Equal(expected.Curves[Series.Infectious][45], outbreak.CellsThatAre(CellLook.Infectious));
    }

    [Fact]
    public void Side_by_side_drops_the_measures_and_agrees_until_they_start()
    {
        using var session = Sessions.Settled(
            Map.With("intervention.0", "{ type = 'contacts', day = 20, factor = 0.3 }")
        );
        using var plain = Sessions.Settled(Map);
        session.ToggleSideBySide();
        Assert.Equal(session.Show(19.9).Cells, session.Tracks[0].Outbreak!.Cells);
        Assert.NotEqual(session.Show(30).Cells, session.Tracks[0].Outbreak!.Cells);
        Assert.Equal(plain.Show(30).Cells, session.Tracks[0].Outbreak!.Cells);
    }

    [Fact]
    public void What_cannot_be_done_leaves_a_notice_and_changes_nothing()
    {
        using var scratch = new Scratch();
        using var session = Sessions.Settled(Map, day: 100);
        var commands = new SessionCommands(session, new(), scratch.Write("a-file", ""), _ =>
            Assert.Fail("Nothing can be saved there.")
        );
        var track = session.Main;
        commands.ToggleLockdown();
        Assert.Contains("last day", commands.View.Notice);
        commands.Set("disease.dispersion", 5);
        Assert.Contains("cannot be above 1", commands.View.Notice);
        commands.Save();
        Assert.Contains("a-file", commands.View.Notice);
        Assert.Same(track, session.Main);
    }

    [Fact]
    public void Every_key_does_one_thing() =>
        Assert.Distinct(Shortcuts.Groups.SelectMany(group => group.Shortcuts).SelectMany(shortcut => shortcut.Keys));

    [Fact]
    public void Curves_pass_through_the_daily_values_and_make_up_no_peak()
    {
        double[] daily = [0, 0, 1, 50, 51, 3, 0];
        Assert.Equal(daily, daily.Select((_, day) => Chart.Between(daily, day)), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.All(Enumerable.Range(0, 600), point => Assert.InRange(Chart.Between(daily, point / 100.0), 0, 51));
    }
}
