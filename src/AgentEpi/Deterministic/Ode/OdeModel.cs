using AgentEpi.Deterministic.Networks;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Deterministic.Ode;

/// <summary>
/// The ordinary differential equations of one well-mixed group whose periods are rows of exponential phases. It covers
/// the scenarios that are fitted most, at a small part of the general solver's cost.
/// </summary>
internal sealed class OdeModel
{
    // An explicit method's steps are bounded by the fastest rate, so beyond this many the general solver does better.
    private const double MostRateTimesDays = 200_000;

    // The state starts with S, two running totals, and those in R or D. The chains follow.
    private const int Susceptible = 0;
    private const int Infections = 1;
    private const int Deaths = 2;
    private const int Removed = 3;

    private readonly Scenario scenario;
    private readonly CourseNetwork network;
    private readonly OdeNode[] nodes,
        infectious;
    private readonly PhaseChain toReport;
    private readonly PhaseChain? immune;
    private readonly double turnoverPerDay,
        immuneForGood;
    private readonly int dead,
        neverInfected = Susceptible,
        firstInfections = Infections;
    private readonly PhaseChain? immuneFromTheStart;
    private readonly double[] outflows,
        contents,
        entries;
    private readonly (Series Series, NodeSum Sum, double[] Units)[] counts;
    private readonly NodeSum reportable;

    public OdeModel(Scenario scenario, SpreadRates spread, Series[] columns)
    {
        (this.scenario, turnoverPerDay) = (scenario, scenario.People.TurnoverPerDay);
        Changes = SpreadRates.ChangesForEveryone(scenario);

        // Every phase has a say in the length of the steps, and the shorthand's published tables were solved with all
        // its paths once any was taken.
        var course = scenario.Disease.Course;
        network =
            course.IsWrittenOut || spread.Network.Nodes.Count == 2
                ? spread.Network
                : new(new(course.GivenStages, keepsUnreached: true), turnoverPerDay);
        nodes = new OdeNode[network.Nodes.Count];
        for (int index = 0; index < nodes.Length; index++)
        {
            var node = network.Nodes[index];
            int entriesAt =
                index == 0 ? Infections
                : node.IsInfectious || course.IsWrittenOut ? Size++
                : -1;
            nodes[index] = new(network, index, Append(node.Duration), entriesAt, spread, scenario.People.Size);
        }

        infectious = Array.FindAll(nodes, node => node.IsInfectious);
        toReport = Append(scenario.Reporting?.Delay ?? Period.None);
        immune = scenario.Disease.Immunity is { } immunity ? Append(immunity) : null;
        dead = turnoverPerDay > 0 ? Size++ : Deaths;
        if (immune is not null || course.CanEndIn(Ending.Susceptible))
        {
            (neverInfected, firstInfections) = (Size++, Size++);
            immuneFromTheStart = scenario.Disease.Immunity is { } lasting ? Append(lasting) : null;
        }

        immuneForGood = immune is null && turnoverPerDay == 0 ? scenario.Initial.Recovered : 0;
        (outflows, contents, entries) = (new double[nodes.Length], new double[nodes.Length], new double[nodes.Length]);
        reportable = network.Reportable();
        counts = Array.ConvertAll(
            Array.FindAll(columns, series =>
                series is Series.Hospital or Series.Icu or Series.NewSymptomatic || series.IsOfAStage()
            ),
            series => (series, network.SumOf(series), series.IsDaily() ? entries : contents)
        );
    }

    public int Size { get; private set; } = Removed + 1;

    public ContactChange[] Changes { get; }

    public static bool Covers(Scenario scenario, SpreadRates spread)
    {
        var (people, disease) = (scenario.People, scenario.Disease);

        // Waning alone stays with the general solver, which gave its published tables.
        if (
            people.Regions.Count * people.Ages.Count * (spread.IsStandIn ? 1 : people.Activity.Count) > 1
            || scenario.Variant is not null
            || (disease.Immunity is { IsNone: false } && people.Lifespan is null)
            || SpreadRates.ChangesForEveryone(scenario).Length < scenario.InterventionsAndSchedules.Count
        )
        {
            return false;
        }

        static double Rate(Period? period) =>
            period is null || period.IsNone ? 0 : ErlangPhases.Of(period) / period.MeanDays ?? double.PositiveInfinity;
        double fastest = Math.Max(
            people.TurnoverPerDay,
            Math.Max(Rate(scenario.Reporting?.Delay), Rate(disease.Immunity))
        );
        foreach (var stage in disease.Course.GivenStages)
        {
            fastest = Math.Max(fastest, Rate(stage.Duration));
        }

        foreach (var node in spread.Network.Nodes)
        {
            fastest = Math.Max(fastest, node.IsInfectious ? (spread.R0 / node.MeanDays) + node.LossPerDay : 0);
        }

        return fastest * scenario.Days <= MostRateTimesDays;
    }

