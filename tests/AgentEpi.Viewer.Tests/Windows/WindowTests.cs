using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using AgentEpi.Engine;
using AgentEpi.Scenarios;
using AgentEpi.Viewer.Charts;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Layouts;

namespace AgentEpi.Viewer.Tests.Windows;

[Long]
public partial class WindowTests
{
    /// <summary>Places in a window of 1280 by 720 pixels.</summary>
    private static readonly Box Map = new(18, 130, 721, 627),
        ContactsTrack = new(142, 684, 294, 700);

    [SkippableFact]
    public void Keys_and_a_slider_change_the_run_and_the_saved_scenario_replays_it_exactly()
    {
        using var desktop = new Desktop();
        desktop.View(day: "12");
        desktop.Do("key", "Right", "Right", "Right", "Left", "l");
        desktop.Do("key", "Right", "Right", "v");
        desktop.AwaitTitle("day 16, paused");
        string AtShare(double share) => ScreenText.Number(ContactsTrack.Left + (share * ContactsTrack.Width), "0");
        desktop.Do(
            "mousemove",
            AtShare(0.5),
            "692",
            "mousedown",
            "1",
            "mousemove",
            AtShare(0.2),
            "692",
            "mousemove",
            AtShare(0.75),
            "692",
            "mouseup",
            "1"
        );
        desktop.Do("mousemove", "300", "300", "click", "3");

        // The mouse's events are taken one a frame, and keys at once, so the marker on the timeline is awaited first.
        desktop.Until("the seeded case is marked", () =>
            desktop.Pixels(new(178, 636, 1076, 648)).Contains(Theme.Dark[CellLook.Infectious])
        );
        desktop.Do("key", "Up", "Up", "Up", "Up", "space");
        desktop.AwaitTitle("day 100, paused");
        desktop.Do("key", "Prior", "Prior", "Prior", "Prior", "Prior", "Prior");
        desktop.AwaitTitle("day 40, paused");
        string saved = desktop.Save();
        Assert.Equal(0, desktop.Quit());

        var done = Scenario.Load(desktop.Scratch.PathOf(saved)).Interventions;
        Assert.Equal(
            [(16, 1.5), (14, 0.25)],
            done.OfType<ContactChange>().Select(change => (change.Day, change.Factor.At(20)))
        );
        Assert.Equal((16, 16), (done.OfType<Vaccination>().Single().Day, done.OfType<Importation>().Single().Day));
        string shown = string.Join(',', Counts().Match(desktop.Scratch.Read(saved)).Groups.Values.Skip(1));
        bool Replays(string scenario)
        {
            desktop.Scratch.Succeed("run", scenario, "--out", $"{scenario}-results", "--no-report", "--device", "cpu");
            return desktop
                .Scratch.Read($"{scenario}-results/trajectories.csv")
                .Contains($"\n0,40,{shown},", StringComparison.Ordinal);
        }

        Assert.Equal((true, false), (Replays(saved), Replays("town.toml")));
    }

    [SkippableFact]
    public void The_share_of_pixels_in_each_colour_matches_the_counts_at_any_size_and_in_either_theme()
    {
        var scenario = Scenario.Parse(Sessions.Plain);
        var curves = new Simulation(scenario, new() { Device = "cpu" }).Run(1)[0].Curves;
        using var desktop = new Desktop();
        bool Matches(Box map, Theme theme, int day)
        {
            var pixels = desktop.Pixels(map).CountBy(pixel => pixel).ToDictionary();
            var states = ScreenText
                .StatesOf(scenario)
                .Select(state =>
                    (Pixels: pixels.GetValueOrDefault(theme[state.Look]), Share: curves[state.Series][day] / 6_000)
                )
                .ToList();
            double painted = states.Sum(state => state.Pixels);
            return painted > map.Area / 3
                && states.TrueForAll(state => Math.Abs((state.Pixels / painted) - state.Share) < 0.005);
        }

        desktop.View(day: "40", "--no-arcs");
        desktop.Until("the map shows day 40", () => Matches(Map, Theme.Dark, day: 40));
        Assert.False(Matches(Map, Theme.Dark, day: 41));

        desktop.Do("key", "Prior", "t");
        desktop.Until("the map shows day 30 in the light theme", () => Matches(Map, Theme.Light, day: 30));

        // At three quarters of the size, everything stands at three quarters of its place.
        desktop.Resize("960", "540");
        desktop.Until("the map has shrunk", () =>
            Matches(Box.At(Map.Min * 0.75f, Map.Size * 0.75f), Theme.Light, day: 30)
            && !desktop.Pixels(new(545, 110, 555, 460)).Contains(Theme.Light[CellLook.Susceptible])
        );
    }

