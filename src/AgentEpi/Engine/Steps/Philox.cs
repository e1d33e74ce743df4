using System.Runtime.CompilerServices;

namespace AgentEpi.Engine.Steps;

/// <summary>The Philox4x32-10 generator of Salmon, Moraes, Dror and Shaw (2011).</summary>
internal static class Philox
{
    public const int Rounds = 10;
    public const uint FirstMultiplier = 0xD2511F53,
        SecondMultiplier = 0xCD9E8D57;
    public const uint FirstKeyStep = 0x9E3779B9,
        SecondKeyStep = 0xBB67AE85;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RandomBlock Scramble(RandomBlock block, long seed)
    {
        // Written out, because ILGPU does not unroll loops.
        uint low = (uint)seed,
            high = (uint)(seed >> 32);
        block = Round(
            Round(Round(Round(Round(block, low, high, 0), low, high, 1), low, high, 2), low, high, 3),
            low,
            high,
            4
        );
        return Round(
            Round(Round(Round(Round(block, low, high, 5), low, high, 6), low, high, 7), low, high, 8),
            low,
            high,
            9
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static RandomBlock Round(RandomBlock block, uint lowKey, uint highKey, uint round)
    {
        ulong first = (ulong)FirstMultiplier * block.A,
            second = (ulong)SecondMultiplier * block.C;
        return new(
            (uint)(second >> 32) ^ block.B ^ (lowKey + (round * FirstKeyStep)),
            (uint)second,
            (uint)(first >> 32) ^ block.D ^ (highKey + (round * SecondKeyStep)),
            (uint)first
        );
    }
}
