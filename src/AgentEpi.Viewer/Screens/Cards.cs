using System.Numerics;
using AgentEpi.Scenarios;
using AgentEpi.Viewer.Charts;
using AgentEpi.Viewer.Graphics;
using ImGuiNET;

namespace AgentEpi.Viewer.Screens;

/// <summary>
/// The cards that open over the screen: the help, the built-in scenarios, and the disease's settings.
/// </summary>
internal sealed class Cards(SessionCommands commands)
{
    private readonly ViewState view = commands.View;
    private Task<(string Name, string Title, string Description)[]>? builtIn;
    private int firstMenuRow;

    public void Draw(Painter painter)
    {
        (string Title, Vector2 Size, Action<Painter, Box> DrawBody) overlay = view.Overlay switch
        {
            OpenCard.Help => ("Keys", new(980, 540), DrawHelp),
            OpenCard.Scenarios => ("Built-in scenarios", new(1100, 560), DrawMenu),
            _ => (
                "Disease and measures",
                new(560, 330 + (32 * DiseaseSettings.PeriodsOf(commands.Session.Scenario).Count)),
                DrawSettings
            ),
        };
        var screen = Painter.WholeScreen;
        Widgets.BeginLayer("overlay", screen);
        var size = Vector2.Min(overlay.Size, screen.Size - new Vector2(20));
        var card = Box.At(Vector2.Round(screen.Centre - (size / 2)), size);
        if (view.Overlay == OpenCard.Settings)
        {
            // The curves stay in sight, since the point is to watch them change.
            card = Box.At(card.Min with { X = Math.Min(card.Left, 40) }, size);
        }
        else
        {
            Painter.Fill(screen, painter.Theme.Panel.Faded(0.6));
        }

        Painter.Fill(card, painter.Theme.Background, 2 * Widgets.Rounding);
        Painter.Outline(card, painter.Theme.Muted.Faded(0.4), 2 * Widgets.Rounding);
        var inside = card.Inset(22, 16);
        var heading = inside.CutTop(32, gap: 8);
        bool closes = painter.Button(heading.CutRight(32), "×");
        painter.Text(heading, overlay.Title, FontFace.Large, painter.Theme.Text);
        overlay.DrawBody(painter, inside);
        if (closes || (ImGui.IsMouseClicked(ImGuiMouseButton.Left) && !card.Contains(ImGui.GetMousePos())))
        {
            view.Overlay = OpenCard.None;
        }

        painter.EndLayer();
    }

    private static (string Name, string Title, string Description)[] ReadBuiltIn() =>
        [
            .. BuiltInScenarios
                .Names.OrderByDescending(name => name.StartsWith("lecture-", StringComparison.Ordinal))
                .Select(name => (Name: name, Scenario: Scenario.Load(name)))
                .Select(entry => (entry.Name, entry.Scenario.Name, $"{entry.Name}: {entry.Scenario.Description}")),
        ];

    /// <summary>Each row is a button too, so that the mouse reaches everything.</summary>
    private void DrawHelp(Painter painter, Box box)
    {
        const string Mouse =
            "On the map: the wheel zooms, a drag pans, a click tells an agent's story, "
            + "a right click seeds a case. Ctrl+Q quits.";
        var theme = painter.Theme;
        painter.Text(box.CutBottom(24, gap: 4), Mouse, FontFace.Small, theme.Muted);
        int rows = 1 + Shortcuts.Groups.Max(group => group.Shortcuts.Length);
        foreach (var (index, (heading, shortcuts)) in Shortcuts.Groups.Index())
        {
            var column = box.Column(index, Shortcuts.Groups.Count, gap: 10);
            painter.Text(column.Row(0, rows, gap: 0), heading, FontFace.Strong, theme.Accent);
            foreach (var (place, shortcut) in shortcuts.Index())
            {
                var row = column.Row(1 + place, rows, gap: 0);
                if (painter.Row(row, shortcut.Description))
                {
                    shortcut.Act(commands);
                }

                var key = row.CutLeft(index == 0 ? 66 : 32, gap: 8).Inset(0, 3);
                Painter.Fill(key, theme.Control, 5);
                painter.Text(key, shortcut.Keys[0].Replace("Escape", "Esc"), FontFace.Small, theme.Text, align: 0.5f);
                painter.Text(row, shortcut.Description, FontFace.Body, theme.Text);
            }
        }
    }

