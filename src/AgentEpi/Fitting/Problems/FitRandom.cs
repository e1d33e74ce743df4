using AgentEpi.Numerics;
using MathNet.Numerics.Distributions;

namespace AgentEpi.Fitting.Problems;

internal enum FitRandomPurpose
{
    Starts = 1_000,
    Evolution,
    Annealing,
    Bootstrap,
    Proposals,
    Forecast,
}

/// <summary>A stream of random numbers for one task, in the form that MathNet's distributions take.</summary>
internal sealed class FitRandom(long seed, FitRandomPurpose purpose, int task) : Random
{
    private SplitMix dice = new(SplitMix.Mix(SplitMix.For(seed, (int)purpose).Next() + (ulong)task));

    public override double NextDouble() => dice.Uniform();

    public override int Next(int maxValue) => dice.Below(maxValue);

    public double NextNormal() => Normal.Sample(this, 0, 1);

    public double[] NextNormals(int count) => [.. Enumerable.Range(0, count).Select(_ => NextNormal())];

    /// <summary>A gamma-distributed factor with mean 1.</summary>
    public double NextFactor(double variance) => variance < 1e-12 ? 1 : Gamma.Sample(this, 1 / variance, 1 / variance);

    public double NextCount(double mean) =>
        mean <= 0 ? 0
        : mean < 1e6 ? Poisson.Sample(this, mean)
        : Math.Round(mean + (Math.Sqrt(mean) * NextNormal()));

    /// <summary>
    /// A Latin hypercube: each key's range is cut into as many slices as there are points, one in each.
    /// </summary>
    public double[][] SpreadPoints(int count, int size)
    {
        double[][] points = [.. Enumerable.Range(0, count).Select(_ => new double[size])];
        int[] slices = [.. Enumerable.Range(0, count)];
        for (int key = 0; key < size; key++)
        {
            dice.Shuffle(slices.AsSpan());
            for (int index = 0; index < count; index++)
            {
                points[index][key] = (slices[index] + NextDouble()) / count;
            }
        }

        return points;
    }

    protected override double Sample() => NextDouble();
}
