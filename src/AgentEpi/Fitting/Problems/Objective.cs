namespace AgentEpi.Fitting.Problems;

/// <summary>A point and its loss, which is infinite where the scenario refuses the point.</summary>
internal sealed record Candidate(double[] Point, double Loss);

/// <summary>What a search minimises: the loss of a model, over the unit cube.</summary>
internal sealed record Objective(ParameterSpace Model, Loss Loss, FitThreads Workers)
{
    public int Size => Model.Size;

    public double[]? Expected(double[] point)
    {
        Workers.CountSolution();
        return Model.TrySolve(point) is { } curves ? Loss.Expected(curves) : null;
    }

    public Candidate Try(double[] point) =>
        new(point, Expected(point) is { } values ? Loss.Of(values) : double.PositiveInfinity);

    /// <summary>For each key, the change in the expected values by position.</summary>
    public double[][] Slopes(double[] point, double[] expected)
    {
        double[][] slopes = new double[Size][];
        for (int key = 0; key < Size; key++)
        {
            // The long step is for keys that act in jumps, such as a count of people or a day in the daily model.
            slopes[key] = Slope(point, expected, key, 1e-5)
                ?? Slope(point, expected, key, 0.02)
                ?? new double[expected.Length];
        }

        return slopes;
    }

    private double[]? Slope(double[] point, double[] expected, int key, double step)
    {
        double[] moved = [.. point];
        step = point[key] > 0.5 ? -step : step;
        moved[key] += step;
        double[]? slope = Expected(moved);
        bool changes = false;
        for (int index = 0; index < slope?.Length; index++)
        {
            slope[index] = (slope[index] - expected[index]) / step;
            changes |= slope[index] != 0;
        }

        return changes ? slope : null;
    }
}
