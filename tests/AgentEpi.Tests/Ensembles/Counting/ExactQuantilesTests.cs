using AgentEpi.Ensembles.Counting;
using CsCheck;
using MathNet.Numerics.Statistics;

namespace AgentEpi.Tests.Ensembles.Counting;

public class ExactQuantilesTests
{
    [Fact]
    public void Quantiles_are_those_of_the_sorted_values_however_little_memory_there_is()
    {
        var values = Gen.Int[0, 40]
            .SelectMany(bits => Gen.OneOf(Gen.Long[0, 1L << bits], Gen.Long[0, 3]).Array[1, 400]);
        var random = new PCG(1, 7);
        for (int trial = 0; trial < 500; trial++)
        {
            var (sample, capacity) = Gen.Select(values, Gen.Int[1, 100]).Generate(random, null, out _);
            double[][] found = Find(sample, capacity, out _);
            foreach (var (level, quantile) in ExactQuantiles.Levels.Zip(found))
            {
                double expected = sample.Select(value => (double)value).QuantileCustom(level, QuantileDefinition.R7);
                Assert.Equal(expected, quantile[0], 1e-11 * Math.Max(1, sample.Max()));
            }
        }
    }

    [Theory]
    [InlineData(100_000, 1_000, 0)]
    [InlineData(1_000, 1_000_000_000, 0)]
    [InlineData(100_000, 100_000, 1)]
    public void Rows_are_read_again_only_when_both_they_and_their_range_pass_the_capacity(
        int count,
        int range,
        int expected
    )
    {
        Find(
            [.. Enumerable.Range(0, count).Select(index => index * 7_919_993L % range)],
            capacity: 2_000,
            out int replays
        );
        Assert.Equal(expected, replays);
    }

    [Fact]
    public void A_sample_allocates_a_few_times_its_capacity_however_many_values_pass()
    {
        const int Capacity = 1_000,
            Count = 1_000_000;
        long before = GC.GetAllocatedBytesForCurrentThread();
        var sample = new CountSample(Capacity);
        for (long value = 0; value < Count; value++)
        {
            sample.Add(value);
        }

        // The list and then the histogram each grow by doubling, which allocates under three times the final size.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2 * 3 * Capacity * sizeof(long));
        Assert.Equal(Count, sample.Frequencies().Sum(frequency => frequency.Count));
    }

    private static double[][] Find(long[] values, int capacity, out int replays)
    {
        var quantiles = new ExactQuantiles(columns: 1, capacity);
        int calls = 0;
        Array.ForEach(values, value => quantiles.Add([value]));
        double[][] found = quantiles.Find(take =>
        {
            calls++;
            Array.ForEach(values, value => take([value]));
        });
        replays = calls;
        return found;
    }
}
