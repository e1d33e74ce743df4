using System.Numerics;
using AgentEpi.Viewer.Charts;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Layouts;
using AgentEpi.Viewer.Playback;

namespace AgentEpi.Viewer.Screens;

/// <summary>The rows of controls at the foot of the window: time, then the measures and the menus.</summary>
internal sealed class ControlBar(Painter painter, SessionCommands commands)
{
    private const float RowHeight = 32,
        Gap = 7,
        WidthForTwoRows = 1230;

    private readonly Session session = commands.Session;
    private readonly ViewState view = commands.View;
    private readonly Theme theme = painter.Theme;

    public static float HeightAt(float width) => ((width < WidthForTwoRows ? 3 : 2) * (RowHeight + Gap)) - Gap;

    public void Draw(Box box)
    {
        DrawTransport(box.CutTop(RowHeight, Gap));
        DrawMeasures(box.CutTop(RowHeight));
        DrawMenus(box with { Top = box.Bottom - RowHeight });
    }

    /// <summary>A triangle that points right, or left for a negative size.</summary>
    private static void Arrow(Vector2 centre, float size, Colour ink) =>
        Painter.Triangle(
            centre + (size * new Vector2(-0.75f, -1)),
            centre + new Vector2(size, 0),
            centre + (size * new Vector2(-0.75f, 1)),
            ink
        );

    private static void Bar(Vector2 centre, float width, float height, Colour ink) =>
        Painter.Fill(Box.At(centre - (new Vector2(width, height) / 2), new(width, height)), ink);

    private void DrawTransport(Box row)
    {
        var playhead = session.Playhead;
        void StepButton(Box box, int days)
        {
            void DrawFace(Colour ink)
            {
                Arrow(box.Centre - new Vector2(days * 2, 0), days * 6, ink);
                Bar(box.Centre + new Vector2(days * 6, 0), 2, 12, ink);
            }

            if (painter.Button(box, $"step {days}", isOn: false, DrawFace))
            {
                playhead.StepDays(days);
            }
        }

        StepButton(row.CutLeft(36, Gap), -1);
        DrawPlay(row.CutLeft(52, Gap));
        StepButton(row.CutLeft(36, 2 * Gap), 1);
        Press(row.CutRight(RowHeight), "+", playhead.Faster);
        string speed =
            $"{ScreenText.Number(playhead.DaysPerSecond)} {(playhead.DaysPerSecond == 1 ? "day" : "days")}/s";
        painter.Text(row.CutRight(100), speed, FontFace.Body, theme.Text, align: 0.5f);
        Press(row.CutRight(RowHeight, 2 * Gap), "−", playhead.Slower);
        if (painter.Slider(row, "time", playhead.Step / (double)playhead.LastStep) is { } drag)
        {
            playhead.GoTo(drag.Share * PlaybackSteps.InDays(playhead.LastStep));
            view.HoldsClock = true;
        }

        MarkActions(row.Inset(8, 0));
    }

    private void DrawPlay(Box box)
    {
        void DrawFace(Colour ink)
        {
            if (session.Playhead.IsPlaying)
            {
                Bar(box.Centre - new Vector2(4, 0), 4, 14, ink);
                Bar(box.Centre + new Vector2(4, 0), 4, 14, ink);
            }
            else
            {
                Arrow(box.Centre, 8, ink);
            }
        }

        if (painter.Button(box, "play", isOn: true, DrawFace))
        {
            session.Playhead.PlayOrPause();
        }
    }

    private void MarkActions(Box track)
    {
        foreach (var action in session.Actions.All)
        {
            var tip = new Vector2(
                track.Left + (track.Width * action.Step / session.Playhead.LastStep),
                track.Centre.Y - 7
            );
            Painter.Triangle(
                tip + new Vector2(-4, -7),
                tip + new Vector2(4, -7),
                tip,
                action.Lever switch
                {
                    Lever.Vaccination => theme[CellLook.Vaccinated],
                    Lever.SeedCase => theme[CellLook.Infectious],
                    _ => theme.Text,
                }
            );
        }
    }

    private void DrawMeasures(Box row)
    {
        double contacts = session.ValueOf(Lever.Contacts);
        string figure = $"Contacts {ScreenText.Count(100 * contacts)}%";
        view.Entry.Draw(painter, row.CutLeft(116).Inset(-5, 0), "contacts", figure, FontFace.Body, align: 0, typed =>
            commands.Act(Lever.Contacts, typed / 100)
        );
        if (painter.Slider(row.CutLeft(168, 2 * Gap), "contacts", contacts / SessionCommands.MostContacts) is { } drag)
        {
            double wanted = Math.Round(20 * drag.Share * SessionCommands.MostContacts) / 20;
            view.HoldsClock = true;
            if (wanted != contacts)
            {
                commands.SetContacts(wanted);
            }
        }

        void Add(string label, Action act, bool isOn) =>
            Press(row.CutLeft(painter.ButtonWidth(label), Gap), label, act, isOn);
        Add("Lockdown", commands.ToggleLockdown, commands.IsLockedDown);
        Add("Vaccinate", commands.ToggleVaccination, commands.IsVaccinating);
        Add("Measures", () => view.Toggle(OpenCard.Measures), isOn: false);
    }

    private void DrawMenus(Box row)
    {
        void Add(string label, Action act, bool isOn = false) =>
            Press(row.CutRight(painter.ButtonWidth(label), Gap), label, act, isOn);
        Add("Help", () => view.Toggle(OpenCard.Help));
        Add("Save", commands.Save);
        Add("Scenarios", () => view.Toggle(OpenCard.Scenarios));
        Add("Side by side", session.ToggleSideBySide, session.Tracks.Count > 1);
        Add("Settings", () => view.Toggle(OpenCard.Settings));
        Add("New seed", session.NextSeed);
        Add("Restart", session.Restart);
    }

    private void Press(Box box, string label, Action act, bool isOn = false)
    {
        if (painter.Button(box, label, isOn))
        {
            act();
        }
    }
}
