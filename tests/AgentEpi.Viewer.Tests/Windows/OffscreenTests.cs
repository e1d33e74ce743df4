using System.Buffers.Binary;
using System.Diagnostics;
using AgentEpi.Scenarios;
using AgentEpi.Viewer.Charts;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Layouts;
using AgentEpi.Viewer.Screens;

namespace AgentEpi.Viewer.Tests.Windows;

public sealed class OffscreenTests : IDisposable
{
    private static readonly string[] ShortFilm =
    [
        "--size",
        "641x361",
        "--day",
        "10",
        "--until",
        "12",
        "--speed",
        "5",
        "--fps",
        "10",
    ];

    private readonly Scratch scratch = new();

    public OffscreenTests() => scratch.Write("town.toml", Sessions.Plain);

    [SkippableFact]
    public void A_screenshot_needs_no_display_and_is_the_same_as_that_frame_of_a_recording()
    {
        NeedsMesa();
        Assert.Equal(
            new(0, "Wrote new/day.png\n", ""),
            View("--screenshot", "new/day.png", "--day", "11", "--speed", "5", "--size", "641x361", "--no-controls")
        );
        Assert.Equal(0, View(["--record", "frames", "--no-controls", .. ShortFilm]).ExitCode);

        byte[] png = File.ReadAllBytes(scratch.PathOf("new/day.png"));
        Assert.Equal(
            (641, 361),
            (BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(16)), BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(20)))
        );
        Assert.Equal(
            [false, false, true, false, false],
            Directory
                .GetFiles(scratch.PathOf("frames"))
                .Order()
                .Select(frame => File.ReadAllBytes(frame).SequenceEqual(png))
        );
        Assert.Matches("holds frames already.*--force", View("--record", "frames").Errors);
    }

    [SkippableTheory]
    [InlineData("-a film.mp4", "h264,642,362,5")]
    [InlineData("a:film.gif", "gif,641,361,5")]
    public void Films_go_through_ffmpeg(string name, string expected)
    {
        NeedsMesa();
        string[] probe =
            "-v error -count_frames -show_entries stream=codec_name,width,height,nb_read_frames -of csv=p=0".Split(' ');
        var start = new ProcessStartInfo(Needs.Program("ffprobe", "ffmpeg"), [.. probe, scratch.PathOf(name)]);
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        Assert.Equal(0, View([$"--record={name}", .. ShortFilm]).ExitCode);
        Assert.Equal(expected, Tool.Run(start).Output.Trim());
    }

    [SkippableFact]
    public void Without_ffmpeg_a_film_is_refused_with_the_way_round()
    {
        NeedsMesa();
        var start = StartInfo("--record", "film.mp4");
        (start.FileName, start.Environment["PATH"]) = (Needs.Program("dotnet", "dotnet-sdk"), scratch.Folder);
        var result = Tool.Run(start);
        Assert.Equal(1, result.ExitCode);
        Assert.Matches("need ffmpeg.*folder for PNG frames", result.Errors);
    }

    [SkippableFact]
    public void With_no_display_the_window_says_what_still_works()
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        var result = View();
        Assert.Equal(1, result.ExitCode);
        Assert.Matches("(?s)no display.*--screenshot", result.Errors);
    }

    [Theory]
    [InlineData("--size: give pixels from 640x360", "--size", "12x9")]
    [InlineData("--day: the scenario ends on day 100", "--screenshot", "a.png", "--day", "101")]
    [InlineData("ends in .png", "--screenshot", "town.toml")]
    [InlineData("ends in .mp4 or .gif", "--record", "film.avi")]
    [InlineData("only one of", "--record", "film.gif", "--benchmark")]
    [InlineData("shows up to 100,000,000 agents", "--set", "population.size=100_000_001")]
    public void Bad_flags_are_named(string message, params string[] flags)
    {
        var result = View(flags);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(message, result.Errors);
    }

    [SkippableTheory]
    [InlineData("--screenshot", "mine.png")]
    [InlineData("--record", "mine.gif")]
    public void A_file_is_replaced_only_with_force(string flag, string name)
    {
        scratch.Write(name, "mine");
        var refused = View(flag, name);
        Assert.Equal((2, "mine"), (refused.ExitCode, scratch.Read(name)));
        Assert.Matches("is there already.*--force", refused.Errors);
        if (flag == "--screenshot")
        {
            NeedsMesa();
            Assert.Equal(0, View(flag, name, "--force", "--size", "640x360").ExitCode);
            Assert.Contains("PNG", scratch.Read(name));
        }
    }

    [SkippableFact]
    public void A_prediction_looks_the_same_whatever_is_to_come()
    {
        NeedsMesa();
        var town = Scenario.Parse(Sessions.Plain);
        var vaccinating = town.With("intervention.0", "{ type = 'vaccination', day = 21, coverage = 0 }");
        byte[] Picture(double coverage, bool isPredicting)
        {
            using var session = Sessions.Settled(
                vaccinating.With("intervention.0.coverage", coverage),
                day: 12,
                bandRuns: 3
            );
            var view = new ViewState { IsPredicting = isPredicting, CurveScale = CurveScale.Cases };
            using var recorder = new Recorder(
                new(session, view, "", _ => { }),
                Window.LeastWidth,
                Window.LeastHeight,
                default
            );
            recorder.Draw();
            return recorder.Surface.Read().ToArray();
        }

        Assert.True(Picture(0.1, isPredicting: true).SequenceEqual(Picture(0.9, isPredicting: true)));
        Assert.False(Picture(0.1, isPredicting: false).SequenceEqual(Picture(0.9, isPredicting: false)));
    }

    [SkippableFact, Long]
    public void Every_built_in_scenario_draws_with_every_key_pressed()
    {
        NeedsMesa();
        using var session = Sessions.Settled(Scenario.Parse(Sessions.Plain), bandRuns: 2);
        var commands = new SessionCommands(session, new(), scratch.Folder, _ => { });
        using var recorder = new Recorder(commands, Window.LeastWidth, Window.LeastHeight, default);
        var keys = new Queue<Shortcut>(Shortcuts.Groups.SelectMany(group => group.Shortcuts));
        foreach (string name in BuiltInScenarios.Names)
        {
            var scenario = Scenario.Load(name);
            bool canShrink = scenario is { People: { Size: > 50_000, Regions.Count: 1 }, Layers: not [LatticeLayer] };
            session.Open(canShrink ? Shrunk(scenario) : scenario);
            for (int press = 0; press < 2 && keys.TryDequeue(out var key); press++)
            {
                key.Act(commands);
            }

            session.Playhead.GoTo(Math.Min(scenario.Days, 365) / 3.0);
            commands.View.Selected = keys.Count % 4 == 1 ? 1 : null;
            recorder.Draw();
            Assert.Equal(
                session.Tracks.Select(track => track.Outbreak!.Step),
                recorder.Screen.Maps.Select(map => map.Step)
            );
            Assert.True(recorder.Surface.Read().ToArray().Distinct().Count() > 100, name);
        }

        Assert.Empty(keys);

        // With more initial cases, a realised R0 would be searched for by simulation.
        static Scenario Shrunk(Scenario scenario) =>
            scenario
                .With("days", Math.Min(scenario.Days, 365))
                .With("initial.exposed", Math.Min(scenario.Initial.Exposed, 20))
                .With("initial.recovered", Math.Min(scenario.Initial.Recovered, 40_000))
                .With("population.size", 50_000);
    }

    [SkippableTheory]
    [InlineData("population.size", "2")]
    [InlineData("days", "1")]
    [InlineData("days", "20_000")]
    [InlineData("disease.r0", "0")]
    [InlineData("initial.exposed", "0")]
    [InlineData("layer", "[{ type = 'lattice', width = 1 }]")]
    [InlineData("layer", "[{ type = 'lattice', width = 6_000 }]")]
    [InlineData("name", "'%s %n ## 東京'")]
    public void Extreme_scenarios_show_their_people_from_afar_and_close_by(string key, string value)
    {
        NeedsMesa();
        var scenario = Scenario.Parse(Sessions.Plain).With("initial.exposed", 1).With(key, value);
        using var session = Sessions.Settled(scenario, day: 0.5, bandRuns: 2);
        var commands = new SessionCommands(session, new() { CurveScale = CurveScale.Logarithmic }, "", _ => { });
        using var recorder = new Recorder(commands, Window.LeastWidth, Window.LeastHeight, default);
        var blue = Theme.Dark[CellLook.Susceptible];
        foreach (float zoom in new[] { 1, 10_000 })
        {
            commands.View.Camera.Zoom = zoom;
            recorder.Draw();
            int firstRow = (int)recorder.Screen.Maps[0].Panel.Top;
            var belowCounters = recorder.Surface.Read()[(3 * Window.LeastWidth * firstRow)..];
            Assert.InRange(belowCounters.Count([blue.Red, blue.Green, blue.Blue]), 200, int.MaxValue);
        }
    }

    public void Dispose() => scratch.Dispose();

    private static void NeedsMesa() =>
        Needs.That(
            System.Runtime.InteropServices.NativeLibrary.TryLoad("libEGL_mesa.so.0", out _),
            "Mesa's EGL is not installed (Debian: libegl1)."
        );

    private ProcessStartInfo StartInfo(params string[] flags)
    {
        var start = Tool.StartInfo(
            scratch.Folder,
            ["view", "town.toml", "--device", "cpu", "--replicates", "5", .. flags]
        );
        start.Environment.Remove("DISPLAY");
        start.Environment.Remove("WAYLAND_DISPLAY");
        return start;
    }

    private ToolResult View(params string[] flags) => Tool.Run(StartInfo(flags));
}
