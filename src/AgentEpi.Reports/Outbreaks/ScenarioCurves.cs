using AgentEpi.Deterministic;
using AgentEpi.Ensembles;
using AgentEpi.Reports.Figures;
using AgentEpi.Scenarios;

namespace AgentEpi.Reports.Outbreaks;

/// <summary>The curves of one scenario that belong in one figure. Any of them may be missing, but not all.</summary>
internal sealed record ScenarioCurves(
    Scenario Scenario,
    EnsembleSummary? Agents,
    TwinSolution? Twin,
    Curves? DailyModel
)
{
    /// <summary>The last day to draw: the scenario's, unless nothing happens for most of it.</summary>
    public int LastDay { get; init; } = LastDayOfNote(Scenario, Agents?.Q975, Twin?.Curves, DailyModel);

    public Axis Days => Axis.Days(Scenario.StartDate);

    public double[] DayNumbers => Figure.Steps(LastDay + 1);

    public IReadOnlyList<Series> Columns => SeriesColumns.Of(Scenario);

    /// <summary>The column of each written stage.</summary>
    public IEnumerable<Series> Stages => Scenario.Disease.Course.WrittenStages().Select(stage => stage.CountedIn[0]);

    /// <summary>The daily counts of those measures that any replicate took.</summary>
    public IEnumerable<Series> Measures =>
        new[] { Series.NewDetected, Series.Isolated, Series.Quarantined, Series.Doses }
            .Intersect(Columns)
            .Where(series => (Agents?.Mean ?? Twin!.Curves)[series].ToArray().Any(count => count > 0));

    /// <summary>Says so where days are left out.</summary>
    public string DaysNote =>
        LastDay == Scenario.Days
            ? ""
            : $" Drawn to day {Wording.Number(LastDay)} of {Wording.Number(Scenario.Days)}, by when the "
                + $"outbreak is over.";

    /// <summary>
    /// Shows the major outbreaks alone where others died out by chance, since the mixture matches no curve. Where even
    /// the twin stays small, dying out is the outcome, and all replicates are shown.
    /// </summary>
    public static ScenarioCurves Of(Ensemble ensemble) =>
        new(
            ensemble.Scenario,
            ensemble.Twin?.FinalSize < ensemble.MajorOutbreakSize
                ? ensemble.Summary
                : ensemble.MajorOutbreaks ?? ensemble.Summary,
            ensemble.Twin,
            ensemble.DailyModel
        );

    /// <summary>
    /// A series up to <see cref="LastDay"/>. Day 0 has no day before it, so a daily count starts on day 1.
    /// Doses are the exception, since a campaign can give them all on day 0.
    /// </summary>
    public double[] Values(Curves curves, Series series)
    {
        double[] values = curves[series][..(LastDay + 1)].ToArray();
        values[0] = series.IsDaily() && series != Series.Doses ? double.NaN : values[0];
        return values;
    }

    /// <summary>Null where there is no twin, or it does not follow the series.</summary>
    public double[]? TwinValues(Series series) =>
        Twin?.Curves is { } curves && curves.Has(series) && !double.IsNaN(curves[series][^1])
            ? Values(curves, series)
            : null;

    private static int LastDayOfNote(Scenario scenario, params Curves?[] all)
    {
        int last = (int)
            scenario.Observed.SelectMany(observed => observed.Points).Select(point => point.Day).DefaultIfEmpty().Max();
        foreach (var curves in all.OfType<Curves>())
        {
            foreach (var series in curves.Columns.Where(series => !double.IsNaN(curves[series][^1])))
            {
                // A change of less than half a person from the last day's value is none.
                var values = curves[series];
                int day = curves.Days;
                while (
                    day > last
                    && Math.Abs(values[day] - values[^1]) < 0.5
                    && !(series == Series.Infectious && values[day] >= 0.5)
                )
                {
                    day--;
                }

                last = Math.Max(last, day);
            }
        }

        return last > 0 && last < scenario.Days / 3
            ? Math.Min(scenario.Days, Math.Max(10, last + (last / 5)))
            : scenario.Days;
    }
}
