using AgentEpi.Observations;
using AgentEpi.Tables.Values;

namespace AgentEpi.Estimates;

/// <summary>
/// Solves the daily SIR equations for the contacts that give the cases seen: tomorrow's new cases are
/// c · p · I · S/N, and a share 1/τ of the infectious is removed each day.
/// </summary>
/// <param name="InfectiousDays">τ, at least one day.</param>
/// <param name="WindowDays">The days that share one value; it is dated on the last of them.</param>
/// <param name="People">N; infinite if the susceptible are not used up.</param>
public sealed record ContactsMethod(
    double InfectiousDays = 10,
    int WindowDays = 1,
    double People = double.PositiveInfinity
) : RtMethod
{
    internal override void Check()
    {
        SettingRange.Require(InfectiousDays, 1, 1000);
        SettingRange.Require(WindowDays, 1, 365);
        SettingRange.Require(People, 1, double.PositiveInfinity);
    }

    internal override List<RtPoint> Points(Incidence incidence, Action<string> warn) => Points(incidence.Local);

    internal List<RtPoint> Points(CaseSeries daily)
    {
        if (daily.Periods is not null)
        {
            // A day's share of a period is no count of its own, so a window is at least a period long.
            var pooled = this with { WindowDays = Math.Max(WindowDays, ReportingPeriod.UsualLength(daily.Periods)) };
            var guessed = PeriodCounts.Gaps(daily).Prepend(daily.Periods[0]).ToList();
            return pooled
                .Points(SmoothDays.Series(daily))
                .FindAll(point =>
                    !guessed.Exists(gap => gap.First <= point.Day + 1 && gap.Last > point.Day + 1 - pooled.WindowDays)
                );
        }

        double[] cases = daily.Values;
        if (cases.Sum() >= People)
        {
            throw daily.Refusal(
                $"the {NumberText.Show(cases.Sum())} cases leave nobody susceptible "
                    + $"in a population of {NumberText.Show(People)}."
            );
        }

        const double FewestInfectious = 1e-3;
        double[] infectious = new double[cases.Length];
        double[] meetingSusceptible = new double[cases.Length];
        double infected = 0;
        var points = new List<RtPoint>();
        for (int day = 0; day + 1 < cases.Length; day++)
        {
            infected += cases[day];
            infectious[day] = cases[day] + (day == 0 ? 0 : infectious[day - 1] * (1 - (1 / InfectiousDays)));
            meetingSusceptible[day] = infectious[day] * (1 - (infected / People));
            int first = day + 1 - WindowDays;
            if (first >= 0 && infectious[first] >= FewestInfectious)
            {
                double spreaders = infectious[first..(day + 1)].Sum();
                double count = cases[(first + 1)..(day + 2)].Sum();
                if (count == 0 && spreaders < 0.5 * WindowDays)
                {
                    // With under half a person left to infect others, no case is what any Rt would give.
                    continue;
                }

                var poisson = new Estimate(count, GammaQuantiles.Low(count), GammaQuantiles.High(count + 1));
                points.Add(
                    new(
                        daily.Days[day],
                        poisson.Map(newCases => newCases * InfectiousDays / spreaders),
                        meetingSusceptible[first..(day + 1)].Sum() / spreaders
                    )
                );
            }
        }

        return points;
    }

    /// <summary>The reproduction number that a day's contacts would give if everyone were susceptible.</summary>
    internal static double BasicNumber(RtPoint point) => point.Rt.Value / point.SusceptibleShare;

    internal double ContactsPerDay(RtPoint point, double transmissionProbability) =>
        BasicNumber(point) / (InfectiousDays * transmissionProbability);
}