    public double[] InitialState()
    {
        var (initial, start) = (scenario.Initial, new InfectiousStart(network));
        double[] state = new double[Size];
        double Ended(Ending ending) => initial.Infectious * start.ShareEnding(ending, age: 0);
        var flows = new OdeNode.Flows
        {
            Removed = Ended(Ending.Recovered) + Ended(Ending.Dead),
            Recovered = Ended(Ending.Recovered),
            Dead = Ended(Ending.Dead),
            Susceptible = Ended(Ending.Susceptible),
        };
        for (int index = 0; index < nodes.Length; index++)
        {
            var node = nodes[index];
            double seeded = initial.Infectious * (start.Units[index]?[0] ?? 0),
                inflow = index == 0 ? initial.Exposed : node.Inflow(outflows);
            outflows[index] = node.Chain.Start(node.IsExposed ? inflow : inflow + seeded, state);
            node.Book(inflow + seeded, outflows[index], state, ref flows);
        }

        double waned = immune?.Start(initial.Recovered + flows.Recovered, state) ?? 0;
        double others = Math.Max(0, scenario.People.Size - initial.Cases - initial.Recovered);
        state[neverInfected] = others + (immuneFromTheStart?.Start(initial.Recovered, state) ?? 0);
        state[Susceptible] = others + flows.Susceptible + waned;
        state[firstInfections] = state[Infections];
        state[Removed] = initial.Recovered - immuneForGood + flows.Removed - waned;
        state[Deaths] = state[dead] = flows.Dead;
        toReport.Start(flows.Reportable, state);
        return state;
    }

    public double Infectious(ReadOnlySpan<double> state)
    {
        double people = 0;
        foreach (var node in infectious)
        {
            people += node.Whole * node.Chain.Total(state);
        }

        return people;
    }

    /// <summary>Those who are infectious or yet to be.</summary>
    public double Active(ReadOnlySpan<double> state)
    {
        double people = 0;
        foreach (var node in nodes)
        {
            people += node.IsExposed || node.IsInfectious ? node.Whole * node.Chain.Total(state) : 0;
        }

        return people;
    }

    /// <summary>The people ever infected, a newborn being a new person.</summary>
    public double FinalSize(ReadOnlySpan<double> state) => state[firstInfections];

    public void Slopes(double day, ReadOnlySpan<double> state, Span<double> slopes)
    {
        double infections = 0,
            deaths = 0;
        foreach (var node in infectious)
        {
            double units = node.Chain.Total(state),
                factor = Changes.Length == 0 ? 1 : SpreadRates.ContactFactor(Changes, day, node.LayerWeights);
            infections += node.TransmissionPerDay * factor * state[Susceptible] * units;
            deaths += node.DeathsPerDay * units;
        }

        OdeNode.Flows flows = default;
        double[] passed = outflows;
        for (int index = 0; index < passed.Length; index++)
        {
            var node = nodes[index];
            double inflow = index == 0 ? infections : node.Inflow(passed);
            node.Book(
                inflow,
                passed[index] = node.Chain.Pass(inflow, state, slopes, node.LossPerDay),
                slopes,
                ref flows
            );
        }

        toReport.Pass(flows.Reportable, state, slopes);
        double waned = immune is { } chain ? chain.Pass(flows.Recovered, state, slopes, turnoverPerDay) : 0;
        slopes[Susceptible] = flows.Susceptible + waned - infections;
        slopes[Removed] = flows.Removed + deaths - waned;
        slopes[Deaths] = deaths + flows.Dead;
        if (turnoverPerDay > 0)
        {
            slopes[Susceptible] += turnoverPerDay * (scenario.People.Size - state[Susceptible]);
            slopes[Removed] -= turnoverPerDay * state[Removed];
            slopes[dead] = slopes[Deaths] - (turnoverPerDay * state[dead]);
        }

        if (neverInfected != Susceptible)
        {
            double first = state[Susceptible] > 0 ? infections * state[neverInfected] / state[Susceptible] : 0;
            double births = turnoverPerDay * (scenario.People.Size - state[neverInfected]);
            slopes[firstInfections] = first;
            slopes[neverInfected] = births + (immuneFromTheStart?.Pass(0, state, slopes, turnoverPerDay) ?? 0) - first;
        }
    }

    public void Count(ReadOnlySpan<double> state, Census census)
    {
        double exposed = 0,
            ill = 0;
        for (int index = 0; index < nodes.Length; index++)
        {
            var node = nodes[index];
            (contents[index], entries[index]) = (
                node.Chain.Total(state),
                node.EntriesAt < 0 ? 0 : state[node.EntriesAt]
            );
            exposed += node.IsExposed ? node.Whole * contents[index] : 0;
            ill += node.IsInfectious ? node.Whole * contents[index] : 0;
        }

        census[Series.Susceptible] = state[Susceptible];
        census[Series.Exposed] = exposed;
        census[Series.Infectious] = ill;
        census[Series.Recovered] = immuneForGood + state[Removed] - state[dead];
        census[Series.Dead] = state[dead];
        census[Series.NewDeaths] = state[Deaths];
        census[Series.NewInfections] = state[Infections];
        if (scenario.Reporting is { } reporting)
        {
            census[Series.Reported] = census[Series.NewReported] =
                reporting.Fraction * (reportable.Of(entries, age: 0) - toReport.Total(state));
        }

        foreach (var (series, sum, units) in counts)
        {
            census[series] = sum.Of(units, age: 0);
        }
    }

    private PhaseChain Append(Period period)
    {
        int phases = ErlangPhases.Of(period)!.Value;
        Size += phases;
        return new(Size - phases, phases, phases == 0 ? 0 : phases / period.MeanDays);
    }
}
