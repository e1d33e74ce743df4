using System.Globalization;
using AgentEpi.Viewer.Graphics;
using ImGuiNET;

namespace AgentEpi.Viewer.Screens;

/// <summary>Lets a number be typed over the figure that shows it. While one is, it takes all the keys.</summary>
internal sealed class NumberEntry(Action<string> refuse)
{
    private const int LongestText = 12;

    private (string Id, Action<double> Set)? target;
    private string text = "";

    public bool IsOpen => target is not null;

    public void Open(string id, Action<double> set) => (target, text) = ((id, set), "");

    /// <summary>Takes a key by SDL's name for it.</summary>
    public void Press(string key)
    {
        key = key.Replace("Keypad ", "", StringComparison.Ordinal);
        if (key is [(>= '0' and <= '9') or '.' or ',' or '-'] && text.Length < LongestText)
        {
            text += key;
        }
        else if (key is "Backspace" or "Delete")
        {
            text = text[..Math.Max(0, text.Length - 1)];
        }
        else if (key is "Return" or "Enter" or "Tab" or "Escape" && target is var (_, set))
        {
            target = null;
            Finish(key == "Escape" ? "" : text, set);
        }
    }

    /// <summary>Draws a figure that a click opens for typing. A click elsewhere leaves it as it was.</summary>
    public void Draw(Painter painter, Box box, string id, string shown, FontFace face, float align, Action<double> set)
    {
        if (painter.Row(box, $"type {id}"))
        {
            Open(id, set);
        }
        else if (target?.Id == id && ImGui.IsMouseClicked(ImGuiMouseButton.Left))
        {
            target = null;
        }
        else if (ImGui.IsItemHovered() && !IsOpen)
        {
            painter.Tip.Lines = [new("Click to type a value")];
        }

        if (target?.Id == id)
        {
            Painter.Outline(box, painter.Theme.Accent, Widgets.Rounding);
        }

        painter.Text(box.Inset(5, 0), target?.Id == id ? $"{text}|" : shown, face, painter.Theme.Text, align);
    }

    /// <summary>A comma marks thousands for some and decimals for others, so it is refused.</summary>
    private void Finish(string typed, Action<double> set)
    {
        if (double.TryParse(typed, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double value))
        {
            set(value);
        }
        else if (typed.Length > 0)
        {
            refuse($"\"{typed}\" cannot be used. Type digits, with a point for any decimals and no sign or comma.");
        }
    }
}
