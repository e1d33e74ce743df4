using System.Numerics;
using AgentEpi.Scenarios;
using AgentEpi.Viewer.Graphics;
using ImGuiNET;

namespace AgentEpi.Viewer.Screens;

/// <summary>
/// The cards that open over the screen: the help, the built-in scenarios, the measures and the settings.
/// </summary>
internal sealed class Cards(SessionCommands commands)
{
    private readonly ViewState view = commands.View;
    private Task<(string Name, string Title, string Description)[]>? builtIn;
    private readonly SettingsCard settingsCard = new(commands.View);
    private int firstMenuRow;

    /// <summary>A notice is drawn last, since a card would cover the answer to what was done in it.</summary>
    public void Draw(Painter painter, Action drawNotice)
    {
        var settings = view.Overlay switch
        {
            OpenCard.Settings => new ModelSettings(commands).All(),
            OpenCard.Measures => MeasureSettings.Of(commands),
            _ => null,
        };
        (string Title, Vector2 Size, Action<Painter, Box> DrawBody) overlay = view.Overlay switch
        {
            OpenCard.Help => ("Keys", new(980, 540), DrawHelp),
            OpenCard.Scenarios => ("Built-in scenarios", new(1100, 560), DrawMenu),
            _ => (
                view.Overlay == OpenCard.Measures ? "Measures" : "Settings that restart the outbreak",
                new(620, 72 + (SettingsCard.RowHeight * settings!.Count)),
                (_, box) => settingsCard.Draw(painter, box, settings)
            ),
        };
        var screen = Painter.WholeScreen;
        Widgets.BeginLayer("overlay", screen);
        var size = Vector2.Min(overlay.Size, screen.Size - new Vector2(20));
        var card = Box.At(Vector2.Round(screen.Centre - (size / 2)), size);
        if (settings is not null)
        {
            // The curves stay in sight, since the point is to watch them change.
            card = Box.At(Vector2.Min(card.Min, new(26, 66)), size);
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

        drawNotice();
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
            "On the map, the wheel zooms, a drag pans, a click tells an agent's story and a right click seeds a case. "
            + "On the curves, a drag draws a guess. A click on a chart fills the window, and one on a slider's figure "
            + "lets you type it. Ctrl+Q quits.";
        var theme = painter.Theme;
        foreach (string line in painter.Wrap(Mouse, FontFace.Small, box.Width).AsEnumerable().Reverse())
        {
            painter.Text(box.CutBottom(20), line, FontFace.Small, theme.Muted);
        }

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

                var key = row.CutLeft(index == 0 ? 66 : 38, gap: 8).Inset(0, 3);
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
}
