using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal.Vaccines;

/// <summary>
/// The protected, as the twin tells them apart: by vaccine, and also by pool where it matters how long ago their
/// protection began, since a later dose takes an even share of a kind.
/// </summary>
internal sealed class ProtectionKinds
{
    private readonly Dictionary<DoseRun, int> kindOfRun = new(ReferenceEqualityComparer.Instance);

    public ProtectionKinds(
        Scenario scenario,
        IReadOnlyList<DoseRun> runs,
        Func<Vaccination, int> courseOf,
        TwinGroups groups,
        WorkBudget budget
    )
    {
        var kinds = new List<ProtectionKind>();
        foreach (var ofVaccine in runs.GroupBy(run => run.Vaccine))
        {
            var vaccine = ofVaccine.Key;
            var empty = Delay.Of(vaccine.Lasts, groups.Count, budget, scenario.People.TurnoverPerDay);
            double longestDays =
                vaccine.Delay.LongestDays() + (vaccine.Lasts?.LongestDays() ?? double.PositiveInfinity);
            foreach (var alike in ofVaccine.GroupBy(run => vaccine.Lasts is { IsExponential: false } ? run.Pool : null))
            {
                alike.ToList().ForEach(run => kindOfRun[run] = kinds.Count);
                kinds.Add(
                    new(
                        Passes: vaccine.IsLeaky ? 1 - vaccine.Efficacy : 0,
                        IsReplaceable: vaccine.IsLeaky || vaccine.Lasts is not null,
                        courseOf(vaccine),
                        alike.Min(run => run.Start()),
                        LastDay: alike.Max(run => run.End()) + longestDays + 1,
                        empty
                    )
                );
            }
        }

        All = [.. kinds];
    }

    public ProtectionKind[] All { get; }

    public int Of(DoseRun run) => kindOfRun[run];
}

/// <summary>One kind of protection.</summary>
/// <param name="Passes">The share of contacts that infect all the same.</param>
/// <param name="IsReplaceable">Whether a later dose takes its place.</param>
/// <param name="Course">The position of the course of those who are infected.</param>
/// <param name="FirstDay">Before this nobody has it.</param>
/// <param name="LastDay">After this nobody has it.</param>
/// <param name="Empty">How long it lasts, as a delay to copy.</param>
internal sealed record ProtectionKind(
    double Passes,
    bool IsReplaceable,
    int Course,
    double FirstDay,
    double LastDay,
    Delay Empty
);
