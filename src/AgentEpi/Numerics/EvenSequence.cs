namespace AgentEpi.Numerics;

/// <summary>
/// Points in (0, 1) that are each uniform, and together even: any 2^m from a multiple of 2^m have one in each 2^-m of
/// the line. Sequences of different names come in unrelated orders, so side by side they form a Latin hypercube that
/// can be extended. This is van der Corput's sequence, with Owen's scrambling of both the index and the digits.
/// </summary>
internal readonly struct EvenSequence(long seed, string name)
{
    private const int Digits = 32;

    private readonly ulong key = name.Aggregate(SplitMix.Mix(~(ulong)seed), (bits, letter) =>
        SplitMix.Mix(bits + letter)
    );

    public double this[int index]
    {
        get
        {
            ulong shuffled = Scrambled((uint)index, key),
                reversed = 0;
            for (int digit = 0; digit < Digits; digit++)
            {
                reversed = (reversed << 1) | ((shuffled >> digit) & 1);
            }

            return (Scrambled(reversed, ~key) + 0.5) / (1L << Digits);
        }
    }

    /// <summary>Flips each digit by a coin that the digits above it name.</summary>
    private static ulong Scrambled(ulong number, ulong key)
    {
        ulong flips = 0;
        for (int digit = 0; digit < Digits; digit++)
        {
            ulong above = (number | (1UL << Digits)) >> (digit + 1);
            flips |= (SplitMix.Mix(key + (above * 0x9E3779B97F4A7C15)) >> 63) << digit;
        }

        return number ^ flips;
    }
}
