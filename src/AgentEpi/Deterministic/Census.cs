namespace AgentEpi.Deterministic;

/// <summary>
/// Some people at one instant: how many are in each state, and the running totals of what befell them.
/// </summary>
internal struct Census
{
    public double Susceptible;
    public double Exposed;
    public double Infectious;
    public double Recovered;
    public double Vaccinated;
    public double Dead;
    public double Hospital;
    public double Icu;
    public double Infections;
    public double VariantInfections;
    public double SymptomaticCases;
    public double Reported;

    public void Add(in Census other)
    {
        Susceptible += other.Susceptible;
        Exposed += other.Exposed;
        Infectious += other.Infectious;
        Recovered += other.Recovered;
        Vaccinated += other.Vaccinated;
        Dead += other.Dead;
        Hospital += other.Hospital;
        Icu += other.Icu;
        Infections += other.Infections;
        VariantInfections += other.VariantInfections;
        SymptomaticCases += other.SymptomaticCases;
        Reported += other.Reported;
    }
}
