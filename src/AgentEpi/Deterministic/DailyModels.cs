using AgentEpi.Deterministic.Renewal;
using AgentEpi.Numerics;
using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic;

/// <summary>
/// Difference equations in steps of one day, as papers print them: each day's flows follow from the state and the
/// contacts of the day before. Everyone mixes alike, and periods count by their means.
/// </summary>
internal static class DailyModels
{
    /// <summary>Null where the scenario has no [daily] table.</summary>
    public static Curves? Solve(Scenario scenario, Population? population = null) =>
        scenario.DailyModel is { } model ? Solve(scenario, model, population) : null;

    /// <summary>Solves the model given, whatever the scenario asks for.</summary>
    public static Curves Solve(Scenario scenario, DailyModel model, Population? population = null)
    {
        var (disease, initial) = (scenario.Disease, scenario.Initial);
        var spread = SpreadRates.Of(scenario, population);
        var changes = SpreadRates.ChangesForEveryone(scenario);
        double perPair = spread.R0 / disease.MeanInfectiousDays / scenario.People.Size;
        double dying = Math.Min(1, disease.DeathRatePerDay),
            symptomatic = 1 - SpreadRates.AsymptomaticShare(scenario);
        double cases = disease.Latent.IsNone ? initial.Cases : initial.Infectious;
        var latent = new Exits(disease.Latent, model.RemovesAfterDelay, [initial.Cases - cases], scenario.Days, 0);
        var history = model.History.Count > 0 ? model.History : [cases];
        var infectious = new Exits(disease.Infectious, model.RemovesAfterDelay, history, scenario.Days, dying);
        var course = DailyCourse.Of(scenario, spread);
        var ledger = new CurveBuilder(SeriesColumns.Of(scenario), scenario);
        var state = new Census
        {
            Susceptible = scenario.People.Size - initial.Cases - initial.Recovered,
            Exposed = initial.Cases - cases,
            Infectious = cases,
            Recovered = initial.Recovered,
            SymptomaticCases = symptomatic * cases,
            Reported = (scenario.Reporting?.Fraction ?? 0) * cases,
        };
        ledger.Write(course?.After(0, 0, cases, 0, state) ?? state);
        for (int day = 1; day <= scenario.Days; day++)
        {
            double infections =
                state.Susceptible * Math.Min(1, perPair * spread.ContactFactor(changes, day - 1) * state.Infectious);
            double onsets = disease.Latent.IsNone ? infections : latent.Step(state.Exposed, infections);
            double deaths = dying * state.Infectious,
                recoveries = infectious.Step(state.Infectious, onsets);
            state.Susceptible -= infections;
            state.Infections += infections;
            state.Exposed += infections - onsets;
            state.Infectious += onsets - recoveries - deaths;
            state.Recovered += recoveries;
            state.Dead += deaths;
            state.SymptomaticCases += symptomatic * onsets;
            state.Reported += (scenario.Reporting?.Fraction ?? 0) * onsets;
            ledger.Write(course?.After(day - 1, day, onsets, recoveries, state) ?? state);
        }

        return ledger.Curves;
    }

    /// <summary>
    /// What the scenario has and a daily model leaves out, to warn of. Empty where it leaves out nothing.
    /// </summary>
    public static IEnumerable<string> LeftOut(Scenario scenario) =>
        ClosedForms.LeftOut(
            scenario with
            {
                Interventions = [.. scenario.Interventions.Except(SpreadRates.ChangesForEveryone(scenario))],
            }
        );

    /// <summary>Who leaves a state each day: a fixed share of those in it, or those who entered a period ago.</summary>
    private sealed class Exits
    {
        private readonly double meanDays,
            dying;

        // By day, those due to leave. Null where they leave at a rate.
        private readonly double[]? due;
        private readonly double survival = 1;
        private int today;

        /// <summary>The history holds the running total of those who entered, up to and including day 0.</summary>
        public Exits(Period period, bool isDelay, IReadOnlyList<double> history, int days, double dying)
        {
            (meanDays, this.dying) = (Math.Max(1, period.MeanDays), dying);
            if (isDelay)
            {
                (due, survival) = (new double[days + 1], PortableMath.Pow(1 - dying, meanDays));
                for (int index = 0; index < history.Count; index++)
                {
                    Enter(index + 1 - history.Count, history[index] - (index > 0 ? history[index - 1] : 0));
                }
            }
        }

        public double Step(double inside, double entering)
        {
            Enter(++today, entering);
            return Math.Min(inside * (1 - dying), due?[today] ?? (inside / meanDays));
        }

        /// <summary>
        /// A period between two whole days is shared between them, so that a fit can move it smoothly.
        /// </summary>
        private void Enter(int day, double people)
        {
            int early = day + (int)meanDays,
                late = Math.Min(early + 1, (due?.Length ?? 0) - 1);
            for (int leaving = Math.Max(1, early); leaving <= late; leaving++)
            {
                due![leaving] += people * survival * (1 - Math.Abs(day + meanDays - leaving));
            }
        }
    }

    /// <summary>Hospital, death and reports after their delays, worked out as the twin does, a day at a step.</summary>
    private sealed class DailyCourse(ClinicalOutcomes aftermath, TwinGroups groups)
    {
        private readonly double[] onsets = new double[groups.Count],
            survivors = new double[groups.Count];
        private readonly double[] nobody = new double[groups.Count];

        public static DailyCourse? Of(Scenario scenario, SpreadRates spread)
        {
            if (
                scenario.Reporting is not { Delay.IsNone: false }
                && Vectors.Total(scenario.Severity.Hospital) + Vectors.Total(scenario.Severity.Death) == 0
            )
            {
                return null;
            }

            var groups = new TwinGroups(scenario, spread with { IsStandIn = true });
            return new(new(scenario, groups, new(scenario)), groups);
        }

        public Census After(int from, int to, double newOnsets, double recoveries, Census state)
        {
            for (int group = 0; group < groups.Count; group++)
            {
                double share = groups.Sizes[group] / groups.Demography.Size;
                (onsets[group], survivors[group]) = (share * newOnsets, share * recoveries);
            }

            aftermath.Try(from, to, survivors);
            aftermath.Commit(from, to, onsets, nobody);
            Census later = default;
            for (int group = 0; group < groups.Count; group++)
            {
                later.Add(aftermath.CensusOf(group));
            }

            (state.Hospital, state.Icu, state.Reported) = (later.Hospital, later.Icu, later.Reported);
            (state.Recovered, state.Dead) = (state.Recovered - later.Dead, state.Dead + later.Dead);
            return state;
        }
    }
}
