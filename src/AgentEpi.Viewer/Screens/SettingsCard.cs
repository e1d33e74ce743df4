using AgentEpi.Viewer.Graphics;
using ImGuiNET;

namespace AgentEpi.Viewer.Screens;

/// <summary>Rows of settings. A slider acts when it is let go, and the wheel shows rows that do not fit.</summary>
internal sealed class SettingsCard(ViewState view)
{
    public const float RowHeight = 31;

    private int firstRow;

    public void Draw(Painter painter, Box box, List<Setting> settings)
    {
        const float LeastRowHeight = 25;
        bool allFit = settings.Count * LeastRowHeight <= box.Height + 1;
        if (!allFit)
        {
            painter.Text(box.CutBottom(20), "The wheel shows more.", FontFace.Small, painter.Theme.Muted);
        }

        int rows = allFit ? settings.Count : Math.Max(1, (int)(box.Height / LeastRowHeight));
        firstRow = Math.Clamp(firstRow - Math.Sign(ImGui.GetIO().MouseWheel), 0, settings.Count - rows);
        for (int row = 0; row < rows; row++)
        {
            ImGui.PushID(firstRow + row);
            DrawRow(painter, box.Row(row, rows, gap: 0), settings[firstRow + row], firstRow + row);
            ImGui.PopID();
        }
    }

    private void DrawRow(Painter painter, Box row, Setting setting, int index)
    {
        if (setting.Set is not { } set)
        {
            painter.Text(row, setting.Label, FontFace.Strong, painter.Theme.Accent);
            return;
        }

        painter.Text(row.CutLeft(215), setting.Label, FontFace.Body, painter.Theme.Text);
        if (setting.Choices is { } choices)
        {
            row = row.Inset(0, 2);
            if (painter.Tabs(ref row, choices, (int)setting.Value, row.Width) is int choice)
            {
                set(choice);
            }

            return;
        }

        var figure = row.CutRight(112, gap: 4);
        var drag = painter.Slider(row, "slider", setting.Scale.ShareOf(setting.Value));
        double shown = drag is { Share: var share } ? setting.Scale.At(share) : setting.Value;
        void SetTyped(double typed) => set(Math.Round(typed * setting.TypedUnit, 14));
        view.Entry.Draw(
            painter,
            figure,
            $"row {index} {setting.Label}",
            setting.Show(shown),
            FontFace.Strong,
            align: 1,
            SetTyped
        );
        if (drag is { IsReleased: true } && shown != setting.Value)
        {
            set(shown);
        }
    }
}
