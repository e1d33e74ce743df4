using AgentEpi.Numerics;

namespace AgentEpi.Scenarios;

/// <summary>The infection itself. At most one of R0 and beta is given; neither where every layer has a rate.</summary>
internal sealed record Disease
{
    public double? R0 { get; init; }

    /// <summary>Infectious contacts a day that the average person makes while a symptomatic case.</summary>
    public double? BetaPerDay { get; init; }

    public Period Latent { get; init; } = Period.None;

    public required Period Infectious { get; init; }

    /// <summary>The k of the negative-binomial offspring distribution, where the user set one.</summary>
    public double? Dispersion { get; init; }

    /// <summary>Each case's own multiple of the contact rate: what it takes to give <see cref="Dispersion"/>.</summary>
    public UnitMeanDistribution Infectiousness { get; init; } = new UnitMeanDistribution.Constant();

    /// <summary>From the end of the infectious period to being susceptible again. Null is for life.</summary>
    public Period? Immunity { get; init; }

    /// <summary>Death as a rate that competes with recovery.</summary>
    public double DeathRatePerDay { get; init; }

    /// <summary>The mean time spent infectious, allowing for those who die first.</summary>
    public double MeanInfectiousDays => Infectious.MeanDaysCompetingWith(DeathRatePerDay);
}

/// <summary>
/// What follows the infectious period. Arrays have an entry for each age band. Hospital, ICU and death are shares of
/// the symptomatic cases who outlive that period, nested by one draw: the gravest cases are the ones in each.
/// </summary>
internal sealed record Severity
{
    public required double[] Asymptomatic { get; init; }

    public double AsymptomaticInfectiousness { get; init; } = 1;

    public required double[] Hospital { get; init; }

    /// <summary>Never above <see cref="Hospital"/>.</summary>
    public required double[] Icu { get; init; }

    /// <summary>Those admitted die as their stay ends, any others <see cref="ToDeath"/> after the period.</summary>
    public required double[] Death { get; init; }

    /// <summary>From the end of the infectious period to admission.</summary>
    public Period ToHospital { get; init; } = Period.None;

    /// <summary>The stay of those who do not go to the ICU.</summary>
    public Period HospitalStay { get; init; } = Period.None;

    /// <summary>From admission to the ICU.</summary>
    public Period ToIcu { get; init; } = Period.None;

    /// <summary>Ends the hospital stay too.</summary>
    public Period IcuStay { get; init; } = Period.None;

    public Period ToDeath { get; init; } = Period.None;

    /// <summary>The simpler form: beds, ICU beds and fatal cases as fixed shares of those now infectious.</summary>
    public double? HospitalShare { get; init; }

    public double? IcuShare { get; init; }

    public double? FatalShare { get; init; }

    public double? HospitalBeds { get; init; }

    public double? IcuBeds { get; init; }

    /// <summary>The infectiousness of the average case of an age band, relative to a symptomatic one.</summary>
    public double MeanInfectiousness(int age) => 1 - (Asymptomatic[age] * (1 - AsymptomaticInfectiousness));
}

/// <summary>
/// A fraction of all infections, initial ones included, is reported a delay after becoming infectious.
/// </summary>
internal sealed record Reporting(double Fraction, Period Delay);

/// <summary>
/// A second strain, brought in by contacts with <paramref name="Cases"/> people. Each of its contacts infects someone
/// who is immune by the first strain or a vaccine with probability <paramref name="ImmuneEscape"/>. It leaves
/// immunity to both.
/// </summary>
internal sealed record Variant(double Day, int Cases, double Transmissibility, double ImmuneEscape, int? Region);

/// <summary>
/// Who starts in which state. The counts are whole, except in a fit or when derived from reported cases.
/// </summary>
internal sealed record InitialState(double Exposed, double Infectious, double Recovered, int? Region)
{
    public double Cases => Exposed + Infectious;
}

/// <summary>Real counts to draw over one of the series.</summary>
internal sealed record ObservedSeries(Series Series, string Label, IReadOnlyList<(double Day, double Value)> Points);

/// <summary>
/// Asks for a model in steps of one day beside the twin. Removal is by a daily rate, or after exactly the infectious
/// period, for which <paramref name="History"/> holds the cumulative cases of each day up to and including day 0.
/// </summary>
internal sealed record DailyModel(bool RemovesAfterDelay, IReadOnlyList<double> History);
