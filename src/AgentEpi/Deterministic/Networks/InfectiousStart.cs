using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Deterministic.Networks;

/// <summary>
/// Where a case of <c>initial.infectious</c> starts, by age band. It passes the nodes that count as E in no time.
/// </summary>
internal sealed class InfectiousStart
{
    private readonly Dictionary<Ending, double[]> endings = [];

    public InfectiousStart(CourseNetwork network)
    {
        var nodes = network.Nodes;
        Units = new double[]?[nodes.Count];
        Units[0] = nodes[0].Whole;
        if (network.HasOneInfectiousPeriod)
        {
            Units[1] = nodes[0].Whole;
            return;
        }

        var course = network.Course.OfInitialInfectious();
        int ages = nodes[0].Whole.Length;
        for (int age = 0; age < ages; age++)
        {
            double[] reaching = course.SharesReaching(age);
            foreach (var (index, stage) in course.Stages.Index().Where(s => s.Item.Compartment == Series.Exposed))
            {
                foreach (var branch in stage.Next)
                {
                    double share = reaching[index] * stage.ShareOf(branch, age);
                    if (branch.Ending is { } ending)
                    {
                        endings.TryAdd(ending, new double[ages]);
                        endings[ending][age] += share;
                    }
                    else if (network.NodeOfStage[branch.To] is var node && nodes[node].Whole[age] > 0)
                    {
                        (Units[node] ??= new double[ages])[age] += share / nodes[node].Whole[age];
                    }
                }
            }
        }
    }

    /// <summary>By node, the units that pass or enter it at once. Null where there are none.</summary>
    public double[]?[] Units { get; }

    /// <summary>The share whose course ends at once, as it does in a band that is never infectious.</summary>
    public double ShareEnding(Ending ending, int age) => endings.GetValueOrDefault(ending)?[age] ?? 0;
}
