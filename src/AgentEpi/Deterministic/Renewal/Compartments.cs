using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>
/// Everyone's way from susceptible through infection to immune and back, by group. A step is prepared, tried as often
/// as it takes to agree with the exposure that it causes, and committed.
/// </summary>
internal sealed class Compartments
{
    private readonly TwinGroups groups;
    private readonly double deathRatePerDay;

    // The step's flows by group, as last tried.
    private readonly double[] fromSusceptible,
        fromVaccinated,
        fromImmune,
        fromWaning,
        protectedNow;
    private double stepDays;

    public Compartments(Scenario scenario, TwinGroups groups, WorkBudget budget)
    {
        var disease = scenario.Disease;
        (this.groups, deathRatePerDay) = (groups, disease.DeathRatePerDay);
        Latent = Delay.Of(disease.Latent, groups.Channels, budget);
        Infectious = Delay.Of(disease.Infectious, groups.Channels, budget, deathRatePerDay);
        Immune = Delay.Of(disease.Immunity, groups.Channels, budget);
        double[] ByGroup() => budget.Numbers(groups.Count);
        (fromSusceptible, fromVaccinated, fromImmune) = (ByGroup(), ByGroup(), ByGroup());
        (fromWaning, protectedNow, Onsets, Survivors, Deaths) = (ByGroup(), ByGroup(), ByGroup(), ByGroup(), ByGroup());
        (Susceptible, NextSusceptible, Vaccinated) = ([.. groups.Sizes], ByGroup(), ByGroup());
    }

    public Delay Latent { get; }

    public Delay Infectious { get; }

    /// <summary>Those who will die of the infection never enter it.</summary>
    public Delay Immune { get; }

    public double[] Susceptible { get; }

    public double[] NextSusceptible { get; }

    public double[] Vaccinated { get; }

    /// <summary>By group, those who became infectious in the step.</summary>
    public double[] Onsets { get; }

    /// <summary>By group, those whose infectious period ran to its end in the step.</summary>
    public double[] Survivors { get; }

    /// <summary>By group, those who died in the step while infectious.</summary>
    public double[] Deaths { get; }

    public void Prepare(double from, double to)
    {
        stepDays = to - from;
        Latent.Prepare(from, to);
        Infectious.Prepare(from, to);
        Immune.Prepare(from, to);
    }

    /// <summary>Tries the instant of day 0, in which people start their periods.</summary>
    public void TryStart(InitialCases seeds)
    {
        seeds.Exposed.CopyTo(Latent.Inflow, 0);
        Progress(seeds);
        for (int group = 0; group < groups.Count; group++)
        {
            NextSusceptible[group] = seeds.Susceptible[group];
        }
    }

    /// <summary>Tries the step with a guess at its infections, by channel.</summary>
    public void TryGuess(double[] infectionsPerDay)
    {
        for (int channel = 0; channel < infectionsPerDay.Length; channel++)
        {
            Latent.Inflow[channel] = infectionsPerDay[channel] * stepDays;
        }

        Progress();
        for (int group = 0; group < groups.Count; group++)
        {
            NextSusceptible[group] = Math.Max(0, Susceptible[group] - groups.Both(Latent.Inflow, group));
        }
    }

    /// <summary>
    /// Tries the step with an exposure, and the share of each group's susceptibles that a vaccine protects.
    /// </summary>
    public void Try(StepProbabilities exposure, double[]? protection)
    {
        double[] infections = Latent.Inflow;
        for (int group = 0, variant = groups.Count; group < groups.Count; group++, variant++)
        {
            // Those who lose immunity or get a dose during the step are, on average, at risk for half of it.
            double dosed = protection is null ? 0 : protection[group],
                chance = groups.Both(exposure.Infection, group);
            double atRisk = (Susceptible[group] * (1 - (dosed / 2))) + (groups.Both(Immune.Outflow, group) / 2);
            protectedNow[group] = Susceptible[group] * dosed * (1 - (chance / 2));
            fromSusceptible[group] = atRisk * chance;
            infections[group] = atRisk * exposure.Infection[group];
            if (groups.Strains == 2)
            {
                double escape = exposure.Escape[group];
                fromVaccinated[group] = escape * (Vaccinated[group] + (protectedNow[group] / 2));
                fromImmune[group] = escape * (Immune.Next[group] - (Immune.Inflow[group] * Immune.NewShare / 2));
                fromWaning[group] = escape * Immune.Outflow[group] / 2;
                infections[variant] =
                    (atRisk * exposure.Infection[variant])
                    + fromVaccinated[group]
                    + fromImmune[group]
                    + fromWaning[group];
            }
        }

        Progress();
        for (int group = 0; group < groups.Count; group++)
        {
            double waned = groups.Both(Immune.Outflow, group) - fromWaning[group];
            NextSusceptible[group] = Math.Max(
                0,
                Susceptible[group] + waned - fromSusceptible[group] - protectedNow[group]
            );
        }
    }

    public void Commit()
    {
        Latent.Commit();
        Infectious.Commit();
        Immune.Commit();
        bool hasEscapes = false;
        for (int group = 0; group < groups.Count; group++)
        {
            Susceptible[group] = NextSusceptible[group];
            Vaccinated[group] += protectedNow[group] - fromVaccinated[group];
            hasEscapes |= fromImmune[group] > 0;
        }

        if (hasEscapes)
        {
            double[] kept = new double[groups.Count];
            for (int group = 0; group < kept.Length; group++)
            {
                kept[group] =
                    Immune.Holding[group] > fromImmune[group] ? 1 - (fromImmune[group] / Immune.Holding[group]) : 0;
            }

            Immune.Thin(kept);
        }
    }

    /// <summary>Takes the step's infections through the latent and infectious periods into immunity.</summary>
    private void Progress(InitialCases? seeds = null)
    {
        Latent.Try();
        Latent.Outflow.AsSpan().CopyTo(Infectious.Inflow);
        if (seeds is not null)
        {
            Vectors.AddScaled(Infectious.Inflow.AsSpan(0, groups.Count), 1, seeds.Infectious);
        }

        Infectious.Try();
        double[] before = Infectious.Holding,
            after = Infectious.Next,
            removals = Infectious.Outflow;
        for (int group = 0; group < groups.Count; group++)
        {
            double recovering = 1 - groups.Outcomes[groups.Ages[group]].Die;
            (Onsets[group], Survivors[group], Deaths[group]) = (groups.Both(Infectious.Inflow, group), 0, 0);
            for (int channel = group; channel < removals.Length; channel += groups.Count)
            {
                double deaths = deathRatePerDay * stepDays * (before[channel] + after[channel]) / 2;
                deaths = deaths < removals[channel] ? deaths : removals[channel];
                Deaths[group] += deaths;
                Survivors[group] += removals[channel] - deaths;
                Immune.Inflow[channel] = (removals[channel] - deaths) * recovering;
            }
        }

        if (seeds is not null)
        {
            seeds.Recovered.CopyTo(Immune.Inflow, 0);
        }

        Immune.Try();
    }
}
