using System.Runtime.CompilerServices;
using AgentEpi.Deterministic.Networks;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Deterministic.Ode;

/// <summary>A node of the course, with its place in the state vector and its weights for the one age band.</summary>
internal sealed class OdeNode
{
    private readonly (int Node, double[]? Weights)[] sources;
    private readonly int onlySource;
    private readonly Flows perUnit;
    private readonly bool hasFlows;

    public OdeNode(CourseNetwork network, int index, PhaseChain chain, int entriesAt, SpreadRates spread, int people)
    {
        var node = network.Nodes[index];
        (sources, Chain, EntriesAt, Whole, LossPerDay) = (
            node.Sources,
            chain,
            entriesAt,
            node.Whole[0],
            node.LossPerDay
        );
        (IsExposed, IsInfectious) = (node.Compartment == Series.Exposed, node.IsInfectious);
        DeathsPerDay = node.DeathRatePerDay * Whole;
        double Taking(Func<Branch, bool> isChosen) => node.WeightsOfWays(isChosen)?[0] ?? 0;
        bool Removes(Branch way) =>
            way.To < 0
                ? way.Ending != Ending.Susceptible
                : network.Course.Stages[way.To].Compartment == Series.Recovered;
        perUnit = new()
        {
            Reportable = node.WeightsOf(stage => stage.IsOnset || stage.IsReportedWithoutSymptoms)?[0] ?? 0,
            Removed = node.Compartment == Series.Recovered ? -Taking(way => !Removes(way)) : Taking(Removes),
            Recovered = Taking(way => way.Ending == Ending.Recovered),
            Dead = Taking(way => way.Ending == Ending.Dead),
            Susceptible = Taking(way => way.Ending == Ending.Susceptible),
        };

        onlySource = sources is [(var only, null)] ? only : -1;
        hasFlows = perUnit is not { Reportable: 0, Removed: 0, Recovered: 0, Dead: 0, Susceptible: 0 };
        LayerWeights = network.Course.DiffersByLayer
            ? [.. spread.ContactShares.Select((share, layer) => share * node.Level(age: 0, layer))]
            : spread.ContactShares;
        if (IsInfectious && node.MeanLevel(age: 0, spread.ContactShares) is > 0 and double level)
        {
            // Levels are taken relative to this node's own, so that a course with only one has no rounding from them.
            double days = 0;
            foreach (var other in network.Nodes)
            {
                days += other.Throughput[0] * other.MeanDays * (other.MeanLevel(age: 0, spread.ContactShares) / level);
            }

            TransmissionPerDay = days > 0 ? spread.R0 / days / people : 0;
        }
    }

    public PhaseChain Chain { get; }

    /// <summary>Where the state holds the running total of its entries. Negative where it does not.</summary>
    public int EntriesAt { get; }

    public double Whole { get; }

    public bool IsExposed { get; }

    public bool IsInfectious { get; }

    public double LossPerDay { get; }

    public double DeathsPerDay { get; }

    /// <summary>For each unit in it and each susceptible person.</summary>
    public double TransmissionPerDay { get; }

    /// <summary>In proportion to what it transmits in each layer.</summary>
    public double[] LayerWeights { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Inflow(double[] outflows)
    {
        if (onlySource >= 0)
        {
            return outflows[onlySource];
        }

        double inflow = 0;
        foreach (var (node, weights) in sources)
        {
            inflow += weights![0] * outflows[node];
        }

        return inflow;
    }

    /// <summary>Counts the units that enter and leave it, as slopes or as an initial state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Book(double inflow, double outflow, Span<double> vector, ref Flows flows)
    {
        if (EntriesAt >= 0)
        {
            vector[EntriesAt] = inflow;
        }

        if (!hasFlows)
        {
            return;
        }

        flows.Reportable += perUnit.Reportable * inflow;
        flows.Removed += perUnit.Removed * outflow;
        flows.Recovered += perUnit.Recovered * outflow;
        flows.Dead += perUnit.Dead * outflow;
        flows.Susceptible += perUnit.Susceptible * outflow;
    }

    /// <summary>Those who come to be reportable, the net gain of R and D, and the three endings.</summary>
    internal struct Flows
    {
        public double Reportable;
        public double Removed;
        public double Recovered;
        public double Dead;
        public double Susceptible;
    }
}