    [SkippableFact]
    public void The_wheel_zooms_a_click_tells_a_story_and_the_menu_opens_a_scenario()
    {
        using var desktop = new Desktop();
        int Count(Box box, Colour colour) => desktop.Pixels(box).Count(pixel => pixel == colour);
        desktop.View(day: "0", "--no-arcs");
        desktop.Do("mousemove", "200", "400", "click", "--repeat", "12", "--delay", "5", "4");
        desktop.Until("one agent is 30 pixels wide", () =>
            Count(new(18, 380, 721, 420), Theme.Dark[CellLook.Susceptible]) > 0
            && Enumerable
                .Range(200, 64)
                .Any(y =>
                    desktop
                        .Pixels(new(18, y, 200, y + 1))
                        .Chunk(30)
                        .Any(run => run.Length == 30 && run.All(pixel => pixel == Theme.Dark[CellLook.Susceptible]))
                )
        );

        var card = new Box(480, 175, 700, 195);
        desktop.Do("key", "0", "click", "1");
        desktop.Until("a card covers the corner of the map", () => Count(card, Theme.Dark[CellLook.Susceptible]) == 0);
        desktop.Do("key", "Escape");
        desktop.Until("the card has gone", () => Count(card, Theme.Dark[CellLook.Susceptible]) > 1_000);

        desktop.Do("key", "m", "mousemove", "380", "160");
        desktop.Until("the first entry lights up", () => Count(new(420, 145, 440, 155), Theme.Dark.Control) == 200);
        desktop.Do("click", "1");
        desktop.AwaitTitle("Chance extinction");
    }

    [SkippableFact]
    public void A_guess_is_drawn_with_the_mouse_and_outlasts_a_typed_day_and_the_reveal()
    {
        using var desktop = new Desktop();
        bool HasGuess() => desktop.Pixels(new(900, 240, 1_100, 260)).Contains(Theme.Dark.Guess);
        desktop.View(day: "0", "--predict");
        Assert.False(HasGuess());
        desktop.Do("mousemove 850 250 mousedown 1 sleep 0.5 mousemove 1150 250 sleep 0.5 mouseup 1".Split(' '));
        desktop.Until("the guess shows", HasGuess);

        desktop.Do("mousemove", "1200", "26", "click", "1");
        desktop.Until("the day is open for typing", () =>
            desktop.Pixels(new(1_110, 8, 1_200, 16)).Any(pixel => pixel.Blue > 150)
        );
        desktop.Do("key", "4", "2", "Return", "p");
        desktop.AwaitTitle("day 42, paused");
        Assert.True(HasGuess());
        desktop.Do("key", "Delete");
        desktop.Until("the guess is wiped", () => !HasGuess());
    }

    [SkippableFact]
    public void The_benchmark_measures_frames_while_a_simulation_is_running()
    {
        using var desktop = new Desktop();
        var result = Tool.Run(
            desktop.StartInfo("view", "town.toml", "--benchmark", "--speed", "100", "--json", "--device", "cpu")
        );
        var figures = JsonNode.Parse(result.Output)!;
        Assert.Equal(
            (6_000, 1280, 1),
            ((int)figures["agents"]!, (int)figures["width"]!, (double)figures["simulating_share"]!)
        );
        Assert.True((double)figures["frames_per_second"]! * (double)figures["slowest_frame_seconds"]! >= 1);
    }

    [Fact]
    public void The_worst_second_is_found_among_good_ones()
    {
        double[] good = [.. Enumerable.Repeat(0.1, 15)];
        Assert.Equal(2, FrameBenchmark.FewestInOneSecond([.. good, 0.45, 0.45, 0.45, .. good]));
    }

    [SkippableFact]
    public void Without_OpenGL_3_3_it_says_what_to_install()
    {
        using var desktop = new Desktop();
        var start = desktop.StartInfo("view", "town.toml");
        start.Environment["MESA_GL_VERSION_OVERRIDE"] = "2.1";
        var result = Tool.Run(start);
        Assert.Equal(1, result.ExitCode);
        Assert.Matches("(?s)needs OpenGL 3.3.*libgl1-mesa-dri", result.Errors);
    }

    [GeneratedRegex(@"On day 40 the window showed S = (\d+), E = (\d+), I = (\d+), R = (\d+)")]
    private static partial Regex Counts();
}
