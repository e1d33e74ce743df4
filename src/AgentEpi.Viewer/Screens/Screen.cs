using System.Numerics;
using AgentEpi.Viewer.Charts;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Playback;
using Silk.NET.OpenGL;

namespace AgentEpi.Viewer.Screens;

/// <summary>
/// Lays out and draws a whole frame. It looks the same at any size, from a projector to a dense laptop screen.
/// </summary>
internal sealed class Screen(GL gl, SessionCommands commands) : IDisposable
{
    public const int UsualWidth = 1280,
        UsualHeight = 720;

    /// <summary>
    /// A wait shorter than this goes unmentioned, and the old picture stays, so that nothing flickers.
    /// </summary>
    private const double PatienceSeconds = 0.3;

    private readonly Session session = commands.Session;
    private readonly ViewState view = commands.View;
    private readonly Gui gui = new(gl);
    private readonly Cards cards = new(commands);
    private readonly MapPanel[] panels = [new(commands), new(commands)];
    private readonly MapRenderer[] renderers = [new(gl), new(gl)];
    private readonly List<MapPicture> maps = [];
    private List<TrackSnapshot> snapshots = [];
    private double waitedSeconds;

    /// <summary>Pixels for each point, in the last frame.</summary>
    public float Scale => gui.Scale;

    /// <summary>The maps of the last frame.</summary>
    public IReadOnlyList<MapPicture> Maps => maps;

    public void Draw(int width, int height, double seconds)
    {
        double fit = Math.Min(width / (double)UsualWidth, height / (double)UsualHeight);

        // Each new scale rasterises the letters again, so it moves in steps as the window is dragged.
        const int ScaleSteps = 32;
        double scale = Math.Floor((ScaleSteps * fit * view.TextSize) + 1e-6) / ScaleSteps;
        gui.BeginFrame(width, height, (float)Math.Max(0.4, scale), seconds);
        view.Age(seconds);
        view.HoldsClock = false;
        TakePanes(seconds);
        var painter = new Painter(gui, view.Theme);
        DrawMainLayer(painter);
        if (view.Overlay != OpenCard.None)
        {
            cards.Draw(painter, () => DrawNotice(painter, Painter.WholeScreen.Inset(18, 60)));
        }

        renderers[0].Fill(new(0, 0, width, height), height, painter.Theme.Background);
        foreach (var (map, renderer) in maps.Zip(renderers))
        {
            renderer.Draw(map, height, grain: Math.Max(1, (int)(fit + 0.25)));
        }

        gui.EndFrame();
    }

    public void Dispose() => gui.Dispose();

    private void TakePanes(double seconds)
    {
        waitedSeconds = session.Awaited is null ? 0 : waitedSeconds + seconds;
        List<TrackSnapshot> ready =
        [
            .. session
                .Tracks.Select(track => TrackSnapshot.Of(track, session, view.IsPredicting))
                .OfType<TrackSnapshot>(),
        ];
        snapshots =
            ready.Count == session.Tracks.Count ? ready
            : waitedSeconds < PatienceSeconds ? snapshots
            : [];
    }

    private void DrawMainLayer(Painter painter)
    {
        Widgets.BeginLayer("main", Painter.WholeScreen, isMain: true);
        var box = Painter.WholeScreen.Inset(18, 12);
        var controls = view.ShowsControls ? box.CutBottom(ControlBar.HeightAt(box.Width), gap: 10) : default;
        DrawHeader(painter, box.CutTop(48, gap: 10));
        maps.Clear();
        void DrawMap(int side, Box room) => maps.Add(panels[side].Draw(painter, room, snapshots[side].Outbreak));
        var arrangement = new PanelArrangement(painter, commands, snapshots, DrawMap);
        var cardRoom = snapshots.Count > 0 ? arrangement.Draw(box) : box;
        if (view.ShowsControls)
        {
            new ControlBar(painter, commands).Draw(controls);
        }

        DrawStatus(painter, box);
        painter.EndLayer();
        bool hasEnded =
            session.Playhead.IsAtEnd && snapshots.Count > 0 && snapshots.TrueForAll(snapshot => snapshot.IsOver);
        view.HasClosedSummary &= hasEnded;
        if (
            hasEnded
            && view
                is
            {
                HasClosedSummary: false,
                ShowsControls: true,
                Filled: null,
                Overlay: OpenCard.None,
                Selected: null
            }
        )
        {
            view.HasClosedSummary = new SummaryCard(painter, snapshots, arrangement.Titles).Draw(cardRoom);
        }
    }

    private void DrawHeader(Painter painter, Box box)
    {
        var (scenario, theme) = (session.Scenario, painter.Theme);
        double day = snapshots.Count > 0 ? snapshots.Max(snapshot => snapshot.Outbreak.Day) : session.Playhead.Day;
        var clock = box.CutRight(170, gap: 10);
        string today = $"Day {ScreenText.Count(Math.Floor(day))}";
        view.Entry.Draw(
            painter,
            clock.CutTop(30).Inset(-5, 0),
            "day",
            today,
            FontFace.Large,
            align: 1,
            session.Playhead.GoTo
        );
        string ofDays = $"of {ScreenText.Count(PlaybackSteps.InDays(session.Playhead.LastStep))}";
        painter.Text(clock, ScreenText.Date(scenario, day) ?? ofDays, FontFace.Small, theme.Muted, align: 1);
        string[] facts =
        [
            ScreenText.Plural(scenario.People.Size, "agent", "agents"),
            FormattableString.Invariant(
                $"seed {scenario.Seed}{(session.Replicate > 0 ? $", replicate {session.Replicate}" : "")}"
            ),
            view.IsPredicting ? "The outcome is hidden until you press P"
            : session.HasRival ? ""
            : scenario.Description,
        ];
        painter.Text(
            box.CutTop(30),
            session.HasRival ? "Two scenarios on one seed" : scenario.Name,
            FontFace.Large,
            theme.Text
        );
        painter.Text(box, string.Join("  ·  ", facts.Where(fact => fact.Length > 0)), FontFace.Small, theme.Muted);
    }

    private void DrawStatus(Painter painter, Box box)
    {
        var middle = maps.Count > 0 ? maps[^1].Panel.Centre / Scale : box.Centre;
        if (session.Awaited is { } track && waitedSeconds >= PatienceSeconds && session.Failure is null)
        {
            string progress = track.Progress > 0 ? $"… {ScreenText.Count(100 * track.Progress)}%" : "…";
            painter.Pill(middle, $"Simulating{progress}", FontFace.Strong, painter.Theme.Text);
        }

        if (view.Overlay == OpenCard.None)
        {
            DrawNotice(painter, box);
        }
    }

    private void DrawNotice(Painter painter, Box box)
    {
        var lines = painter
            .Wrap(session.Failure?.Message ?? view.Notice ?? "", FontFace.Strong, box.Width - 60)
            .Take(4)
            .ToList();
        foreach (var (index, line) in lines.Index())
        {
            var centre = new Vector2(box.Centre.X, box.Bottom - 20 - (28 * (lines.Count - index)));
            painter.Pill(centre, line, FontFace.Strong, painter.Theme.Text, box.Width);
        }
    }
}
