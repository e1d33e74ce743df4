using System.Numerics;
using AgentEpi.Viewer.Charts;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Layouts;
using AgentEpi.Viewer.Playback;
using ImGuiNET;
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
            cards.Draw(painter);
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
        List<TrackSnapshot> ready = [.. session.Tracks.Select(TrackSnapshot.Of).OfType<TrackSnapshot>()];
        snapshots =
            ready.Count == session.Tracks.Count ? ready
            : waitedSeconds < PatienceSeconds ? snapshots
            : [];
    }

    private void DrawMainLayer(Painter painter)
    {
        var screen = Widgets.BeginLayer("main");
        var box = screen.Inset(18, 12);
        var controls = view.ShowsControls ? box.CutBottom(ControlBar.HeightAt(box.Width), gap: 10) : default;
        DrawHeader(painter, box.CutTop(48, gap: 10));
        maps.Clear();
        if (snapshots.Count == 1)
        {
            DrawAlone(painter, box, snapshots[0]);
        }

        for (int side = 0; snapshots.Count > 1 && side < snapshots.Count; side++)
        {
            ImGui.PushID(side);
            DrawSide(painter, box.Column(side, snapshots.Count, gap: 32), side);
            ImGui.PopID();
        }

        if (view.ShowsControls)
        {
            new ControlBar(painter, commands).Draw(controls);
        }

        DrawStatus(painter, box);
        ImGui.End();
    }

    private void DrawHeader(Painter painter, Box box)
    {
        var (scenario, theme) = (session.Scenario, painter.Theme);
        double day = snapshots.Count > 0 ? snapshots.Max(snapshot => snapshot.Outbreak.Day) : session.Playhead.Day;
        var clock = box.CutRight(170, gap: 10);
        painter.Text(
            clock.CutTop(30),
            $"Day {ScreenText.Count(Math.Floor(day))}",
            FontFace.Large,
            theme.Text,
            align: 1
        );
        string ofDays = $"of {ScreenText.Count(PlaybackSteps.InDays(session.Playhead.LastStep))}";
        painter.Text(clock, ScreenText.Date(scenario, day) ?? ofDays, FontFace.Small, theme.Muted, align: 1);
        string[] facts =
        [
            ScreenText.Plural(scenario.People.Size, "agent", "agents"),
            FormattableString.Invariant(
                $"seed {scenario.Seed}{(session.Replicate > 0 ? $", replicate {session.Replicate}" : "")}"
            ),
            session.HasRival ? "" : scenario.Description,
        ];
        painter.Text(
            box.CutTop(30),
            session.HasRival ? "Two scenarios on one seed" : scenario.Name,
            FontFace.Large,
            theme.Text
        );
        painter.Text(box, string.Join("  ·  ", facts.Where(fact => fact.Length > 0)), FontFace.Small, theme.Muted);
    }

    private void DrawAlone(Painter painter, Box box, TrackSnapshot snapshot)
    {
        Counters.DrawRow(painter, box.CutTop(50, gap: 10), snapshot);
        var small = new SmallCharts(painter, snapshot, snapshots).Available();
        float mapWidth = MathF.Round(box.Width * 0.565f),
            belowMap = box.Height - (float)(mapWidth / Tiling.Aspect);

        // On a squarer screen the small charts get a row of their own, and otherwise they go under the curves.
        bool haveOwnRow = belowMap > 130;
        int count = Math.Min(small.Count, haveOwnRow || box.Height > 440 ? 4 : 2);
        int rows = count == 4 && !haveOwnRow ? 2 : 1,
            columns = count / rows;
        var foot = haveOwnRow ? box.CutBottom(belowMap - 10, gap: 10) : default;
        maps.Add(panels[0].Draw(painter, box.CutLeft(mapWidth, gap: 20), snapshot.Outbreak));
        foot = haveOwnRow ? foot : box.CutBottom(box.Height * (rows == 2 ? 0.46f : 0.36f), gap: 8);
        for (int index = 0; index < count; index++)
        {
            small[index](foot.Row(index / columns, rows, gap: 4).Column(index % columns, columns, gap: 8));
        }

        DrawCurveHeading(painter, box.CutTop(24, gap: 4));
        CurvesChart.Draw(painter, box, snapshot, snapshots, view.CurveScale);
    }

    private void DrawSide(Painter painter, Box box, int side)
    {
        var snapshot = snapshots[side];
        string title =
            session.HasRival ? snapshot.Scenario.Name
            : side == 0 ? "With no measures"
            : "With measures";
        painter.Text(box.CutTop(22, gap: 6), title, FontFace.Strong, painter.Theme.Accent);
        var upper = box.CutTop(MathF.Round(box.Height * 0.54f), gap: 8);
        Counters.DrawList(painter, upper.CutRight(200, gap: 14), snapshot);
        maps.Add(panels[side].Draw(painter, upper, snapshot.Outbreak));
        DrawCurveHeading(painter, box.CutTop(22, gap: 2) with { Right = box.Right - 220 });
        var small = box.CutRight(200, gap: 8);
        new SmallCharts(painter, snapshot, snapshots).Available()[0](
            small with
            {
                Top = small.Top - 22,
                Bottom = small.Bottom - 20,
            }
        );
        CurvesChart.Draw(painter, box, snapshot, snapshots, view.CurveScale);
    }

    private void DrawCurveHeading(Painter painter, Box row)
    {
        foreach (var scale in Enum.GetValues<CurveScale>().Reverse().Where(_ => view.ShowsControls))
        {
            string label = scale == CurveScale.Logarithmic ? "Log" : scale.ToString();
            var tab = row.CutRight(painter.WidthOf(label, FontFace.Small) + 18, gap: 4);
            if (painter.Button(tab, label, scale == view.CurveScale, FontFace.Small))
            {
                view.CurveScale = scale;
            }
        }

        painter.Text(row, "People, by day", FontFace.Small, painter.Theme.Text);
    }

    private void DrawStatus(Painter painter, Box box)
    {
        var middle = maps.Count > 0 ? maps[^1].Panel.Centre / Scale : box.Centre;
        if (session.Awaited is { } track && waitedSeconds >= PatienceSeconds && session.Failure is null)
        {
            string progress = track.Progress > 0 ? $"… {ScreenText.Count(100 * track.Progress)}%" : "…";
            painter.Pill(middle, $"Simulating{progress}", FontFace.Strong, painter.Theme.Text);
        }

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
