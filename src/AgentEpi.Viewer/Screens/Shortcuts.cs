using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Playback;

namespace AgentEpi.Viewer.Screens;

/// <summary>What some keys do. They go by SDL's names, and the help shows the first.</summary>
internal sealed record Shortcut(string[] Keys, string Description, Action<SessionCommands> Act, bool Repeats = false);

/// <summary>The one list of keys, for the keyboard and for the help.</summary>
internal static class Shortcuts
{
    public static IReadOnlyList<(string Heading, Shortcut[] Shortcuts)> Groups { get; } =
    [
        (
            "Time",
            [
                new(["Space", "PageDown"], "Play or pause", to => to.Session.Playhead.PlayOrPause()),
                new(["Right"], "A day on", to => to.Session.Playhead.StepDays(1), Repeats: true),
                new(["Left"], "A day back", to => to.Session.Playhead.StepDays(-1), Repeats: true),
                new(["PageUp"], "Ten days back", to => to.Session.Playhead.StepDays(-10), Repeats: true),
                new(["Home"], "To day 0", to => to.Session.Playhead.GoTo(0)),
                new(["End"], "To the last day", to => to.Session.Playhead.GoTo(double.MaxValue)),
                new(["Up"], "Faster", to => to.Session.Playhead.Faster()),
                new(["Down"], "Slower", to => to.Session.Playhead.Slower()),
                new(["R"], "Restart, with nothing done", to => to.Session.Restart()),
                new(["N"], "Again with a new seed", to => to.Session.NextSeed()),
                new(["E"], "Pour in 200 more runs", to => to.Pour()),
                new(["Delete", "Backspace"], "Wipe the runs and the guess", to => to.WipeCharts()),
            ]
        ),
        (
            "The outbreak",
            [
                new(["P"], "Predict, or reveal", to => to.View.IsPredicting ^= true),
                new([","], "Fewer contacts", to => to.SetContacts(to.Session.ValueOf(Lever.Contacts) - 0.1)),
                new(["."], "More contacts", to => to.SetContacts(to.Session.ValueOf(Lever.Contacts) + 0.1)),
                new(["L"], "Lock down, or lift it", to => to.ToggleLockdown()),
                new(["V"], "Vaccinate, or stop", to => to.ToggleVaccination()),
                new(["O"], "Other measures", to => to.View.Toggle(OpenCard.Measures)),
                new(["C"], "Seed a case with a click", to => to.ToggleSeeding()),
                new(["D"], "Settings: disease and people", to => to.View.Toggle(OpenCard.Settings)),
                new(["B"], "Side by side, with no measures", to => to.Session.ToggleSideBySide()),
                new(["M"], "Built-in scenarios", to => to.View.Toggle(OpenCard.Scenarios)),
                new(["S"], "Save as a scenario", to => to.Save()),
                new(["Escape"], "Close what is open", to => to.View.CloseAll()),
            ]
        ),
        (
            "The view",
            [
                new(["Z"], "Zoom in", to => to.View.Magnify(2)),
                new(["X"], "Zoom out", to => to.View.Magnify(0.5f)),
                new(["0", "Keypad 0"], "Show everyone", to => to.View.Camera.Zoom = 1),
                new(["W"], "People, tree or stages", to => to.NextMap()),
                new(["A"], "Arcs and rings", to => to.View.ShowsArcs ^= true),
                new(["Tab"], "Fill the window, chart by chart", to => to.View.FillNext()),
                new(["G"], "Scale of the curves", to => to.View.NextCurveScale()),
                new(["+", "=", "Keypad +"], "Larger text", to => to.View.TextSize += 0.1),
                new(["-", "Keypad -"], "Smaller text", to => to.View.TextSize -= 0.1),
                new(["T"], "Light or dark", to => to.View.Theme = to.View.Theme.IsDark ? Theme.Light : Theme.Dark),
                new(["U"], "Hide or show the controls", to => to.View.ShowsControls ^= true),
                new(["F", "F11"], "Full screen", to => to.View.IsFullScreen ^= true),
                new(["H", "F1", "?"], "This help", to => to.View.Toggle(OpenCard.Help)),
            ]
        ),
    ];

    public static Shortcut? Of(string key) =>
        Groups.SelectMany(group => group.Shortcuts).FirstOrDefault(shortcut => shortcut.Keys.Contains(key));
}
