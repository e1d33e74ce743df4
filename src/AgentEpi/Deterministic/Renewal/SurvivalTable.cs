using System.Runtime.CompilerServices;
using AgentEpi.Numerics;
using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>A falling survival function as parabolic pieces, which are short where it bends or jumps.</summary>
internal sealed class SurvivalTable
{
    /// <summary>Over a shorter stretch the difference of two areas is mostly rounding.</summary>
    public const double InstantDays = 1e-5;

    private const double Tolerance = 2e-7;
    private const double Negligible = 1e-10;
    private const double ShortestPieceDays = 1e-10;

    private readonly Parabola[] pieces;

    /// <param name="survival">The share still inside after so many days.</param>
    /// <param name="landmarks">Days at which it may jump.</param>
    public SurvivalTable(Func<double, double> survival, double[] landmarks)
    {
        var found = new List<Parabola>();
        void Cover(double from, double to, double first, double middle, double last)
        {
            double width = to - from,
                early = survival(from + (width / 4)),
                late = survival(to - (width / 4));
            var piece = new Parabola(
                from,
                to,
                first,
                ((4 * middle) - (3 * first) - last) / width,
                2 * (first + last - (2 * middle)) / (width * width),
                0
            );
            double error = Math.Abs(piece.At(from + (width / 4)) - early) + Math.Abs(piece.At(to - (width / 4)) - late);
            if (error <= Math.Min(Tolerance, (1e-3 * first) + Negligible) || width < ShortestPieceDays * (1 + to))
            {
                found.Add(piece);
                return;
            }

            Cover(from, from + (width / 2), first, early, middle);
            Cover(from + (width / 2), to, middle, late, last);
        }

        for (double from = 0; from == 0 || survival(from) > Negligible; from = LongestDays)
        {
            double to = landmarks.Where(day => day > from).Append(Math.Max(1, 2 * from)).Min();
            Cover(from, to, survival(from), survival((from + to) / 2), survival(Math.BitDecrement(to)));
            LongestDays = to;
        }

        // The area is summed from the tail, where the small values keep their digits.
        pieces = [.. found];
        for (int index = pieces.Length - 1; index >= 0; index--)
        {
            MeanDays += pieces[index].AreaUpTo(pieces[index].To);
            pieces[index] = pieces[index] with { AreaFromStart = MeanDays };
        }
    }

    public double LongestDays { get; }

    public double MeanDays { get; }

    public static Func<double, double> Competing(Period period, double lossPerDay) =>
        days => period.Survival(days) * PortableMath.Exp(-lossPerDay * days);

    /// <summary>Reads a table from old to young, and so finds each piece next to the one before.</summary>
    internal struct Reader(SurvivalTable table)
    {
        private int index = table.pieces.Length - 1;
        private double lastDays = -1,
            lastArea;

        /// <summary>The mean survival over a stretch of days.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double MeanBetween(double young, double old)
        {
            if (old - young < InstantDays)
            {
                double days = (young + old) / 2;
                return days >= table.LongestDays ? 0 : Math.Max(0, Find(days).At(days));
            }

            double beyondOld = old == lastDays ? lastArea : AreaBeyond(old);
            (lastDays, lastArea) = (young, AreaBeyond(young));
            return lastArea > beyondOld ? (lastArea - beyondOld) / (old - young) : 0;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private double AreaBeyond(double days)
        {
            ref var piece = ref Find(days);
            return days >= table.LongestDays ? 0 : piece.AreaFromStart - piece.AreaUpTo(days);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private ref Parabola Find(double days)
        {
            while (table.pieces[index].From > days)
            {
                index--;
            }

            return ref table.pieces[index];
        }
    }

    private readonly record struct Parabola(
        double From,
        double To,
        double Value,
        double Slope,
        double Curve,
        double AreaFromStart
    )
    {
        public double At(double days) => Value + ((days - From) * (Slope + ((days - From) * Curve)));

        public double AreaUpTo(double days) =>
            (days - From) * (Value + ((days - From) * ((0.5 * Slope) + ((days - From) * Curve * (1.0 / 3)))));
    }
}
