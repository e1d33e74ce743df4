using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using AgentEpi.Viewer.Layouts;

namespace AgentEpi.Viewer.Graphics;

/// <summary>Which cells fall in which pixels: pixel x starts at column Left + x × CellsPerPixel.</summary>
internal readonly record struct PixelSampling(double Left, double Top, double CellsPerPixel, int Width, int Height);

/// <summary>
/// Draws the map from afar. A pixel is the root mean square of its agents' colours, which mixes as light does, or on a
/// light theme as ink does. This runs on the CPU, where a pass over ten million bytes costs far less than it would in
/// a software renderer's shader.
/// </summary>
internal sealed class PixelBlender
{
    private const int BlockBits = 4,
        InfectiousBit = 16;

    /// <summary>
    /// The squares of red, green and blue, and a count of the exposed with one of the infectious above it.
    /// </summary>
    private readonly Vector128<int>[] paints = new Vector128<int>[256];

    private Vector128<int>[] sums = [];
    private Colour[] pixels = [];

    /// <summary>The look of the foremost case in each pixel, or nobody.</summary>
    private CellLook[] cases = [];

    private int[] casesInBlock = [];

    /// <summary>
    /// What a mixture is flipped by to give its colour: opacity, and on a light theme every other bit too.
    /// </summary>
    private uint flip;

    /// <summary>The pixels by rows, from the top. They last until the next call.</summary>
    public ReadOnlySpan<Colour> Blend(byte[] cells, int columns, PixelSampling view, Theme theme)
    {
        int count = view.Width * view.Height,
            blocksAcross = (view.Width >> BlockBits) + 1;
        if (pixels.Length < count)
        {
            (pixels, cases) = (new Colour[count], new CellLook[count]);
        }

        sums = sums.Length > columns ? sums : new Vector128<int>[columns + 1];
        casesInBlock = new int[blocksAcross * ((view.Height >> BlockBits) + 1)];
        MixPaints(theme);
        var across = Ranges(view.Left, view.CellsPerPixel, view.Width, columns);
        var down = Ranges(view.Top, view.CellsPerPixel, view.Height, cells.Length / columns);
        for (int y = 0; y < view.Height; y++)
        {
            SumRows(cells, columns, down[y], across[0].From, across[^1].To);
            Average(
                across,
                down[y].To - down[y].From,
                y * view.Width,
                casesInBlock.AsSpan((y >> BlockBits) * blocksAcross)
            );
        }

        ShowRareCases(view, blocksAcross, theme);
        return pixels.AsSpan(0, count);
    }

    private static (int From, int To)[] Ranges(double start, double cellsPerPixel, int pixels, int cells)
    {
        var ranges = new (int From, int To)[pixels];
        for (int pixel = 0; pixel < pixels; pixel++)
        {
            int from = Math.Clamp((int)(start + (pixel * cellsPerPixel)), 0, cells - 1);
            int to =
                pixel == pixels - 1
                    ? (int)Math.Ceiling(start + (pixels * cellsPerPixel))
                    : (int)(start + ((pixel + 1) * cellsPerPixel));
            ranges[pixel] = (from, Math.Clamp(to, from + 1, cells));
        }

        return ranges;
    }

    private void MixPaints(Theme theme)
    {
        flip = theme.IsDark ? 0xFF000000 : 0xFFFFFFFF;
        for (int cell = 0; cell < paints.Length; cell++)
        {
            var look = MapCell.LookOf((byte)cell);
            int caseCount = look switch
            {
                CellLook.Exposed => 1,
                CellLook.Infectious or CellLook.Superspreader => 1 << InfectiousBit,
                _ => 0,
            };
            var ink = new Colour(theme[look].Bits ^ flip);
            paints[cell] = Vector128.Create(ink.Red * ink.Red, ink.Green * ink.Green, ink.Blue * ink.Blue, caseCount);
        }
    }

