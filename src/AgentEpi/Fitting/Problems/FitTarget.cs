using AgentEpi.Scenarios;

namespace AgentEpi.Fitting.Problems;

/// <summary>Observed values of one of a scenario's series, on ascending days from its day 0.</summary>
internal sealed record FitTarget(Series Series, string Label, int[] Days, double[] Values, double Weight = 1)
{
    public string Name => Series.ColumnName();

    public bool IsRunningTotal => IsTotal(Series);

    /// <summary>Whether it counts what happens, such as new cases, and not the people in a state.</summary>
    public bool CountsEvents => IsRunningTotal || IsDaily(Series);

    public static bool IsTotal(Series series) => series is Series.Reported or Series.Dead;

    public static bool IsDaily(Series series) =>
        series
            is Series.NewInfections
                or Series.NewDeaths
                or Series.NewSymptomatic
                or Series.NewReported
                or Series.NewVariant;

    /// <summary>A scenario has no series of deaths or beds where a free key has taken their rate to 0.</summary>
    public static double ValueIn(Curves curves, Series series, int day) => curves.Has(series) ? curves[series][day] : 0;

    public FitTarget Between(int first, int last)
    {
        int start = Days.Count(day => day < first),
            end = Math.Max(start, Days.Count(day => day <= last));
        return this with { Days = Days[start..end], Values = Values[start..end] };
    }

    /// <summary>A model's values on the observed days.</summary>
    public double[] ValuesIn(Curves curves)
    {
        var curve = curves.Has(Series) ? curves[Series] : [];
        double[] values = new double[Days.Length];
        for (int index = 0; index < values.Length && !curve.IsEmpty; index++)
        {
            values[index] = curve[Days[index]];
        }

        return values;
    }

    public double[] Counts() => CountsOf(Values);

    public double[] CountsIn(Curves curves) => CountsOf(ValuesIn(curves));

    /// <summary>The same days with other counts, which are added up again for a running total.</summary>
    public FitTarget WithCounts(double[] counts)
    {
        double total = 0;
        return this with { Values = IsRunningTotal ? [.. counts.Select(count => total += count)] : counts };
    }

    /// <summary>
    /// What was counted anew each time. A running total repeats every earlier error, so statistics take its rises.
    /// A correction downwards cancels the latest rises before it.
    /// </summary>
    private double[] CountsOf(double[] values)
    {
        if (!IsRunningTotal)
        {
            return values;
        }

        double[] counts = new double[values.Length];
        double total = values[^1];
        for (int index = values.Length - 1; index >= 0; index--)
        {
            double before = index == 0 ? 0 : Math.Min(total, values[index - 1]);
            (counts[index], total) = (total - before, before);
        }

        return counts;
    }
}
