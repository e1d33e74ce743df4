using System.Numerics;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Layouts;

namespace AgentEpi.Viewer.Tests.Graphics;

public class ColourTests
{
    private const int Columns = 1_280,
        Pixels = 256,
        CellsPerPixel = Columns / Pixels;

    private static readonly PixelSampling Everyone = new(0, 0, CellsPerPixel, Pixels, Pixels);

    /// <summary>
    /// Full colour vision, then protanopia, deuteranopia and tritanopia after Machado, Oliveira and Fernandes (2009).
    /// </summary>
    private static readonly Vector3[][] Eyes =
    [
        [Vector3.UnitX, Vector3.UnitY, Vector3.UnitZ],
        [
            new(0.152286f, 1.052583f, -0.204868f),
            new(0.114503f, 0.786281f, 0.099216f),
            new(-0.003882f, -0.048116f, 1.051998f),
        ],
        [
            new(0.367322f, 0.860646f, -0.227968f),
            new(0.280085f, 0.672501f, 0.047413f),
            new(-0.011820f, 0.042940f, 0.968881f),
        ],
        [
            new(1.255528f, -0.076749f, -0.178779f),
            new(-0.078411f, 0.930809f, 0.147602f),
            new(0.004733f, 0.691367f, 0.303900f),
        ],
    ];

    [Fact]
    public void States_stay_twenty_Lab_units_apart_under_each_kind_of_colour_blindness()
    {
        var distances =
            from theme in new[] { Theme.Dark, Theme.Light }
            from eye in Eyes
            from first in Enum.GetValues<CellLook>()
            from second in Enum.GetValues<CellLook>()
            where first < second
            select (first, second, Apart: Vector3.Distance(Lab(theme[first], eye), Lab(theme[second], eye)));
        Assert.DoesNotContain(distances, pair => pair.Apart < 20);
    }

    [Fact]
    public void From_afar_a_pixel_mixes_all_of_its_agents()
    {
        // Two columns in each five are infectious.
        byte[] cells =
        [
            .. Enumerable
                .Range(0, Columns * Columns)
                .Select(cell => (byte)(cell % 5 is 1 or 4 ? CellLook.Infectious : CellLook.Recovered)),
        ];
        var (ill, well) = (Theme.Dark[CellLook.Infectious].Levels, Theme.Dark[CellLook.Recovered].Levels);
        var expected = Vector3.SquareRoot((0.4f * ill * ill) + (0.6f * well * well));
        var pixel = Assert.Single(new PixelBlender().Blend(cells, Columns, Everyone, Theme.Dark).ToArray().Distinct());
        Assert.InRange(Vector3.Distance(expected, pixel.Levels), 0, 2f / 255);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void One_case_in_a_million_and_a_half_is_a_dot_in_its_own_colour(bool isDark)
    {
        var theme = isDark ? Theme.Dark : Theme.Light;
        byte[] cells = [.. Enumerable.Repeat((byte)CellLook.Susceptible, Columns * Columns)];
        cells[(703 * Columns) + 211] = (byte)CellLook.Infectious;
        var pixels = new PixelBlender().Blend(cells, Columns, Everyone, theme).ToArray();
        Assert.Equal(theme[CellLook.Infectious], pixels[(703 / CellsPerPixel * Pixels) + (211 / CellsPerPixel)]);
        Assert.Equal(5, pixels.Count(pixel => pixel != theme[CellLook.Susceptible]));
    }

    [Fact]
    public void More_cases_never_look_like_fewer()
    {
        byte[] cells = [.. Enumerable.Repeat((byte)CellLook.Susceptible, Columns * Columns)];
        int[] order = [.. Enumerable.Range(0, cells.Length)];
        new Random(1).Shuffle(order);
        var redness = new List<long>();
        for (int cases = 1; cases < cells.Length; cases *= 2)
        {
            Array.ForEach(order[..cases], cell => cells[cell] = (byte)CellLook.Infectious);
            redness.Add(
                new PixelBlender().Blend(cells, Columns, Everyone, Theme.Dark).ToArray().Sum(pixel => (long)pixel.Red)
            );
        }

        Assert.Equal(redness.Distinct().Order(), redness);
    }

    private static Vector3 Lab(Colour colour, Vector3[] eye)
    {
        static Vector3 Each(Vector3 values, Func<float, float> change) =>
            new(change(values.X), change(values.Y), change(values.Z));
        static Vector3 Times(Vector3[] rows, Vector3 by) =>
            new(Vector3.Dot(rows[0], by), Vector3.Dot(rows[1], by), Vector3.Dot(rows[2], by));
        var linear = Each(colour.Levels, level =>
            level < 0.04045f ? level / 12.92f : MathF.Pow((level + 0.055f) / 1.055f, 2.4f)
        );
        var seen = Vector3.Clamp(Times(eye, linear), Vector3.Zero, Vector3.One);
        var xyz = Times(
            [new(0.4124f, 0.3576f, 0.1805f), new(0.2126f, 0.7152f, 0.0722f), new(0.0193f, 0.1192f, 0.9505f)],
            seen
        );
        var roots = Each(xyz / new Vector3(0.9505f, 1, 1.089f), share =>
            share > 0.008856f ? MathF.Cbrt(share) : (7.787f * share) + (16f / 116)
        );
        return new((116 * roots.Y) - 16, 500 * (roots.X - roots.Y), 200 * (roots.Y - roots.Z));
    }
}
