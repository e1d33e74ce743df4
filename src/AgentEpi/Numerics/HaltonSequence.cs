namespace AgentEpi.Numerics;

/// <summary>
/// Points that are even in several dimensions together. Each dimension writes the index in its own prime base, and
/// each digit is permuted by a rule that the digits before it name, which makes every point uniform.
/// </summary>
internal sealed class HaltonSequence(long seed, int dimensions)
{
    private readonly int[] primes =
    [
        .. Enumerable
            .Range(2, int.MaxValue - 2)
            .Where(number => Enumerable.Range(2, (int)Math.Sqrt(number) - 1).All(factor => number % factor != 0))
            .Take(dimensions),
    ];

    public double this[int index, int dimension]
    {
        get
        {
            int prime = primes[dimension];
            ulong before = SplitMix.For(~seed, dimension).Next();
            double point = 0,
                width = 1;
            for (; width > 1e-10; index /= prime)
            {
                var rule = new SplitMix(before);
                int digit = index % prime;
                width /= prime;
                point += width * ((((1 + rule.Below(prime - 1)) * digit) + rule.Below(prime)) % prime);
                before = SplitMix.Mix(rule.Next() + (ulong)digit);
            }

            return point + (width / 2);
        }
    }
}
