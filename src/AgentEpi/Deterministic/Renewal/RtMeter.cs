using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>Measures Rt and the overall contact factor between steps.</summary>
internal sealed class RtMeter
{
    private readonly RenewalModel outbreak;
    private readonly TwinGroups groups;
    private readonly double immuneEscape,
        usualContacts;
    private readonly int mostTurns;
    private readonly double[][] generations;
    private readonly double[] ofOneCase,
        caseDays,
        contacts;

    /// <summary>To be made before any contact factor is set.</summary>
    public RtMeter(Scenario scenario, RenewalModel outbreak)
    {
        (this.outbreak, groups, immuneEscape) = (outbreak, outbreak.Groups, scenario.Variant?.ImmuneEscape ?? 0);
        (ofOneCase, caseDays, contacts) = (
            new double[groups.Count],
            new double[groups.Count],
            new double[groups.Count]
        );
        generations = [.. Enumerable.Range(0, groups.Strains).Select(_ => new double[groups.Count])];
        usualContacts = AllContacts();

        // Each day goes on from the day before, so a large population can make do with few turns.
        mostTurns = (int)Math.Clamp(100_000 / outbreak.Mixing.Operations, 2, 40);
    }

    public (double ContactFactor, double Rt) On(double day)
    {
        outbreak.Controls.SetFactors(day);
        double restraint = outbreak.Controls.Restraint(day, Vectors.Total(outbreak.Compartments.Susceptible));
        var infectious = outbreak.Compartments.Infectious.Holding.AsSpan();
        double variantCases = Vectors.Total(infectious[groups.Count..]),
            rt = OfStrain(0, day);
        if (variantCases > 0)
        {
            rt += (OfStrain(1, day) - rt) * variantCases / Vectors.Total(infectious);
        }

        return (restraint * (usualContacts > 0 ? AllContacts() / usualContacts : 1), restraint * rt);
    }

    private double AllContacts()
    {
        outbreak.Mixing.Carry(groups.Sizes, contacts);
        return Vectors.Dot(contacts, groups.Sizes);
    }

    /// <summary>
    /// The largest eigenvalue of the day's next-generation matrix, by following generations of cases.
    /// </summary>
    private double OfStrain(int strain, double day)
    {
        var (state, cases) = (outbreak.Compartments, generations[strain]);
        int turns = Vectors.Total(cases) == 0 ? 10 * mostTurns : mostTurns;
        for (int group = 0; group < cases.Length; group++)
        {
            // A trace of everyone lets a group take the lead that had dropped out.
            cases[group] += 1e-9 * groups.Sizes[group] / groups.Demography.Size;
            ofOneCase[group] = outbreak.Infectiousness.OfOneCase(day, strain, group);
        }

        double growth = 0;
        for (double before = -1; turns > 0 && Math.Abs(growth - before) > 1e-7 * growth; turns--)
        {
            double total = Vectors.Total(cases);
            for (int group = 0; group < cases.Length; group++)
            {
                caseDays[group] = (cases[group] /= total) * ofOneCase[group];
            }

            outbreak.Mixing.Carry(caseDays, contacts);
            for (int group = 0; group < cases.Length; group++)
            {
                contacts[group] *=
                    state.Susceptible[group]
                    + (strain * immuneEscape * (state.Immune.Holding[group] + state.Vaccinated[group]));
            }

            (before, growth) = (growth, Vectors.Total(contacts));

            // Keeping some of the last generation settles matrices whose powers would swing for ever.
            Vectors.AddScaled(cases, growth > 1e-100 ? 9 / growth : 0, contacts);
        }

        double sum = Vectors.Total(cases);
        for (int group = 0; group < cases.Length; group++)
        {
            cases[group] /= sum;
        }

        return growth;
    }
}
