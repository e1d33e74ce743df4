using AgentEpi.Observations;
using AgentEpi.Scenarios;

namespace AgentEpi.Fitting.Problems;

/// <summary>Observed values of one of a scenario's series, on ascending days from its day 0.</summary>
internal sealed record FitTarget(Series Series, string Label, int[] Days, double[] Values, double Weight = 1)
{
    /// <summary>The period that ends on each of the days; null where the values are those of single days.</summary>
    public ReportingPeriod[]? Periods { get; init; }

    /// <summary>Whether a value is the sum of the series over its period.</summary>
    public bool SumsDays => Periods is not null && Series.IsDaily();

    /// <summary>The length of the periods with which it ends, and in which it is forecast.</summary>
    public int UsualDays => Periods is [_, ..] ? ReportingPeriod.UsualLength(Periods) : 1;

    public string Name => Series.ColumnName();

    public bool IsRunningTotal { get; init; } = Series is Series.Reported or Series.Dead;

    /// <summary>Whether it counts what happens, such as new cases, and not the people in a state.</summary>
    public bool CountsEvents => IsRunningTotal || Series.IsDaily();

    /// <summary>With a lifespan, D falls again as newborns take the places of the dead.</summary>
    public static bool IsTotal(Series series, Scenario scenario) =>
        series == Series.Reported || (series == Series.Dead && scenario.People.Lifespan is null);

    /// <summary>The most that one value can be. Events have no limit where a place can be infected again.</summary>
    public static double Ceiling(Series series, Scenario scenario) =>
        series == Series.Doses || (scenario.HasReinfection && (series.IsDaily() || series == Series.Reported))
            ? double.PositiveInfinity
            : scenario.PopulationSize;

    /// <summary>A scenario has no series of deaths or beds where a free key has taken their rate to 0.</summary>
    public static double ValueIn(Curves curves, Series series, int day) => curves.Has(series) ? curves[series][day] : 0;

    public FitTarget Between(int first, int last)
    {
        int start = Days.Count(day => day < first),
            end = Math.Max(start, Days.Count(day => day <= last));
        return this with { Days = Days[start..end], Values = Values[start..end], Periods = Periods?[start..end] };
    }

    public ReportingPeriod PeriodAt(int index) => Periods?[index] ?? new(Days[index], Days[index]);

    /// <summary>A model's counterpart of one value.</summary>
    public double ValueAt(int index, Curves curves)
    {
        double sum = 0;
        for (int day = SumsDays ? Periods![index].First : Days[index]; day <= Days[index]; day++)
        {
            sum += ValueIn(curves, Series, day);
        }

        return sum;
    }

    /// <summary>A model's values on the observed days, or its sums over the observed periods.</summary>
    public double[] ValuesIn(Curves curves)
    {
        var curve = curves.Has(Series) ? curves[Series] : [];
        double[] values = new double[Days.Length];
        for (int index = 0; index < values.Length && !curve.IsEmpty; index++)
        {
            values[index] = SumsDays ? ValueAt(index, curves) : curve[Days[index]];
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
