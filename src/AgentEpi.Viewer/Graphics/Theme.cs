using AgentEpi.Viewer.Layouts;
using static AgentEpi.Viewer.Graphics.Colour;

namespace AgentEpi.Viewer.Graphics;

/// <summary>
/// The states have the hues of the report's figures, after Okabe and Ito. Their lightness is set so that cases stand
/// out from the crowd, and so that they stay apart under each kind of colour blindness.
/// </summary>
internal sealed record Theme(
    Colour Background, Colour Panel, Colour Control, Colour Grid, Colour Text, Colour Muted, Colour Accent, Colour[] Looks)
{
    public static Theme Dark { get; } = new(
        Background: Hex(0x10151D), Panel: Hex(0x080B10), Control: Hex(0x242D3B), Grid: Hex(0x222A36),
        Text: Hex(0xEEF2F7), Muted: Hex(0x9AA6B6), Accent: Hex(0x6DB3FF),
        [Hex(0x080B10), Hex(0x2B5596), Hex(0xFFD95A), Hex(0xFF6633), Hex(0x459482), Hex(0x9AD2FF), Hex(0x403A3C), Hex(0xFFFFFF)]);

    public static Theme Light { get; } = new(
        Background: Hex(0xFFFFFF), Panel: Hex(0xF3F5F8), Control: Hex(0xE4E9F0), Grid: Hex(0xE6EAF0),
        Text: Hex(0x18202C), Muted: Hex(0x586475), Accent: Hex(0x0B62C4),
        [Hex(0xF3F5F8), Hex(0x9CC3EE), Hex(0xF2B01E), Hex(0xC93A0A), Hex(0x3D9C86), Hex(0x3150B8), Hex(0x55555A), Hex(0x000000)]);

    /// <summary>Behind the members of a household.</summary>
    public Colour Home => Panel.Towards(Text, 0.24f);

    public Colour this[Look look] => Looks[(int)look];

    /// <summary>A colour that is quiet on the map needs more contrast as a thin line or as text.</summary>
    public Colour Line(Look look) => look switch
    {
        Look.Susceptible => this[look].Towards(Accent, 0.6f),
        Look.Dead => Muted,
        _ => this[look],
    };
}
