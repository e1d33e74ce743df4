using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>
/// Counts people and not infections, for the final size, by following those who have not been infected since day 0.
/// </summary>
internal sealed class FirstInfections(Scenario scenario, TwinGroups groups, InitialCases seeds)
{
    private readonly double[] susceptible = [.. seeds.Susceptible];
    private readonly double[] recovered = [.. seeds.Recovered];
    private readonly double[] vaccinated = new double[groups.Count];
    private double stillImmune = 1;

    public double People { get; private set; } = scenario.Initial.Cases;

    public void Step(double to, StepProbabilities exposure, double[]? protection)
    {
        double before = stillImmune;
        stillImmune = scenario.Initial.Recovered > 0 ? scenario.Disease.Immunity?.Survival(to) ?? 1 : 1;
        double waning = before > 0 ? 1 - (stillImmune / before) : 0,
            infected = 0;
        for (int group = 0; group < susceptible.Length; group++)
        {
            double chance = groups.Both(exposure.Infection, group),
                escape = exposure.Escape[group];
            double dosed = protection is null ? 0 : protection[group];
            double waned = recovered[group] * waning * (1 - (escape / 2));
            double protectedNow = susceptible[group] * dosed * (1 - (chance / 2));
            double fromSusceptible = ((susceptible[group] * (1 - (dosed / 2))) + (waned / 2)) * chance;
            double fromVaccinated = (vaccinated[group] + (protectedNow / 2)) * escape;
            double fromRecovered = recovered[group] * (1 - (waning / 2)) * escape;
            susceptible[group] += waned - fromSusceptible - protectedNow;
            vaccinated[group] += protectedNow - fromVaccinated;
            recovered[group] -= waned + fromRecovered;
            infected += fromSusceptible + fromVaccinated + fromRecovered;
        }

        People += infected;
    }
}
