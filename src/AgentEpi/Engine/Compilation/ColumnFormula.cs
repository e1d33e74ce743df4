using AgentEpi.Engine.Steps;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Engine.Compilation;

/// <summary>How one column follows from a row of tallies: some are added and some taken away, each day.</summary>
/// <param name="Terms">Each a tally, with 1 or −1.</param>
/// <param name="IsDaily">Whether the day's sum is the value, and not the change in it.</param>
/// <param name="CountsDayZero">False where the initial cases would otherwise count as new.</param>
/// <param name="Share">Makes it this share of the sum, to the nearest person.</param>
internal sealed record ColumnFormula((int Tally, int Sign)[] Terms, bool IsDaily, bool CountsDayZero, double? Share)
{
    public static ColumnFormula Of(Series column, Scenario scenario, IReadOnlyList<Passage> passages, int talliesPerRow)
    {
        double? share = scenario.Severity.FixedShareOf(column);
        var series = share is null ? column : Series.Infectious;
        var stages = scenario.Disease.Course.Stages;

        int Entering(int to) =>
            (
                to >= 0
                    ? stages[to].Counts(series)
                        || stages[to].EntriesCountedIn == series
                        || (series == Series.NewSymptomatic && stages[to].IsOnset)
                        || (series == Series.NewInfections && to == 0)
                    : (CaseEventKind)to switch
                    {
                        CaseEventKind.Recovered => series == Series.Recovered,
                        CaseEventKind.Dead => series is Series.Dead or Series.NewDeaths,
                        _ => series == Series.Susceptible,
                    }
            )
                ? 1
                : 0;
        int Leaving(Stage? from) => from?.Counts(series) ?? series == Series.Susceptible ? 1 : 0;

        (int Tally, int Sign)[] terms =
        [
            .. passages.Select((passage, tally) => (tally, Entering(passage.To) - Leaving(passage.From))),
            .. OtherTalliesOf(series)
                .Select(tally => (passages.Count + (int)tally, series == Series.Susceptible ? -1 : 1)),
        ];
        return new(
            Array.FindAll(terms, term => term.Sign != 0 && term.Tally < talliesPerRow),
            series.IsDaily(),
            CountsDayZero: !series.IsDaily()
                || !(series is Series.NewInfections or Series.NewVariant || series.IsOfAStage()),
            share
        );
    }

    private static Tally[] OtherTalliesOf(Series series) =>
        series switch
        {
            Series.Susceptible => [Tally.ImmuneChange, Tally.VaccinatedChange, Tally.DeadChange],
            Series.Recovered => [Tally.ImmuneChange],
            Series.Vaccinated => [Tally.VaccinatedChange],
            Series.Dead => [Tally.DeadChange],
            Series.Reported or Series.NewReported => [Tally.Reports],
            Series.NewVariant => [Tally.VariantInfections],
            Series.NewDetected => [Tally.Detections],
            Series.Isolated => [Tally.IsolatedChange],
            Series.Quarantined => [Tally.QuarantinedChange],
            Series.Doses => [Tally.Doses],
            _ => [],
        };
}
