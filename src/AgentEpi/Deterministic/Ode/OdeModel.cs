using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Ode;

/// <summary>
/// The ordinary differential equations of one well-mixed group whose periods are rows of exponential stages. It covers
/// the scenarios that are fitted most, at a small part of the general solver's cost.
/// </summary>
internal sealed class OdeModel
{
    // An explicit method's steps are bounded by the fastest rate, so beyond this many the general solver does better.
    private const double MostRateTimesDays = 200_000;

    // The state starts with S and four running totals. The chains follow.
    private const int Susceptible = 0;
    private const int Infections = 1;
    private const int Onsets = 2;
    private const int Removals = 3;
    private const int Deaths = 4;

    private readonly Scenario scenario;
    private readonly SpreadRates spread;
    private readonly SeverityShares outcomes;
    private readonly double transmissionPerDay;
    private readonly double deathRatePerDay;
    private readonly bool hasAftermath;
    private readonly PhaseChain latent,
        infectious,
        toReport,
        toHospital,
        ward,
        toIcu,
        icu,
        toDeath;

    public OdeModel(Scenario scenario, SpreadRates spread)
    {
        (this.scenario, this.spread) = (scenario, spread);
        var (disease, severity) = (scenario.Disease, scenario.Severity);
        Changes = SpreadRates.ChangesForEveryone(scenario);
        outcomes = SeverityShares.Of(severity, age: 0);
        transmissionPerDay = spread.R0 / disease.MeanInfectiousDays / scenario.People.Size;
        deathRatePerDay = disease.DeathRatePerDay;
        hasAftermath = outcomes.Ward + outcomes.Icu + outcomes.Die > 0;
        (latent, infectious) = (Append(disease.Latent), Append(disease.Infectious));
        toReport = Append(scenario.Reporting?.Delay ?? Period.None);
        if (hasAftermath)
        {
            (toHospital, ward) = (Append(severity.ToHospital), Append(severity.HospitalStay));
            (toIcu, icu, toDeath) = (Append(severity.ToIcu), Append(severity.IcuStay), Append(severity.ToDeath));
        }
    }

    public int Size { get; private set; } = Deaths + 1;

    public ContactChange[] Changes { get; }

    public static bool Covers(Scenario scenario, SpreadRates spread)
    {
        var (people, disease, severity) = (scenario.People, scenario.Disease, scenario.Severity);
        if (
            people.Regions.Count * people.Ages.Count * (spread.IsStandIn ? 1 : people.Activity.Count) > 1
            || scenario.Variant is not null
            || disease.Immunity is not null
            || SpreadRates.ChangesForEveryone(scenario).Length < scenario.Interventions.Count
        )
        {
            return false;
        }

        double fastest = (spread.R0 / disease.MeanInfectiousDays) + disease.DeathRatePerDay;
        Period[] periods =
        [
            disease.Latent,
            disease.Infectious,
            scenario.Reporting?.Delay ?? Period.None,
            severity.ToHospital,
            severity.HospitalStay,
            severity.ToIcu,
            severity.IcuStay,
            severity.ToDeath,
        ];
        foreach (var period in periods)
        {
            if (ErlangPhases.Of(period) is not int stages)
            {
                return false;
            }

            fastest = Math.Max(fastest, stages == 0 ? 0 : stages / period.MeanDays);
        }

        return fastest * scenario.Days <= MostRateTimesDays;
    }

    public double[] InitialState()
    {
        var initial = scenario.Initial;
        double[] state = new double[Size];
        state[Susceptible] = Math.Max(0, scenario.People.Size - initial.Cases - initial.Recovered);
        state[Infections] = initial.Cases;
        state[Onsets] = latent.IsEmpty ? initial.Cases : initial.Infectious;
        state[infectious.First] = state[Onsets];
        if (!latent.IsEmpty)
        {
            state[latent.First] = initial.Exposed;
        }

        if (!toReport.IsEmpty)
        {
            state[toReport.First] = state[Onsets];
        }

        return state;
    }

    public double Infectious(ReadOnlySpan<double> state) => infectious.Total(state);

    public double Active(ReadOnlySpan<double> state) => latent.Total(state) + infectious.Total(state);

    public void Slopes(double day, ReadOnlySpan<double> state, Span<double> slopes)
    {
        double cases = infectious.Total(state),
            factor = Changes.Length == 0 ? 1 : spread.ContactFactor(Changes, day);
        double infections = transmissionPerDay * factor * state[Susceptible] * cases;
        double onsets = latent.Pass(infections, state, slopes);
        double recoveries = infectious.Pass(onsets, state, slopes, deathRatePerDay),
            deaths = deathRatePerDay * cases;
        slopes[Susceptible] = -infections;
        slopes[Infections] = infections;
        slopes[Onsets] = onsets;
        slopes[Removals] = recoveries + deaths;
        toReport.Pass(onsets, state, slopes);
        if (hasAftermath)
        {
            // Every recovery goes down every chain, and the shares are applied to what comes out.
            double admissions = toHospital.Pass(recoveries, state, slopes);
            deaths +=
                (outcomes.DieInWard * ward.Pass(admissions, state, slopes))
                + (outcomes.DieInIcu * icu.Pass(toIcu.Pass(admissions, state, slopes), state, slopes))
                + (outcomes.DieElsewhere * toDeath.Pass(recoveries, state, slopes));
        }

        slopes[Deaths] = deaths;
    }

    public Census CensusOf(ReadOnlySpan<double> state) =>
        new()
        {
            Susceptible = state[Susceptible],
            Exposed = latent.Total(state),
            Infectious = infectious.Total(state),
            Recovered = scenario.Initial.Recovered + state[Removals] - state[Deaths],
            Dead = state[Deaths],
            Hospital = (outcomes.Ward * ward.Total(state)) + (outcomes.Icu * (toIcu.Total(state) + icu.Total(state))),
            Icu = outcomes.Icu * icu.Total(state),
            Infections = state[Infections],
            SymptomaticCases = outcomes.Symptomatic * state[Onsets],
            Reported = (scenario.Reporting?.Fraction ?? 0) * (state[Onsets] - toReport.Total(state)),
        };

    private PhaseChain Append(Period period)
    {
        int stages = ErlangPhases.Of(period)!.Value;
        Size += stages;
        return new(Size - stages, stages, stages == 0 ? 0 : stages / period.MeanDays);
    }
}
