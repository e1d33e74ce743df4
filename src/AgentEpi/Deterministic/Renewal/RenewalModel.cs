using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>
/// The whole model, and one step of it. The solver decides how long the steps are and which of them stand.
/// </summary>
internal sealed class RenewalModel
{
    // The first correction makes the step second-order. The second removes most of the guess's error.
    private const int Corrections = 2;

    private readonly StepProbabilities exposure;
    private readonly ImportedContacts arrivals;
    private readonly ClinicalOutcomes aftermath;
    private readonly FirstInfections firstInfections;
    private readonly InitialCases seeds;
    private readonly double[] caseDays,
        contacts,
        infections;
    private double from,
        to,
        shareImported;

    public RenewalModel(Scenario scenario, SpreadRates spread, WorkBudget budget)
    {
        Groups = new(scenario, spread);
        Compartments = new(scenario, Groups, budget);
        Controls = new(scenario, spread, budget);
        Mixing = new(scenario, spread, Groups, Controls.Factors, budget);
        Infectiousness = new(scenario, spread, Groups, budget);
        Doses = scenario.Interventions.OfType<Vaccination>().Any() ? new(scenario, Groups, budget) : null;
        (exposure, arrivals) = (new(Groups, scenario.Variant?.ImmuneEscape ?? 0), new(scenario, spread, Groups));
        (aftermath, seeds) = (new(scenario, Groups, budget), new(scenario.Initial, Groups));
        firstInfections = new(scenario, Groups, seeds);
        (caseDays, contacts) = (new double[Groups.Channels], new double[Groups.Channels]);
        infections = new double[Groups.Channels];
    }

    public TwinGroups Groups { get; }

    public Compartments Compartments { get; }

    public ContactControls Controls { get; }

    public GroupMixing Mixing { get; }

    public Infectiousness Infectiousness { get; }

    public VaccineDoses? Doses { get; }

    public double FinalSize => firstInfections.People;

    public void Start()
    {
        Compartments.Prepare(0, 0);
        Compartments.TryStart(seeds);
        Doses?.Undosed?.Prepare(0, 0);
        Doses?.Undosed?.TryStart(seeds);
        Doses?.Undosed?.Commit();
        Infectiousness.Detection?.Prepare(0, 0);
        Infectiousness.Detection?.Try(Compartments.Infectious.Inflow);
        aftermath.Try(0, 0, Compartments.Survivors);
        CommitStates();
    }

    /// <summary>
    /// Carries out what happens all at once at this instant: arrivals and then doses, as for the agents.
    /// </summary>
    public void Jump(double day)
    {
        void StepOfNoLength()
        {
            Prepare(day, day, infectionsPerDay: contacts);
            Expose();
            aftermath.Try(day, day, Compartments.Survivors);
            Commit();
        }

        arrivals.AtOnce(day, exposure, StepOfNoLength);
        if (Doses is not null)
        {
            Doses.GivenAtOnceUpTo = day;
            exposure.Clear();
            StepOfNoLength();
        }
    }

    /// <summary>Works out a step from a guess at its infections, and leaves the state as it was.</summary>
    public void Try(double start, double end, double[] infectionsPerDay)
    {
        Prepare(start, end, infectionsPerDay);
        double middle = (start + end) / 2;
        Controls.SetFactors(middle);
        for (int turn = 0; turn < Corrections; turn++)
        {
            Infectiousness.During(start, end, Compartments.Infectious, caseDays);
            for (int first = 0; first < contacts.Length; first += Groups.Count)
            {
                Mixing.Carry(caseDays.AsSpan(first, Groups.Count), contacts.AsSpan(first, Groups.Count));
            }

            if (Controls.IsWatching)
            {
                double restraint = Controls.Restraint(middle, MeanSusceptible());
                for (int channel = 0; channel < contacts.Length; channel++)
                {
                    contacts[channel] *= restraint;
                }
            }

            double local = Vectors.Dot(contacts, Compartments.Susceptible);
            arrivals.AddSteady(start, end, contacts);
            shareImported =
                Vectors.Dot(contacts, Compartments.Susceptible) is var all && all > local ? 1 - (local / all) : 0;
            exposure.SetFrom(contacts);
            Expose();
        }

        aftermath.Try(start, end, Compartments.Survivors);
    }

    public void Commit()
    {
        firstInfections.Step(to, exposure, Doses?.Protection);
        Doses?.Commit();
        CommitStates();
    }

    /// <summary>What triggers watch, as the last step tried ends.</summary>
    public Census Watched()
    {
        var census = new Census { Infectious = Vectors.Total(Compartments.Infectious.Next) };
        for (int group = 0; group < Groups.Count && Controls.IsWatching; group++)
        {
            aftermath.CountBeds(group, ref census);
        }

        return census;
    }

    public Census CensusOf(int group)
    {
        var census = aftermath.CensusOf(group);
        census.Susceptible = Compartments.Susceptible[group];
        census.Exposed = Groups.Both(Compartments.Latent.Holding, group);
        census.Infectious = Groups.Both(Compartments.Infectious.Holding, group);
        census.Recovered += Groups.Both(Compartments.Immune.Holding, group);
        census.Vaccinated = Compartments.Vaccinated[group];
        census.Infections = Groups.Both(infections, group);
        census.VariantInfections = Groups.Strains == 2 ? infections[Groups.Count + group] : 0;
        return census;
    }

    private void Prepare(double start, double end, double[] infectionsPerDay)
    {
        (from, to) = (start, end);
        Compartments.Prepare(from, to);
        Compartments.TryGuess(infectionsPerDay);
        Doses?.Prepare(from, to);
        Doses?.Undosed?.TryGuess(infectionsPerDay);
        Infectiousness.Detection?.Prepare(from, to);
        Infectiousness.Detection?.Try(Compartments.Infectious.Inflow);
    }

    /// <summary>Over the step, in which they fall exponentially. The plain mean would let a plateau sag.</summary>
    private double MeanSusceptible()
    {
        double before = Vectors.Total(Compartments.Susceptible),
            after = Vectors.Total(Compartments.NextSusceptible);
        return (before + after + (4 * Math.Sqrt(before * after))) / 6;
    }

    private void Expose()
    {
        Doses?.Try(exposure, Groups, Compartments.Susceptible);
        Compartments.Try(exposure, Doses?.Protection);
        Infectiousness.Detection?.Try(Compartments.Infectious.Inflow);
    }

    private void CommitStates()
    {
        Vectors.AddScaled(infections, 1, Compartments.Latent.Inflow);
        Compartments.Commit();
        Infectiousness.Detection?.Commit();
        Infectiousness.Detection?.Trace(from, to, Compartments, Mixing, shareImported);
        aftermath.Commit(from, to, Compartments.Onsets, Compartments.Deaths);
    }
}
