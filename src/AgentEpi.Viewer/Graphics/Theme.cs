using AgentEpi.Viewer.Layouts;
using static AgentEpi.Viewer.Graphics.Colour;

namespace AgentEpi.Viewer.Graphics;

/// <summary>
/// The states have the hues of the report's figures, after Okabe and Ito. Their lightness is set so that cases stand
/// out from the crowd, and so that they stay apart under each kind of colour blindness.
/// </summary>
internal sealed record Theme(
    Colour Background,
    Colour Panel,
    Colour Control,
    Colour Grid,
    Colour Text,
    Colour Muted,
    Colour Accent,
    Colour[] Looks
)
{
    public static Theme Dark { get; } =
        new(
            Background: Hex(0x10151D),
            Panel: Hex(0x080B10),
            Control: Hex(0x242D3B),
            Grid: Hex(0x222A36),
            Text: Hex(0xEEF2F7),
            Muted: Hex(0x9AA6B6),
            Accent: Hex(0x6DB3FF),
            [
                Hex(0x080B10),
                Hex(0x1F4180),
                Hex(0xFFDD66),
                Hex(0xFF6426),
                Hex(0x2F7D72),
                Hex(0x7FC4FF),
                Hex(0xB8B2B2),
                Hex(0xFFFFFF),
            ]
        );

    public static Theme Light { get; } =
        new(
            Background: Hex(0xFFFFFF),
            Panel: Hex(0xF3F5F8),
            Control: Hex(0xE4E9F0),
            Grid: Hex(0xE6EAF0),
            Text: Hex(0x18202C),
            Muted: Hex(0x586475),
            Accent: Hex(0x0B62C4),
            [
                Hex(0xF3F5F8),
                Hex(0xA3C6F2),
                Hex(0xF7B928),
                Hex(0xC93400),
                Hex(0x2F9C8C),
                Hex(0x2A3FB0),
                Hex(0x4A4646),
                Hex(0x000000),
            ]
        );

    public bool IsDark => Background.Green < Text.Green;

    /// <summary>Around the members of a household.</summary>
    public Colour Home => Panel.Towards(Text, IsDark ? 0.55f : 0.45f);

    /// <summary>The class's guess, in a hue that no state has.</summary>
    public Colour Guess => Hex(IsDark ? 0xE58BE8u : 0xA32CA8u);

    public Colour this[CellLook look] => Looks[(int)look];

    /// <summary>One of several groups, along a ramp from blue through green and amber to purple.</summary>
    public Colour OfGroup(int index, int count)
    {
        Colour[] ramp =
        [
            Accent,
            Line(CellLook.Recovered),
            Hex(IsDark ? 0xFFDD66u : 0xB87A00u),
            this[CellLook.Infectious],
            Guess,
        ];
        float place = index * (ramp.Length - 1f) / Math.Max(1, count - 1);
        int below = Math.Min((int)place, ramp.Length - 2);
        return ramp[below].Towards(ramp[below + 1], place - below);
    }

    /// <summary>A dot among lines needs more contrast than one in a crowd.</summary>
    public Colour Dot(CellLook look) => this[look].Towards(Line(look), 0.5f);

    /// <summary>A colour that is quiet on the map needs more contrast as a thin line or as text.</summary>
    public Colour Line(CellLook look) =>
        look switch
        {
            CellLook.Susceptible => this[look].Towards(Accent, 0.6f),
            CellLook.Recovered when IsDark => this[look].Towards(Hex(0x5FE0C8), 0.5f),
            _ => this[look],
        };
}
