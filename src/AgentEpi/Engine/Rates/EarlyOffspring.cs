using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Engine.Rates;

/// <summary>
/// Measures the realised R0 on the scenario's own people and initial cases, with nothing to disturb the outbreak.
/// </summary>
internal sealed class EarlyOffspring
{
    /// <summary>
    /// Replicates from here on are beyond any that a user can run, so they share no draws with a run.
    /// </summary>
    private const int FirstReplicate = Limits.Replicates;

    private readonly Scenario undisturbed;
    private readonly Population population;

    public EarlyOffspring(Scenario scenario)
    {
        const int Courses = 30;
        double courseDays = scenario
            .People.Ages.Select(
                (_, age) =>
                    scenario.Disease.Course.MeanDaysIn(Series.Exposed, age)
                    + scenario.Disease.Course.MeanDaysIn(Series.Infectious, age)
            )
            .Max();
        undisturbed = scenario with
        {
            Days = (int)Math.Min(Limits.Days, Math.Ceiling(Courses * courseDays)),
            Disease = scenario.Disease with { Immunity = null },
            Initial = scenario.Initial.Cases >= 1 ? scenario.Initial : new(1, 0, 0, Region: null),
            People = scenario.People with { IsRedrawn = false },
            Interventions = [],
            Variant = null,
            Reporting = null,
            Output = new(),
        };
        population = Population.Build(scenario);
    }

    /// <summary>How many of a replicate's cases are early: one for every 500 people, and at least ten.</summary>
    public static int MostCases(Scenario scenario) => Math.Max(10, scenario.PopulationSize / 500);

    /// <summary>The mean offspring of about so many early cases, had everyone been susceptible.</summary>
    public double RealisedR0(double betaPerDay, int cases)
    {
        var scenario = undisturbed with { Disease = undisturbed.Disease.WithBeta(betaPerDay) };
        var simulation = new Simulation(
            scenario,
            new()
            {
                Device = "cpu",
                RecordsTree = true,
                Population = population,
            }
        );
        var sums = new Sums(scenario);
        int least = 1 + (cases / MostCases(scenario));

        // Where outbreaks die out, more replicates are needed to find as many cases.
        for (int done = 0; sums.Cases < 0.8 * cases && done < 50 * least;)
        {
            int count =
                done == 0 ? least : (int)Math.Min(50 * least - done, 1 + (done * (cases / (sums.Cases + 1) - 1)));
            simulation.Run(FirstReplicate + done, count, sums.Add);
            done += count;
        }

        return sums.Offspring > 0 ? sums.Offspring / sums.Cases / sums.SusceptibleShare : 0;
    }

    private sealed class Sums(Scenario scenario)
    {
        private readonly bool[] isEarly = new bool[scenario.PopulationSize];
        private double infectiousDays,
            susceptibleDays;

        public double Cases { get; private set; }

        public double Offspring { get; private set; }

        public double SusceptibleShare => susceptibleDays / infectiousDays;

        public void Add(Replicate replicate)
        {
            Array.Clear(isEarly);
            int left = MostCases(scenario);
            foreach (ref readonly var record in replicate.Tree.AsSpan())
            {
                Offspring += record.Infector is int infector && isEarly[infector] ? 1 : 0;
                isEarly[record.Agent] = left > 0 && record.Infector is not null && record.Day < scenario.Days * 0.75;
                if (isEarly[record.Agent])
                {
                    (left, Cases) = (left - 1, Cases + 1);
                    var (days, susceptible) = SusceptibleDays.While(record, replicate.Curves, scenario);
                    (infectiousDays, susceptibleDays) = (infectiousDays + days, susceptibleDays + susceptible);
                }
            }
        }
    }
}
