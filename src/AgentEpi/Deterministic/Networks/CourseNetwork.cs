using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Deterministic.Networks;

/// <summary>
/// A course as a network of delays. A delay is linear, so a branch's share can be applied to what comes out of it, and
/// stages that follow the same delay and last alike need only one between them. Published tables rest on the order in
/// which the weights are multiplied and added.
/// </summary>
internal sealed class CourseNetwork
{
    private readonly List<CourseNode> nodes = [];

    /// <summary>Takes the stages that <paramref name="start"/> leads to.</summary>
    public CourseNetwork(Course course, double turnoverPerDay, int start = 0)
    {
        Course = course;
        var stages = course.Stages;
        double[] all = new double[stages[0].Next[0].From.Length];
        Array.Fill(all, 1);
        NodeOfStage = new int[stages.Count];
        Array.Fill(NodeOfStage, -1);
        var waysIn = new List<WayIn>?[stages.Count];
        waysIn[start] = [];
        for (int index = start; index < stages.Count; index++)
        {
            if (waysIn[index] is not { } ways)
            {
                continue;
            }

            var stage = stages[index];
            var node = nodes[NodeOfStage[index] = NodeFor(stage, ways, turnoverPerDay)];
            double[] weights = ways is [var only] ? only.Weights : all;
            double[] drawn = ways is [var way] && way.Draw == stage.BranchDraw ? way.Drawn : weights;
            node.Members.Add((stage, weights));
            foreach (var branch in stage.Next)
            {
                double[] taking = stage.Next.Length == 1 ? weights : Stretch(drawn, branch);
                node.Ways.Add((branch, taking));
                if (branch.To >= 0)
                {
                    (waysIn[branch.To] ??= []).Add(new(NodeOfStage[index], taking, stage.BranchDraw, drawn));
                }
            }
        }

        for (int index = 0; index < nodes.Count; index++)
        {
            Weigh(index, all);
        }
    }

    public Course Course { get; }

    /// <summary>Each before all that it leads to. Infections enter the first.</summary>
    public IReadOnlyList<CourseNode> Nodes => nodes;

    public int[] NodeOfStage { get; }

    /// <summary>Whether every case goes from the first node to the second, and no other is infectious.</summary>
    public bool HasOneInfectiousPeriod =>
        nodes is [_, { IsInfectious: true }, ..]
        && nodes[0].Ways.TrueForAll(way => Enters(way.Branch, 1))
        && nodes.FindLastIndex(node => node.IsInfectious) == 1;

    public bool Enters(Branch branch, int node) => branch.To >= 0 && NodeOfStage[branch.To] == node;

    /// <summary>The people in the chosen stages, or entering them, as a sum over some of the nodes.</summary>
    public NodeSum SumOf(Func<Stage, bool> isChosen, Func<int, bool>? isNodeChosen = null)
    {
        var terms = new List<(double[] Weights, int[] Nodes)>();
        for (int index = 0; index < nodes.Count; index++)
        {
            if (isNodeChosen?.Invoke(index) != false && nodes[index].WeightsOf(isChosen) is { } weights)
            {
                if (terms.Count > 0 && ReferenceEquals(terms[^1].Weights, weights))
                {
                    terms[^1] = (weights, [.. terms[^1].Nodes, index]);
                }
                else
                {
                    terms.Add((weights, [index]));
                }
            }
        }

        return new([.. terms]);
    }

    /// <summary>
    /// Those whom a column counts. For a daily one it is a sum of entries, and otherwise of contents.
    /// </summary>
    public NodeSum SumOf(Series series) =>
        SumOf(stage =>
            stage.Counts(series)
            || stage.EntriesCountedIn == series
            || (series == Series.NewSymptomatic && stage.IsOnset)
        );

    /// <summary>Those from whose entry reports count.</summary>
    public NodeSum Reportable() => SumOf(stage => stage.IsOnset || stage.IsReportedWithoutSymptoms);

    private static double[] Stretch(double[] drawn, Branch branch)
    {
        double[] weights = new double[drawn.Length];
        for (int age = 0; age < weights.Length; age++)
        {
            weights[age] = (drawn[age] * branch.Below[age]) - (drawn[age] * branch.From[age]);
        }

        return weights;
    }

    private int NodeFor(Stage stage, List<WayIn> ways, double turnoverPerDay)
    {
        for (int index = 0; index < nodes.Count && ways.Count == 1; index++)
        {
            if (nodes[index].Sources is [(var source, null)] && source == ways[0].Node && nodes[index].CanHold(stage))
            {
                return index;
            }
        }

        (int, double[]?)[] sources =
            ways.Count == 1 ? [(ways[0].Node, null)] : [.. ways.Select(way => (way.Node, (double[]?)way.Weights))];
        nodes.Add(new(stage, sources, turnoverPerDay));
        return nodes.Count - 1;
    }

    private void Weigh(int index, double[] all)
    {
        var node = nodes[index];
        node.Whole = node.Sources is [(var only, null)] ? nodes[only].WeightsOfWays(way => Enters(way, index))! : all;
        node.Throughput = index == 0 ? all : new double[all.Length];
        foreach (var (source, weights) in node.Sources)
        {
            double surviving = Math.Max(0, 1 - (nodes[source].LossPerDay * nodes[source].MeanDays));
            for (int age = 0; age < all.Length; age++)
            {
                node.Throughput[age] += nodes[source].Throughput[age] * surviving * (weights?[age] ?? 1);
            }
        }
    }

    /// <summary>A branch into a stage, with the weights of all who made the draw that it is a stretch of.</summary>
    private readonly record struct WayIn(int Node, double[] Weights, CourseDraw Draw, double[] Drawn);
}
