namespace AgentEpi.Deterministic.Networks;

/// <summary>
/// A number of people, as units of some nodes of a <see cref="CourseNetwork"/> and weights by age band.
/// </summary>
internal sealed class NodeSum((double[] Weights, int[] Nodes)[] terms)
{
    public bool IsEmpty => terms.Length == 0;

    public bool Has(int node) => Array.Exists(terms, term => Array.IndexOf(term.Nodes, node) >= 0);

    /// <summary>From one number for each node.</summary>
    public double Of(ReadOnlySpan<double> units, int age)
    {
        double people = 0;
        foreach (var (weights, nodes) in terms)
        {
            double sum = 0;
            foreach (int node in nodes)
            {
                sum += units[node];
            }

            people += weights[age] * sum;
        }

        return people;
    }

    /// <summary>
    /// From each node's units by channel: the sum over every <paramref name="stride"/>th channel from the first given.
    /// </summary>
    public double Of(double[][] units, int channel, int stride, int age)
    {
        double people = 0;
        foreach (var (weights, nodes) in terms)
        {
            double sum = 0;
            foreach (int node in nodes)
            {
                double[] byChannel = units[node];
                for (int at = channel; at < byChannel.Length; at += stride)
                {
                    sum += byChannel[at];
                }
            }

            people += weights[age] * sum;
        }

        return people;
    }
}