    private void DrawMenu(Painter painter, Box box)
    {
        const int Columns = 3;
        const float RowHeight = 34;
        if ((builtIn ??= Task.Run(ReadBuiltIn)) is not { IsCompleted: true, Result: var entries })
        {
            return;
        }

        var footer = box.CutBottom(28, gap: 4);
        int rows = Math.Max(1, (int)(box.Height / RowHeight)),
            allRows = (entries.Length + Columns - 1) / Columns;
        firstMenuRow = Math.Clamp(firstMenuRow - Math.Sign(ImGui.GetIO().MouseWheel), 0, Math.Max(0, allRows - rows));
        string hint = allRows > rows ? "The wheel shows more." : "Point at one to read about it.";
        foreach (var (index, (name, title, description)) in entries.Index())
        {
            int row = (index % allRows) - firstMenuRow;
            if (row < 0 || row >= rows)
            {
                continue;
            }

            var cell = box.Column(index / allRows, Columns, gap: 8).Row(row, Math.Min(rows, allRows), gap: 0);
            if (painter.Row(cell, name))
            {
                commands.Open(name);
            }

            hint =
                !ImGui.IsItemHovered() ? hint
                : view.IsPredicting ? name
                : description;
            var ink = title == commands.Session.Scenario.Name ? painter.Theme.Accent : painter.Theme.Text;
            painter.Text(cell.Inset(10, 0), title, FontFace.Body, ink);
        }

        painter.Text(footer.Inset(10, 0), hint, FontFace.Body, painter.Theme.Muted);
    }

    private void DrawSettings(Painter painter, Box box)
    {
        var (session, theme) = (commands.Session, painter.Theme);
        var disease = session.Scenario.Disease;
        var periods = DiseaseSettings.PeriodsOf(session.Scenario);
        float height = box.Height / (6 + periods.Count);
        void Heading(string text) => painter.Text(box.CutTop(height), text, FontFace.Strong, theme.Accent);
        void Setting(string label, double value, SliderScale scale, Func<double, string> show, Action<double> set)
        {
            var row = box.CutTop(height);
            painter.Text(row.CutLeft(190), label, FontFace.Body, theme.Text);
            var figure = row.CutRight(84, gap: 8);
            var drag = painter.Slider(row, label, scale.ShareOf(value));
            double shown = drag is { Share: var share } ? scale.At(share) : value;
            painter.Text(figure, show(shown), FontFace.Strong, theme.Text, align: 1);
            if (drag is { IsReleased: true } && shown != value)
            {
                set(shown);
            }
        }

        static string Days(double days) => $"{ScreenText.Number(days)} days";
        Action<double> Restart(string key) => value => commands.Set(key, value);

        double evenest = DiseaseSettings.LargestDispersion(session.Scenario);
        Heading("These restart the outbreak");
        Setting(
            "R₀",
            disease.R0 ?? session.Main.Outbreak?.R0 ?? 1,
            new(0.5, 20),
            r0 => ScreenText.Number(r0),
            Restart("disease.r0")
        );
        foreach (var (label, key, days, mayBeZero) in periods)
        {
            Setting(label, days, new(mayBeZero ? 0 : 0.5, Math.Max(mayBeZero ? 15 : 30, 2 * days)), Days, Restart(key));
        }

        Setting(
            "Dispersion, k",
            disease.Dispersion ?? evenest,
            new(0.02, evenest),
            k => ScreenText.Number(k),
            Restart("disease.dispersion")
        );
        Heading("These set the next lockdown or campaign");
        Setting("Contacts in lockdown", commands.LockdownFactor, new(0, 0.9), ScreenText.Percent, value =>
            commands.LockdownFactor = value
        );
        Setting("Vaccinated each day", commands.DailyDoseShare, new(0.001, 0.2), ScreenText.Percent, value =>
            commands.DailyDoseShare = value
        );
    }

    /// <summary>A slider's range: even from 0, and otherwise logarithmic. Values have two digits.</summary>
    private readonly record struct SliderScale(double Least, double Most)
    {
        public double ShareOf(double value) =>
            Least == 0 ? value / Most : Math.Log(Math.Max(Least, value) / Least) / Math.Log(Most / Least);

        public double At(double share)
        {
            double value = Least == 0 ? share * Most : Least * Math.Pow(Most / Least, share);
            return Math.Min(
                Most,
                Math.Round(
                    value,
                    value switch
                    {
                        >= 10 => 0,
                        >= 1 => 1,
                        >= 0.02 => 2,
                        _ => 3,
                    }
                )
            );
        }
    }
}
