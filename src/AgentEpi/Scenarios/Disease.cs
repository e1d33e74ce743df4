using AgentEpi.Numerics;
using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Scenarios;

/// <summary>The infection itself. It has one of R0, beta and a target, or none if every layer has a rate.</summary>
internal sealed record Disease
{
    public double? R0 { get; init; }

    /// <summary>Infectious contacts a day that the average person makes at an infectiousness of 1.</summary>
    public double? BetaPerDay { get; init; }

    /// <summary>The engine and the twin exchange it for a beta before they look at the rate.</summary>
    public SpreadTarget? Target { get; init; }

    public required Course Course { get; init; }

    /// <summary>The k of the negative-binomial offspring distribution, where the user set one.</summary>
    public double? Dispersion { get; init; }

    /// <summary>Each case's own multiple of the contact rate: what it takes to give <see cref="Dispersion"/>.</summary>
    public UnitMeanDistribution Infectiousness { get; init; } = new UnitMeanDistribution.Constant();

    /// <summary>From recovery to being susceptible again. Null is for life.</summary>
    public Period? Immunity { get; init; }

    public Disease WithBeta(double betaPerDay) => this with { R0 = null, Target = null, BetaPerDay = betaPerDay };
}

/// <summary>What the health system can take, and the simple way to reckon its load.</summary>
internal sealed record Severity
{
    /// <summary>Beds, ICU beds and fatal cases as fixed shares of those now infectious.</summary>
    public double? HospitalShare { get; init; }

    public double? IcuShare { get; init; }

    public double? FatalShare { get; init; }

    public double? HospitalBeds { get; init; }

    public double? IcuBeds { get; init; }

    /// <summary>The share of I that a series is, where it is reckoned so.</summary>
    public double? FixedShareOf(Series series) =>
        series switch
        {
            Series.Hospital => HospitalShare,
            Series.Icu => IcuShare,
            Series.Fatal => FatalShare,
            _ => null,
        };
}

/// <summary>
/// A fraction of the cases, initial ones included, is reported a delay after onset. The shorthand's asymptomatic cases
/// count, from when they become infectious.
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

/// <summary>
/// Asks for a model in steps of one day beside the twin. Removal is by a daily rate, or after exactly the infectious
/// period, for which <paramref name="History"/> holds the cumulative cases of each day up to and including day 0.
/// </summary>
internal sealed record DailyModel(bool RemovesAfterDelay, IReadOnlyList<double> History);
