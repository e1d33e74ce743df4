namespace AgentEpi.Engine.Steps;

/// <summary>What is counted by day, for each age band and each region.</summary>
internal enum Tally
{
    Infections,
    Onsets,

    /// <summary>Ends of infectious periods. A plain scenario counts nothing after this.</summary>
    Removals,

    /// <summary>Changes to R other than removals and deaths: the initial recovered, waning and immune escape.</summary>
    ImmuneChange,
    VaccinatedChange,
    Deaths,
    HospitalChange,
    IcuChange,
    SymptomaticOnsets,
    Reports,
    VariantInfections,
    Reinfections,
    Count,
}

/// <summary>What is counted by window, as a net change, where a trigger or a controller watches.</summary>
internal enum Gauge
{
    Susceptible,
    Infectious,
    Hospital,
    Icu,
    Count,
}
