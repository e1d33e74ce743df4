using System.Numerics;

namespace AgentEpi.Viewer.Graphics;

/// <summary>Red in the lowest byte and opacity in the highest, as OpenGL and ImGui take it.</summary>
internal readonly record struct Colour(uint Bits)
{
    public byte Red => (byte)Bits;

    public byte Green => (byte)(Bits >> 8);

    public byte Blue => (byte)(Bits >> 16);

    /// <summary>Red, green and blue from 0 to 1.</summary>
    public Vector3 Levels => new Vector3(Red, Green, Blue) / 255;

    /// <summary>From the way that the web writes a colour, 0xRRGGBB.</summary>
    public static Colour Hex(uint hex) => new(0xFF000000 | ((hex & 0xFF) << 16) | (hex & 0xFF00) | (hex >> 16));

    public Colour Faded(double opacity) => new((Bits & 0xFFFFFF) | ((uint)(255 * Math.Clamp(opacity, 0, 1)) << 24));

    public Colour Towards(Colour other, float share)
    {
        var mixed = (255 * Vector3.Lerp(Levels, other.Levels, share)) + new Vector3(0.5f);
        return Hex(((uint)mixed.X << 16) | ((uint)mixed.Y << 8) | (uint)mixed.Z);
    }
}
