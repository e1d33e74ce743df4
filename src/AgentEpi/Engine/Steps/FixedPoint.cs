using System.Numerics;
using System.Runtime.CompilerServices;

namespace AgentEpi.Engine.Steps;

/// <summary>Numbers with 24 binary places: days (so that one unit is an instant), rates and factors.</summary>
internal static class FixedPoint
{
    public const int Bits = 24;
    public const long One = 1L << Bits;

    public static long From(double value) => (long)Math.Round(value * One);

    /// <summary>In two halves, since kernels have no 128-bit product. The second factor must be below 2^15.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Multiply(long first, long second) =>
        ((first >> Bits) * second) + (((first & (One - 1)) * second) >> Bits);

    /// <summary>
    /// 1 / value, to 9 digits or the last place. GPUs divide 64-bit integers in a slow subroutine, so this takes a
    /// 32-bit quotient and refines it with one step of Newton's method.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Reciprocal(long value)
    {
        int zeros = BitOperations.LeadingZeroCount((ulong)value);
        ulong mantissa = ((ulong)value << zeros) >> 32;
        long estimate = uint.MaxValue / (uint)(mantissa >> 16);
        long error = (1L << 48) - ((long)mantissa * estimate);
        long refined = (estimate << 15) + ((estimate * error) >> 33);

        // That is 2^63 / mantissa, and the mantissa is value × 2^(zeros − 32).
        return (((refined << 17) >> (63 - zeros)) + 1) >> 1;
    }
}

/// <summary>A probability, as the number of 32-bit draws that count as a hit.</summary>
internal readonly struct Chance(long hits)
{
    private readonly long hits = hits;

    public bool IsPossible => hits > 0;

    public static Chance Of(double probability) => new((long)Math.Round(probability * (1L << 32)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsHitBy(uint draw) => (long)(ulong)draw < hits;
}
