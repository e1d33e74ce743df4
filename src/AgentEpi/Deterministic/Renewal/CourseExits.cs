using AgentEpi.Deterministic.Networks;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>
/// Where people go from each node of a course, as weights by age band that are null where nobody does. A node that
/// cannot act back on the outbreak is set aside, and worked out only once for each step and group. Those who will
/// recover from it count as immune from when they enter it.
/// </summary>
internal sealed class CourseExits
{
    /// <summary>Takes the endings after which nothing more happens to a person.</summary>
    public CourseExits(CourseNetwork network, params Ending[] final)
    {
        (Network, Nodes) = (network, [.. network.Nodes]);
        IsAside = new bool[Nodes.Length];
        bool GoesAside(Branch way) => way.To >= 0 && IsAside[network.NodeOfStage[way.To]];
        for (int index = Nodes.Length - 1; index > 0; index--)
        {
            var node = Nodes[index];
            IsAside[index] =
                node.Compartment == Series.Recovered
                && !node.Members.Exists(member => member.Stage.IsOnset)
                && node.Ways.TrueForAll(way =>
                    way.Branch.Ending is { } end ? final.Contains(end) : GoesAside(way.Branch)
                );
        }

        Dead = Array.ConvertAll(Nodes, node => node.WeightsOfWays(way => way.Ending == Ending.Dead));
        Susceptible = Array.ConvertAll(Nodes, node => node.WeightsOfWays(way => way.Ending == Ending.Susceptible));
        (Immune, Doomed) = (new double[]?[Nodes.Length], new double[]?[Nodes.Length]);
        foreach (var (index, node) in Nodes.Index().Where(node => !IsAside[node.Index]))
        {
            double[]? doomed = Doomed[index] = node.WeightsOfWays(GoesAside) is null ? null : DyingAside(index);
            Immune[index] = node.WeightsOfWays(way => way.Ending == Ending.Recovered || GoesAside(way))
                ?.Select((weight, age) => weight - (doomed?[age] ?? 0))
                .ToArray();
        }
    }

    public CourseNetwork Network { get; }

    public CourseNode[] Nodes { get; }

    public bool[] IsAside { get; }

    public double[]?[] Immune { get; }

    public double[]?[] Dead { get; }

    public double[]?[] Susceptible { get; }

    /// <summary>Those who go on to nodes that are set aside, and will die there.</summary>
    public double[]?[] Doomed { get; }

    public InfectiousStart Start => field ??= new(Network);

    public static CourseExits Of(CourseNetwork network, Scenario scenario) =>
        scenario.People.Lifespan is not null ? new(network)
        : scenario.Disease.Immunity is not null || scenario.Variant is { ImmuneEscape: > 0 } ? new(network, Ending.Dead)
        : new(network, Ending.Dead, Ending.Recovered);

    private double[] DyingAside(int from)
    {
        double[] dying = new double[Nodes[0].Whole.Length];
        for (int age = 0; age < dying.Length; age++)
        {
            double[] units = new double[Nodes.Length];
            units[from] = 1;
            for (int index = from + 1; index < Nodes.Length; index++)
            {
                if (IsAside[index])
                {
                    units[index] = Nodes[index].Sources.Sum(source => units[source.Node] * (source.Weights?[age] ?? 1));
                    dying[age] += units[index] * (Dead[index]?[age] ?? 0);
                }
            }
        }

        return dying;
    }
}
