using AgentEpi.Deterministic.Renewal;
using AgentEpi.Numerics;
using AgentEpi.Populations;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;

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
        var (initial, spread) = (scenario.Initial, SpreadRates.Of(scenario, population));
        var course = new CourseExits(new(scenario.Disease.Course, turnoverPerDay: 0), Ending.Recovered, Ending.Dead);
        CheckShape(course, scenario);
        var (incubating, ill) = (course.Nodes[0], course.Nodes[1]);
        var changes = SpreadRates.ChangesForEveryone(scenario);
        double perPair = spread.R0 / ill.MeanDays / scenario.People.Size;
        double[]? silent = ill.WeightsOf(stage => !stage.IsOnset);
        double dying = Math.Min(1, ill.DeathRatePerDay),
            symptomatic =
                1 - Math.Min(1, scenario.People.Ages.Select((band, age) => band.Share * (silent?[age] ?? 0)).Sum());
        double cases = incubating.Duration.IsNone ? initial.Cases : initial.Infectious;
        var latent = new Exits(incubating.Duration, model.RemovesAfterDelay, [initial.Cases - cases], scenario.Days, 0);
        var history = model.History.Count > 0 ? model.History : [cases];
        var infectious = new Exits(ill.Duration, model.RemovesAfterDelay, history, scenario.Days, dying);
        var columns = SeriesColumns.Of(scenario);
        var later = DailyRecords.Of(scenario, spread, course, columns);
        var (ledger, state) = (new CurveBuilder(columns, scenario), new Census(columns));
        void Write(int day, double infections, double onsets, double recoveries)
        {
            state[Series.NewInfections] += infections;
            state[Series.NewSymptomatic] += symptomatic * onsets;
            state[Series.NewReported] = state[Series.Reported] += (scenario.Reporting?.Fraction ?? 0) * onsets;
            state[Series.NewDeaths] = state[Series.Dead];
            ledger.Write(later?.After(day, day == 0 ? initial.Cases : infections, onsets, recoveries, state) ?? state);
        }

        state[Series.Susceptible] = scenario.People.Size - initial.Cases - initial.Recovered;
        (state[Series.Exposed], state[Series.Infectious]) = (initial.Cases - cases, cases);
        state[Series.Recovered] = initial.Recovered;
        Write(day: 0, infections: 0, cases, recoveries: 0);
        for (int day = 1; day <= scenario.Days; day++)
        {
            double before = state[Series.Infectious];
            double infections =
                state[Series.Susceptible] * Math.Min(1, perPair * spread.ContactFactor(changes, day - 1) * before);
            double onsets = incubating.Duration.IsNone ? infections : latent.Step(state[Series.Exposed], infections);
            double deaths = dying * before,
                recoveries = infectious.Step(before, onsets);
            state[Series.Susceptible] -= infections;
            state[Series.Exposed] += infections - onsets;
            state[Series.Infectious] += onsets - recoveries - deaths;
            state[Series.Recovered] += recoveries;
            state[Series.Dead] += deaths;
            Write(day, infections, onsets, recoveries);
        }

        return ledger.Curves;
    }

    /// <summary>
    /// What the scenario has and a daily model leaves out, to warn of. Empty where it leaves out nothing.
    /// </summary>
    public static IEnumerable<string> LeftOut(Scenario scenario) =>
        ClosedForms
            .LeftOut(
                scenario with
                {
                    Interventions = [.. scenario.Interventions.Except(SpreadRates.ChangesForEveryone(scenario))],
                }
            )
            .Concat(scenario.People.Lifespan is null ? [] : ["births and deaths"])
            .Distinct();

    private static void CheckShape(CourseExits course, Scenario scenario)
    {
        if (
            !course.Network.HasOneInfectiousPeriod
            || course.IsAside.Skip(2).Contains(false)
            || course.Network.Course.CanEndIn(Ending.Susceptible)
        )
        {
            throw new BadInputException(
                new SourceLocation(scenario.Name),
                "a daily model needs a course of at most one latent stage, then one infectious stage, and then only "
                    + "stages that end in recovery or death, with no later onset. Use the twin for this one."
            );
        }
    }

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
}
