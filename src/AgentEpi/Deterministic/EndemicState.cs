using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Deterministic;

/// <summary>
/// The state, in people, in which infections balance births and lost immunity among people who all mix alike. The
/// outbreak may circle it for ever instead of settling.
/// </summary>
internal sealed record EndemicState(
    double Susceptible,
    double Infectious,
    double InfectionsPerDay,
    IReadOnlyList<(string Name, double People)> Stages
)
{
    /// <summary>Null where the infection runs out of people, or cannot spread.</summary>
    public static EndemicState? Of(Scenario scenario, double r0, OffspringTheory cases)
    {
        var (disease, turnoverPerDay) = (scenario.Disease, scenario.People.TurnoverPerDay);
        double DaysAfter(Ending ending, Period? lasts) =>
            cases.Endings[ending] > 0
                ? cases.Endings[ending] * (lasts?.MeanDaysCompetingWith(turnoverPerDay) ?? (1 / turnoverPerDay))
                : 0;
        double daysAway =
            cases.StageDays.Sum() + DaysAfter(Ending.Recovered, disease.Immunity) + DaysAfter(Ending.Dead, lasts: null);
        double immuneForGood = disease.Immunity is null && turnoverPerDay == 0 ? scenario.Initial.Recovered : 0;
        double susceptible = scenario.People.Size / r0,
            perDay = (scenario.People.Size - immuneForGood - susceptible) / daysAway;
        var stages = disease
            .Course.Stages.Zip(cases.StageDays, (stage, days) => (Stage: stage, People: perDay * days))
            .ToList();
        return perDay > 0
            ? new(
                susceptible,
                stages.Where(stage => stage.Stage.IsInfectious).Sum(stage => stage.People),
                perDay,
                [
                    .. stages
                        .Where(stage => stage.Stage.CountedIn.Length > 0 && disease.Course.IsWrittenOut)
                        .GroupBy(stage => stage.Stage.Name, stage => stage.People)
                        .Select(named => (named.Key, named.Sum())),
                ]
            )
            : null;
    }
}
