namespace AgentEpi.Numerics;

/// <summary>
/// Needs only products with the matrix, and gives the same bits everywhere, which MathNet's Evd does not promise.
/// </summary>
internal static class PowerIteration
{
    /// <summary>The largest eigenvalue of a matrix with no negative entry, and its vector, which sums to 1.</summary>
    public static (double Value, double[] Vector) Of(int size, Func<double[], double[]> times, double tolerance = 1e-11)
    {
        double[] vector = [.. Enumerable.Repeat(1.0 / size, size)];
        double value = 0;
        for (int turn = 0; turn < 20_000; turn++)
        {
            double[] next = times(vector);
            double previous = value;
            value = next.Sum();
            if (value == 0 || Math.Abs(value - previous) <= tolerance * value)
            {
                break;
            }

            // Keeping some of the last vector settles matrices whose powers would swing for ever.
            for (int entry = 0; entry < size; entry++)
            {
                vector[entry] = (0.25 * vector[entry]) + (0.75 * next[entry] / value);
            }
        }

        return (value, vector);
    }
}
