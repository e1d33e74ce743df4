using AgentEpi.Engine.Steps;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Engine.Compilation;

/// <summary>
/// Gives a gauge to each series that a trigger or the controller watches: S, then stages, then reports.
/// </summary>
internal sealed class WatchedSeries
{
    private readonly Severity severity;
    private readonly List<(Series Series, double OverDays)> gauges;

    public WatchedSeries(Scenario scenario)
    {
        severity = scenario.Severity;
        gauges =
        [
            (Series.Susceptible, 0),
            .. scenario
                .Interventions.Where(i => i is Trigger or RtControl)
                .Select(KeyOf)
                .Distinct()
                .OrderBy(key => key.OverDays > 0),
        ];
    }

    public int Count => gauges.Count;

    public int FirstOfReports => gauges.Count(gauge => gauge.OverDays == 0);

    /// <summary>By gauge, how long a report counts in it.</summary>
    public IEnumerable<long> TicksReportsCount => gauges.Select(gauge => (long)Clock.TickAtDay(gauge.OverDays));

    /// <summary>A bit for each gauge that counts those who are in a stage.</summary>
    public int GaugesOf(Stage stage) => gauges.Select((gauge, bit) => stage.Counts(gauge.Series) ? 1 << bit : 0).Sum();

    /// <summary>The gauge that a trigger or the controller reads, and what it multiplies that by.</summary>
    public (int Gauge, double Scale) ReadBy(Intervention watcher) =>
        (gauges.IndexOf(KeyOf(watcher)), watcher is Trigger trigger ? severity.FixedShareOf(trigger.Watched) ?? 1 : 1);

    private (Series Series, double OverDays) KeyOf(Intervention watcher) =>
        watcher switch
        {
            Trigger { Watched: Series.NewReported } trigger => (Series.Reported, trigger.OverDays),
            Trigger { Watched: Series.Reported } => (Series.Reported, double.PositiveInfinity),
            Trigger trigger when severity.FixedShareOf(trigger.Watched) is null => (trigger.Watched, 0),
            _ => (Series.Infectious, 0),
        };
}
