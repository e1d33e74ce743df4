using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AgentEpi.Engine.Steps;
using AgentEpi.Numerics;
using AgentEpi.Scenarios;

namespace AgentEpi.Engine.Compilation;

/// <summary>Gathers the step's tables into one array. Each method returns where its table starts.</summary>
internal sealed class SamplerTables
{
    private const int MostShapesKept = 256,
        MostEntriesKept = 1 << 16;

    // A gamma or beta shape takes milliseconds to invert, and a fit or a viewer asks for the same ones again and again.
    private static readonly ConcurrentDictionary<UnitMeanDistribution, double[]> Quantiles = new();

    // Draws of the parameters are compiled one after another, and most of their tables, often all, are the same.
    [ThreadStatic]
    private static SamplerTables? latest;

    private readonly List<long> entries;
    private readonly Dictionary<(UnitMeanDistribution, double), Sampler> samplers = [];
    private SamplerTables? earlier;
    private long[] finished = [];

    public SamplerTables()
    {
        (earlier, latest) = (latest, null);
        entries = earlier?.entries ?? new(capacity: 8 * Sampler.EntriesPerHalf);
        entries.Clear();
    }

    public int Count => entries.Count;

    /// <summary>Ends the gathering. Scenarios may share the array, so it must not be changed.</summary>
    public long[] ToArray()
    {
        bool isSame = earlier is not null && CollectionsMarshal.AsSpan(entries).SequenceEqual(earlier.finished);
        finished = isSame ? earlier!.finished : [.. entries];
        (earlier, latest) = (null, entries.Count <= MostEntriesKept ? this : null);
        return finished;
    }

    public int Add(IEnumerable<long> values)
    {
        int start = entries.Count;
        entries.AddRange(values);
        return start;
    }

    /// <summary>A table of 0 and 1, or <see cref="ContactEffect.Everyone"/> for null.</summary>
    public int AddMembers(bool[]? members) =>
        members is null ? ContactEffect.Everyone : Add(members.Select(member => member ? 1L : 0));

    public Sampler Add(Period period) => Add(period.Shape, period.MeanDays);

    public Sampler Add(UnitMeanDistribution shape, double mean)
    {
        if (!samplers.TryGetValue((shape, mean), out var sampler))
        {
            if (Quantiles.Count > MostShapesKept)
            {
                Quantiles.Clear();
            }

            samplers[(shape, mean)] = sampler = new(entries.Count);
            if (earlier is not null && earlier.samplers.TryGetValue((shape, mean), out var known))
            {
                entries.AddRange(earlier.finished.AsSpan(known.Start, 2 * Sampler.EntriesPerHalf));
                return sampler;
            }

            double[] quantiles = Quantiles.GetOrAdd(shape, QuantilesOf);
            CollectionsMarshal.SetCount(entries, entries.Count + quantiles.Length);
            Scale(quantiles, mean, CollectionsMarshal.AsSpan(entries)[sampler.Start..]);
        }

        return sampler;
    }

    /// <summary>An alias table, by Vose's method.</summary>
    public void AddChoice(IEnumerable<double> weights)
    {
        double[] heights = [.. weights];
        double mean = heights.Average();
        if (mean == 0)
        {
            Add(heights.Select(_ => new AliasEntry(0, alias: -1).Bits));
            return;
        }

        // What rounding leaves over goes to the heaviest column, so a weight of 0 is never picked.
        int heaviest = Array.IndexOf(heights, heights.Max());
        int start = Add(heights.Select((height, column) => new AliasEntry(0, height > 0 ? column : heaviest).Bits));
        var low = new Stack<int>(Enumerable.Range(0, heights.Length).Where(column => heights[column] < mean));
        var high = new Stack<int>(Enumerable.Range(0, heights.Length).Where(column => heights[column] >= mean));
        while (low.TryPop(out int small) && high.TryPop(out int large))
        {
            entries[start + small] = new AliasEntry(heights[small] / mean, large).Bits;
            heights[large] -= mean - heights[small];
            (heights[large] < mean ? low : high).Push(large);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scale(double[] quantiles, double mean, Span<long> scaled)
    {
        // A period that rounded to nothing would end before day 0's row had counted its case.
        long least = Math.Sign(mean);
        for (int entry = 0; entry < quantiles.Length; entry++)
        {
            scaled[entry] = Math.Max(
                least,
                FixedPoint.From(double.MinNative(quantiles[entry] * mean, 4.0 * Limits.Days))
            );
        }
    }

    /// <summary>
    /// The entries of a <see cref="Sampler"/>, scaled so that what is interpolated from them has mean 1.
    /// </summary>
    private static double[] QuantilesOf(UnitMeanDistribution shape)
    {
        const int StepsPerOctave = 1 << Sampler.StepBits;
        double[] quantiles = new double[2 * Sampler.EntriesPerHalf];
        if (shape is UnitMeanDistribution.Constant)
        {
            Array.Fill(quantiles, 1);
            return quantiles;
        }

        double mean = 0;
        for (int half = 0; half < 2; half++)
        {
            double position = 0,
                previousTail = 0.5;
            for (int entry = Sampler.EntriesPerHalf - 1; entry >= 0; entry--)
            {
                int index = (half * Sampler.EntriesPerHalf) + entry;
                double tail = Math.ScaleB(
                    1 + (entry % StepsPerOctave / (double)StepsPerOctave),
                    (entry / StepsPerOctave) - Sampler.Octaves - 1
                );
                quantiles[index] = shape.Quantile(tail, isUpperTail: half == 1, ref position);
                mean +=
                    tail == previousTail ? 0 : (previousTail - tail) * (quantiles[index] + quantiles[index + 1]) / 2;
                previousTail = tail;
            }
        }

        return Array.ConvertAll(quantiles, quantile => quantile / mean);
    }
}
