namespace AgentEpi.Scenarios;

/// <summary>
/// A daily count. S + E + I + R + V + D is everyone. The columns of a scenario's own stages have values beyond these,
/// and are read by name: see <see cref="Curves.ColumnNames"/>.
/// </summary>
public enum Series
{
    /// <summary>Susceptible: column <c>S</c>.</summary>
    Susceptible,

    /// <summary>Infected and not yet infectious: column <c>E</c>.</summary>
    Exposed,

    /// <summary>Infectious: column <c>I</c>.</summary>
    Infectious,

    /// <summary>No longer infectious, and alive and immune, in hospital or not: column <c>R</c>.</summary>
    Recovered,

    /// <summary>Infections in the day that ends here, without the initial cases.</summary>
    NewInfections,

    /// <summary>Protected by a vaccine: column <c>V</c>.</summary>
    Vaccinated,

    /// <summary>Dead: column <c>D</c>.</summary>
    Dead,

    /// <summary>Deaths in the day that ends here.</summary>
    NewDeaths,

    /// <summary>Hospital beds in use, those in the ICU included.</summary>
    Hospital,

    /// <summary>ICU beds in use.</summary>
    Icu,

    /// <summary>A fixed share of those now infectious, taken as the cases that will die.</summary>
    Fatal,

    /// <summary>Symptomatic cases that became infectious in the day that ends here.</summary>
    NewSymptomatic,

    /// <summary>Reported cases so far.</summary>
    Reported,

    /// <summary>Cases reported in the day that ends here.</summary>
    NewReported,

    /// <summary>The part of the new infections that is by the variant.</summary>
    NewVariant,

    /// <summary>Cases detected in the day that ends here.</summary>
    NewDetected,

    /// <summary>Cases in isolation.</summary>
    Isolated,

    /// <summary>People in quarantine, infected or not.</summary>
    Quarantined,

    /// <summary>Vaccine doses given in the day that ends here, whether or not they protect.</summary>
    Doses,
}
