namespace AgentEpi.Numerics;

internal static class Apportion
{
    /// <summary>Splits a whole number in proportion to weights, exactly, by rounding the running total.</summary>
    public static int[] Among(int total, IReadOnlyList<double> weights)
    {
        double sum = weights.Sum(),
            running = 0;
        int[] parts = new int[weights.Count];
        for (int index = 0, given = 0; index < parts.Length; index++)
        {
            running += weights[index];
            parts[index] = (int)Math.Floor((total * (running / sum)) + 0.5) - given;
            given += parts[index];
        }

        return parts;
    }
}
