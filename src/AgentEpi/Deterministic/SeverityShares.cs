using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic;

/// <summary>
/// The shares of all the cases of one age band, among those who outlive the infectious period, by fate.
/// </summary>
internal readonly record struct SeverityShares(
    double Symptomatic,
    double Ward,
    double Icu,
    double DieInWard,
    double DieInIcu,
    double DieElsewhere
)
{
    public double Die => DieInWard + DieInIcu + DieElsewhere;

    /// <summary>
    /// The fates are nested, so deaths fill the ICU first, then the ward, and only then fall outside.
    /// </summary>
    public static SeverityShares Of(Severity severity, int age)
    {
        double symptomatic = 1 - severity.Asymptomatic[age];
        double hospital = symptomatic * severity.Hospital[age],
            icu = symptomatic * severity.Icu[age];
        double death = symptomatic * severity.Death[age];
        return new(
            symptomatic,
            Ward: hospital - icu,
            icu,
            DieInWard: Math.Clamp(death - icu, 0, hospital - icu),
            DieInIcu: Math.Min(death, icu),
            DieElsewhere: Math.Max(0, death - hospital)
        );
    }
}
