using System.CommandLine;
using AgentEpi.Cli.Options;
using AgentEpi.Scenarios;

namespace AgentEpi.Cli.Viewing;

/// <summary>The flags of <c>view</c>. No type of the viewer appears here, so other commands never load it.</summary>
internal sealed class ViewOptions
{
    public Argument<string> Scenario { get; } = ScenarioOptions.Argument("reference");

    public Argument<string?> Other { get; } =
        new("OTHER")
        {
            Description = "A second scenario, shown to the right of the first on the same seed.",
            Arity = ArgumentArity.ZeroOrOne,
        };

    public ScenarioOptions Changes { get; } = new();

    public DeviceOptions Devices { get; } = new();

    public PrintOptions Printing { get; } = new();

    public Option<int?> Replicate { get; } =
        Flags.Whole("--replicate", "K", 0, Limits.Replicates - 1, "The member of the ensemble to show. Default: 0.");

    public Option<double?> Day { get; } =
        Flags.Number(
            "--day",
            "D",
            0,
            Limits.Days,
            "The day to show, or to start on, paused. A screenshot's default is the peak."
        );

    public Option<double?> Speed { get; } = Flags.Number("--speed", "DAYS", 0.01, 1_000, "Days played each second.");

    public Option<bool> SideBySide { get; } =
        Flags.Switch("--side-by-side", "Show the outbreak with no measures beside it.");

    public Option<bool> Predict { get; } =
        Flags.Switch("--predict", "Open paused, with all that gives the outcome away hidden. P reveals it.");

    public Option<int?> Runs { get; } =
        Flags.Whole("--runs", "N", 0, 10_000, "Draw this many other runs as faint curves, with their final sizes.");

    public Option<string> Map { get; } =
        Flags.Choice("--map", "What the map shows. Default: people.", "people", "tree", "stages");

    public Option<string> Fill { get; } =
        Flags.Choice(
            "--fill",
            "Fill the window with one chart.",
            "map",
            "curves",
            "sizes",
            "beds",
            "icu",
            "regions",
            "ages",
            "activity",
            "offspring",
            "phase",
            "rt"
        );

    public Option<string> Size { get; } =
        Flags.Text<string>("--size", "WxH", "The window or picture in pixels. Default: 1280x720.");

    public Option<bool> FullScreen { get; } = Flags.Switch("--fullscreen", "Fill the screen.");

    public Option<string> Theme { get; } = Flags.Choice("--theme", "The colours. Default: dark.", "dark", "light");

    public Option<double?> TextSize { get; } =
        Flags.Number("--text-size", "X", 0.7, 1.4, "Scale text and controls. Default: 1.");

    public Option<string> Curves { get; } =
        Flags.Choice("--curves", "The scale of the curves. Default: everyone.", "everyone", "cases", "log");

    public Option<double?> Zoom { get; } = Flags.Number("--zoom", "X", 1, 10_000, "Magnify the middle of the map.");

    public Option<bool> NoArcs { get; } = Flags.Switch("--no-arcs", "Draw no arcs or rings over the agents.");

    public Option<bool> NoControls { get; } = Flags.Switch("--no-controls", "Hide the controls, as for a slide.");

    public Option<string> Out { get; } =
        Flags.Text<string>("--out", "DIR", "Where Save puts scenarios. Default: the current folder.");

    public Option<string> Screenshot { get; } =
        Flags.Text<string>("--screenshot", "F.png", "Draw one picture, with no display.");

    public Option<string> Record { get; } =
        Flags.Text<string>("--record", "F", "Draw a film, with no display: F.mp4, F.gif, or a folder of PNG frames.");

    public Option<double?> Until { get; } =
        Flags.Number("--until", "D", 0, Limits.Days, "The day on which a film ends. Default: the last.");

    public Option<int?> FrameRate { get; } =
        Flags.Whole("--fps", "N", 1, 120, "A film's frames each second. Default: 25.");

    public Option<bool> Force { get; } =
        Flags.Switch("--force", "Replace a picture, a film or frames that are there already.");

    public Option<bool> Benchmark { get; } =
        Flags.Switch("--benchmark", "Measure the frame rate while simulating, and close.");

    public void AddTo(Command command)
    {
        command.Add(Scenario);
        command.Add(Other);
        Changes.AddTo(command);
        Flags.Add(command, Replicate, Day, Speed, SideBySide, Predict, Runs, Map, Fill);
        Flags.Add(command, Size, FullScreen, Theme, TextSize, Curves, Zoom, NoArcs, NoControls);
        Flags.Add(command, Out, Screenshot, Record, Until, FrameRate, Force, Benchmark);
        Devices.AddTo(command);
        Printing.AddTo(command);
    }
}
