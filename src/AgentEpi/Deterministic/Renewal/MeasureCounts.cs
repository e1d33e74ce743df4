using AgentEpi.Deterministic.Renewal.Detection;
using AgentEpi.Deterministic.Renewal.Vaccines;
using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>The columns of <c>[output] measures</c>. Those that the twin cannot count are NaN.</summary>
internal sealed class MeasureCounts
{
    private readonly IReadOnlyList<DoseRun> runs;
    private readonly TwinGroups groups;
    private readonly Series[] unknown;
    private readonly CourseIsolation? isolation;

    // Whether the isolation is followed only to be counted, so that nothing else tells it of the steps.
    private readonly bool isOwn;
    private double[] doses = [];
    private double[]? isolated;

    public MeasureCounts(
        Scenario scenario,
        IReadOnlyList<DoseRun> runs,
        TwinGroups groups,
        IIsolationEffect? effect,
        Func<CourseIsolation> follow
    )
    {
        (this.runs, this.groups) = (runs, groups);
        unknown =
        [
            .. scenario.Interventions.SelectMany<Intervention, Series>(intervention =>
                intervention switch
                {
                    Tracing => [Series.NewDetected, Series.Isolated],
                    Quarantine => [Series.Quarantined],
                    Vaccination { RingLayer: not null } => [Series.Doses],
                    _ => [],
                }
            ),
        ];
        if (effect is not null && !unknown.Contains(Series.Isolated))
        {
            (isolation, isOwn) = effect is CourseIsolation known ? (known, false) : (follow(), true);
        }
    }

    public void Commit(double from, double to)
    {
        if (isOwn)
        {
            isolation!.Commit(from, to, shareImported: 0);
        }
    }

    /// <summary>Takes the counts of a day, between two steps.</summary>
    public void Take(double day) =>
        (doses, isolated) = (DoseTimes.GivenBy(day, runs, groups), isolation?.IsolatedOn(day));

    public void Count(int group, Census census)
    {
        census[Series.Doses] = doses[group];
        census[Series.Isolated] = isolated is null ? 0 : groups.Both(isolated, group);
        foreach (var series in unknown)
        {
            census[series] = double.NaN;
        }
    }
}
