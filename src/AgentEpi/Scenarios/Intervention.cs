namespace AgentEpi.Scenarios;

/// <summary>Something done from <see cref="Day"/> up to, and not including, the instant <see cref="Until"/>.</summary>
internal abstract record Intervention
{
    public string Name { get; init; } = "";

    public SourceLocation Place { get; init; }

    public double Day { get; init; }

    public double Until { get; init; } = double.PositiveInfinity;

    public bool IsInForce(double day) => Day <= day && day < Until;
}

/// <summary>
/// The contacts that an intervention acts on: those in one of its layers, with either party in one of its regions, and
/// either party in one of its age bands. Null means all.
/// </summary>
internal sealed record ContactScope(bool[]? Layers = null, bool[]? Regions = null, bool[]? Ages = null)
{
    public bool IsEveryone => Regions is null && Ages is null;

    public bool HasLayer(int layer) => Layers?[layer] ?? true;

    public bool HasRegion(int region) => Regions?[region] ?? true;

    public bool HasAge(int band) => Ages?[band] ?? true;
}

/// <summary>
/// A step, a ramp, phases, a daily table or a seasonal cycle. The curve is 1 outside the days in force.
/// </summary>
internal sealed record ContactChange(FactorCurve Factor, ContactScope Scope) : Intervention;

/// <summary>
/// Scales contacts from when the watched series reaches On until it has fallen to Off, again and again.
/// </summary>
internal sealed record Trigger(Series Watched, double On, double Off, double Factor, ContactScope Scope) : Intervention;

/// <summary>
/// From when I first reaches the cap, scales all contacts by min(1, Target / (R0 × S/N × f)), where f is the product
/// of the contact changes that act on everyone, weighted by their layers' shares.
/// </summary>
internal sealed record RtControl(double Cap, double Target) : Intervention;

/// <summary>
/// One dose each, given whatever the person's state: <paramref name="Coverage"/> of the eligible at once, or a number
/// a day. A dose fully protects a susceptible person with probability <paramref name="Efficacy"/>, for good.
/// </summary>
internal sealed record Vaccination(
    double Coverage,
    double DosesPerDay,
    double Efficacy,
    VaccinePriority Priority,
    ContactScope Eligible
) : Intervention;

internal enum VaccinePriority
{
    Random,
    Oldest,
    Youngest,
    MostActive,
}

/// <summary>
/// Infectious contacts from outside, with <paramref name="Cases"/> different people at once or at a steady rate. They
/// infect those who are susceptible. <paramref name="Agent"/> aims them at that agent and the next few.
/// </summary>
internal sealed record Importation(int Cases, double CasesPerDay, int? Region, int? Agent) : Intervention;

/// <summary>
/// A symptomatic case is detected with the probability, the delay after becoming infectious, if that instant is in
/// force. From then on, while it is in force, the case's contacts are cut by the effectiveness.
/// </summary>
internal sealed record Isolation(double Probability, Period Delay, double Effectiveness) : Intervention;

/// <summary>
/// Each person whom a case infected is traced with the probability, the delay after that case's detection (or at
/// infection, if later), if that instant is in force. They isolate at once, and are detected on becoming infectious.
/// </summary>
internal sealed record Tracing(double Probability, double DelayDays) : Intervention;

/// <summary>For some days after a detection, the household's contacts in other layers, both ways, are cut.</summary>
internal sealed record HouseholdQuarantine(double Days, double Effectiveness) : Intervention;

/// <summary>
/// No case's own multiple of the contact rate exceeds the limit. That multiple is its infectiousness from the
/// dispersion, times, in community layers, its activity level over the mean level.
/// </summary>
internal sealed record ContactCap(double Limit) : Intervention;
