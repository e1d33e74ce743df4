using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic;

/// <summary>Turns a census for each day, given in order from day 0, into a scenario's curves.</summary>
internal sealed class CurveBuilder(Series[] columns, Scenario scenario)
{
    private readonly CurveColumn[] sources = Array.ConvertAll(columns, series =>
        scenario.Severity.FixedShareOf(series) is double share
            ? new CurveColumn(Series.Infectious, share, IsDaily: false)
            : new CurveColumn(series, Share: 1, series.IsDaily())
    );
    private readonly double[] before = new double[columns.Length];
    private int day;

    public Curves Curves { get; } = new(columns, scenario.Days);

    public void Write(Census today)
    {
        for (int column = 0; column < sources.Length; column++)
        {
            var (series, share, isDaily) = sources[column];
            double value = share * today[series];
            if (isDaily)
            {
                // Whoever is infected on day 0 is an initial case.
                bool isInitial =
                    day == 0 && (series is Series.NewInfections or Series.NewVariant || series.IsOfAStage());
                (value, before[column]) = (isInitial ? 0 : value - before[column], value);
            }

            // Rounding can leave an empty state a hair below zero.
            Curves.Set(column, day, value <= 0 ? 0 : value);
        }

        day++;
    }

    private readonly record struct CurveColumn(Series Series, double Share, bool IsDaily);
}