    /// <summary>
    /// Leaves running totals along the row, so that any pixel's sum is one subtraction. They may wrap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void SumRows(byte[] cells, int columns, (int From, int To) rows, int left, int right)
    {
        fixed (
            Vector128<int>* paint = paints,
                sum = sums
        )
        fixed (byte* grid = cells)
        {
            NativeMemory.Clear(sum + left, (nuint)((right - left + 1) * sizeof(Vector128<int>)));
            byte* row = grid + ((long)rows.From * columns);
            int remaining = rows.To - rows.From;
            for (; remaining > 2; remaining -= 2, row += 2L * columns)
            {
                byte* next = row + columns;
                for (nint x = left; x < right; x++)
                {
                    sum[x + 1] += paint[row[x]] + paint[next[x]];
                }
            }

            var total = Vector128<int>.Zero;
            byte* last = row + columns;
            for (nint x = left; x < right; x++)
            {
                total += sum[x + 1] + paint[row[x]] + (remaining == 2 ? paint[last[x]] : default);
                sum[x + 1] = total;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Average((int From, int To)[] across, int rows, int firstPixel, Span<int> blocks)
    {
        var lowBytes = Vector128.CreateScalar(0xFF080400).AsByte();
        var colours = pixels.AsSpan(firstPixel, across.Length);
        var looks = cases.AsSpan(firstPixel, across.Length);
        var totals = sums;
        for (int x = 0; x < across.Length; x++)
        {
            var (from, to) = across[x];
            var sum = totals[to] - totals[from];
            var mixed = Vector128.ConvertToInt32Native(
                Vector128.Sqrt(Vector128.ConvertToSingle(sum) / ((to - from) * rows))
            );
            colours[x] = new(Vector128.Shuffle(mixed.AsByte(), lowBytes).AsUInt32().ToScalar() ^ flip);

            // Arithmetic, since near the peak a branch here would be a coin toss.
            int hasCase = sum[3] != 0 ? 1 : 0,
                hasInfectious = sum[3] >>> InfectiousBit != 0 ? 1 : 0;
            looks[x] = (CellLook)((hasCase * (int)CellLook.Exposed) + hasInfectious);
            blocks[x >> BlockBits] += hasCase;
        }
    }

    /// <summary>
    /// The cases in each block of pixels share a little extra paint. A lone case gets it all and is a bright dot, and
    /// a crowd of them gets none. So more cases never look like fewer, and where they are many the mixture is
    /// untouched.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ShowRareCases(PixelSampling view, int blocksAcross, Theme theme)
    {
        const int Side = 1 << BlockBits,
            Crowd = 96;
        const float PaintForOne = 5;
        for (int block = 0; block < casesInBlock.Length; block++)
        {
            int count = casesInBlock[block],
                left = block % blocksAcross * Side,
                top = block / blocksAcross * Side;
            if (count is 0 or >= Crowd)
            {
                continue;
            }

            float paint = PaintForOne * MathF.Pow(count, -0.7f) * (1 - (count / (float)Crowd));
            for (int y = top; y < Math.Min(top + Side, view.Height); y++)
            {
                var row = MemoryMarshal.AsBytes(
                    cases.AsSpan((y * view.Width) + left, Math.Min(Side, view.Width - left))
                );
                for (int x = 0; row[x..].IndexOfAnyExcept((byte)CellLook.Nobody) is >= 0 and int ahead; x++)
                {
                    x += ahead;
                    Dab(left + x, y, view, theme[(CellLook)row[x]], paint);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Dab(int x, int y, PixelSampling view, Colour colour, float paint)
    {
        ref var centre = ref pixels[(y * view.Width) + x];
        centre = centre.Towards(colour, Math.Min(1, paint));
        if (paint <= 1)
        {
            return;
        }

        foreach (var (column, row) in (ReadOnlySpan<(int, int)>)[(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)])
        {
            if ((uint)column < view.Width && (uint)row < view.Height)
            {
                ref var neighbour = ref pixels[(row * view.Width) + column];
                neighbour = neighbour.Towards(colour, (paint - 1) / 4);
            }
        }
    }
}
