using System.Globalization;
using System.Text;
using SkiaSharp;
using SkiaSharp.HarfBuzz;
using Color = ScottPlot.Color;

namespace AgentEpi.Reports.Figures;

/// <summary>
/// A line of text on a sheet. ScottPlot's own labels vanish on a machine without fonts, and reach an SVG as the glyphs
/// of one font, so every caption is drawn here: as shapes in a PNG, and as the text itself in an SVG.
/// </summary>
internal sealed record Caption(string Text, float Size, Color Colour)
{
    private const int LongestMeasured = 400;

    public string Text { get; private init; } = Wording.Printable(Text);

    public bool IsBold { get; init; }

    /// <summary>Reads from bottom to top.</summary>
    public bool IsUpright { get; init; }

    public float Width => Runs().Sum(run => WidthOf(run.Typeface, run.Text));

    /// <summary>The characters that no typeface on this machine has.</summary>
    public IEnumerable<Rune> Undrawable =>
        Text.EnumerateRunes().Where(rune => IsForeign(rune) && Typefaces.Fallback(rune) is null);

    private SKTypeface Typeface => IsBold ? Typefaces.Bold : Typefaces.Regular;

    private SKPoint Start { get; init; }

    /// <summary>The text before it was shortened.</summary>
    private string? Whole { get; init; }

    /// <summary>Puts the baseline's start (anchor 0), middle (0.5) or end (1) at a point.</summary>
    public Caption At(float x, float y, float anchor = 0) =>
        this with
        {
            Start = IsUpright ? new(x, y + (anchor * Width)) : new(x - (anchor * Width), y),
        };

    /// <summary>Ends in an ellipsis if it would be wider.</summary>
    public Caption Within(float width)
    {
        if (Text.Length <= LongestMeasured && Width <= width)
        {
            return this;
        }

        int[] starts = StringInfo.ParseCombiningCharacters(Text[..Math.Min(Text.Length, LongestMeasured)]);
        Caption Cut(int count) => this with { Text = Text[..starts[count]].TrimEnd() + "…", Whole = Text };
        int fits = 0;
        for (int stride = 256; stride > 0; stride /= 2)
        {
            fits += fits + stride < starts.Length && Cut(fits + stride).Width <= width ? stride : 0;
        }

        return starts.Length == 0 ? this : Cut(fits);
    }

    /// <summary>Breaks at spaces, and shortens what is left for the last line.</summary>
    public IEnumerable<Caption> Wrapped(float width, int mostLines)
    {
        var line = Within(width);
        int space = line.Whole is null || mostLines == 1 ? -1 : line.Text.LastIndexOf(' ');
        Caption Part(Range range) => this with { Text = Text[range] };
        return space <= 0
            ? Text.Length == 0
                ? []
                : [line]
            : [Part(..space), .. Part((space + 1)..).Wrapped(width, mostLines - 1)];
    }

    public void Draw(SKCanvas canvas)
    {
        using var restore = new SKAutoCanvasRestore(canvas);
        using var paint = new SKPaint { Color = Colour.ToSKColor(), IsAntialias = true };
        canvas.Translate(Start);
        canvas.RotateDegrees(IsUpright ? -90 : 0);
        foreach (var (typeface, text) in Runs())
        {
            using var font = FontOf(typeface);
            if (typeface == Typeface)
            {
                canvas.DrawText(text, 0, 0, font, paint);
            }
            else
            {
                canvas.DrawShapedText(text, 0, 0, font, paint);
            }

            canvas.Translate(WidthOf(typeface, text), 0);
        }
    }

    public string ToSvg()
    {
        var svg = new StringBuilder();
        var invariant = CultureInfo.InvariantCulture;
        svg.Append(
            invariant,
            $"<text x=\"{Start.X:0.#}\" y=\"{Start.Y:0.#}\" font-size=\"{Size}\" fill=\"{Colour.ToHex()}\""
        );
        svg.Append(IsBold ? " font-weight=\"600\"" : "");
        if (IsUpright)
        {
            svg.Append(invariant, $" transform=\"rotate(-90 {Start.X:0.#} {Start.Y:0.#})\"");
        }

        // The reader's font may be wider than the one that the layout was measured in.
        if (!Text.EnumerateRunes().Any(IsForeign))
        {
            svg.Append(invariant, $" textLength=\"{Width:0.#}\" lengthAdjust=\"spacingAndGlyphs\"");
        }

        svg.Append('>').Append(Wording.Escaped(Text));
        return svg.Append(Whole is null ? "" : $"<title>{Wording.Escaped(Whole)}</title>").Append("</text>").ToString();
    }

    private bool IsForeign(Rune rune) => !rune.IsAscii && !Typeface.Has(rune);

    private SKFont FontOf(SKTypeface typeface) =>
        new(typeface, Size)
        {
            Subpixel = true,
            LinearMetrics = true,
            Hinting = SKFontHinting.None,
        };

    private float WidthOf(SKTypeface typeface, string text)
    {
        using var font = FontOf(typeface);
        if (typeface == Typeface)
        {
            return font.MeasureText(text);
        }

        using var shaper = new SKShaper(typeface);
        return shaper.Shape(text, font).Width;
    }

    /// <summary>
    /// Stretches of one typeface. A space stays in its stretch, so that right-to-left words keep their order.
    /// </summary>
    private List<(SKTypeface Typeface, string Text)> Runs()
    {
        var runs = new List<(SKTypeface Typeface, string Text)>();
        foreach (var rune in Text.EnumerateRunes())
        {
            var last = runs.Count > 0 ? runs[^1].Typeface : null;
            var typeface =
                rune.Value == ' ' ? last
                : IsForeign(rune) ? Typefaces.Fallback(rune)
                : null;
            string text = typeface is null && IsForeign(rune) ? "□" : rune.ToString();
            if ((typeface ?? Typeface) == last)
            {
                runs[^1] = (last, runs[^1].Text + text);
            }
            else
            {
                runs.Add((typeface ?? Typeface, text));
            }
        }

        return runs;
    }
}
