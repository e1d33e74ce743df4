namespace AgentEpi.Ensembles.Counting;

/// <summary>
/// The quantiles of each column of a stream of rows, exactly and in bounded memory. Where a column had to be binned
/// coarsely, the rows are read again, keeping only what falls in the bins that hold the wanted ranks.
/// </summary>
internal sealed class ExactQuantiles
{
    /// <summary>The median, and the edges of the central 50% and 95%.</summary>
    public static readonly double[] Levels = [0.025, 0.25, 0.5, 0.75, 0.975];

    private const int FewestBins = 8;

    private readonly CountSample[] samples;
    private readonly int capacity;

    /// <param name="columns">The length of a row.</param>
    /// <param name="capacity">The words that each column may take.</param>
    public ExactQuantiles(int columns, int capacity)
    {
        this.capacity = Math.Max(FewestBins, capacity);
        samples = new CountSample[columns];
        for (int column = 0; column < columns; column++)
        {
            samples[column] = new(this.capacity);
        }
    }

    /// <summary>Each quantile lies between two ranks.</summary>
    private static int RanksPerColumn => 2 * Levels.Length;

    public CountSample this[int column] => samples[column];

    public void Add(long[] row)
    {
        for (int column = 0; column < samples.Length; column++)
        {
            samples[column].Add(row[column]);
        }
    }

    /// <summary>By level and column, interpolated as R and NumPy do by default.</summary>
    /// <param name="replay">Hands over the same rows once more. It is called only where binning lost something.</param>
    public double[][] Find(Action<Action<long[]>> replay)
    {
        int last = samples[0].Count - 1;
        long[] values = new long[samples.Length * RanksPerColumn];
        var searches = new List<QuantileSearch>();
        for (int index = 0; index < values.Length; index++)
        {
            int place = index % RanksPerColumn,
                rank = Math.Min(last, (int)(Levels[place / 2] * last) + (place % 2));
            Narrow(index, samples[index / RanksPerColumn], rank);
        }

        while (searches.Count > 0)
        {
            QuantileSearch[] open = [.. searches];
            searches.Clear();
            replay(row =>
            {
                foreach (var search in open)
                {
                    long offset = row[search.Index / RanksPerColumn] - values[search.Index];
                    if (offset >= 0 && offset < search.Width)
                    {
                        search.Inside.Add(offset);
                    }
                }
            });
            Array.ForEach(open, search => Narrow(search.Index, search.Inside, search.Rank));
        }

        return Interpolate(values, last);

        void Narrow(int index, CountSample sample, int rank)
        {
            var (low, rankInBin) = sample.Locate(rank);
            values[index] += low;
            if (sample.Width > 1)
            {
                searches.Add(new(index, sample.Width, rankInBin, new(Math.Max(FewestBins, capacity / RanksPerColumn))));
            }
        }
    }

    private double[][] Interpolate(long[] values, int lastRank)
    {
        double[][] quantiles = new double[Levels.Length][];
        for (int level = 0; level < Levels.Length; level++)
        {
            double position = Levels[level] * lastRank,
                fraction = position - (int)position;
            quantiles[level] = new double[samples.Length];
            for (int column = 0; column < samples.Length; column++)
            {
                int below = (column * RanksPerColumn) + (2 * level);
                quantiles[level][column] = values[below] + (fraction * (values[below + 1] - values[below]));
            }
        }

        return quantiles;
    }

    private sealed record QuantileSearch(int Index, long Width, int Rank, CountSample Inside);
}
