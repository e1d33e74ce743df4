using System.Collections.Concurrent;
using System.Text;
using SkiaSharp;

namespace AgentEpi.Reports.Figures;

/// <summary>
/// Inter, which is built in so that a machine without fonts gets text, and the machine's own for other scripts.
/// </summary>
internal static class Typefaces
{
    private static readonly ConcurrentDictionary<int, SKTypeface?> Fallbacks = [];

    public static SKTypeface Regular { get; } = Inter("Regular");

    public static SKTypeface Bold { get; } = Inter("SemiBold");

    public static bool Has(this SKTypeface typeface, Rune rune) => typeface.GetGlyph(rune.Value) != 0;

    /// <summary>One of the machine's typefaces that has the character, if any does.</summary>
    public static SKTypeface? Fallback(Rune rune) => Fallbacks.GetOrAdd(rune.Value, code =>
        {
            // Skia without fontconfig matches no characters, though it does list the families that it finds.
            var fonts = SKFontManager.Default;
            return fonts.MatchCharacter(code)
                ?? fonts
                    .FontFamilies.Order(StringComparer.Ordinal)
                    .Select(family => fonts.MatchFamily(family))
                    .FirstOrDefault(typeface => typeface?.Has(rune) == true);
        });

    private static SKTypeface Inter(string weight)
    {
        using var data = SKData.CreateCopy(InterFiles.Read(weight));
        return SKTypeface.FromData(data) ?? throw new RunFailedException("The built-in typeface could not be read.");
    }
}
