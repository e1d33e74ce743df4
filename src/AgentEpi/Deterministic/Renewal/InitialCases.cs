using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>The initial state by group: cases evenly over their region, and the recovered over everyone else.</summary>
internal sealed class InitialCases
{
    public InitialCases(InitialState initial, TwinGroups groups)
    {
        double[] ByGroup() => new double[groups.Count];
        (Susceptible, Exposed, Infectious, Recovered) = (ByGroup(), ByGroup(), ByGroup(), ByGroup());
        var (first, end, people) = groups.Within(initial.Region);
        double recoveredShare =
            initial.Recovered == 0 ? 0 : initial.Recovered / (groups.Demography.Size - initial.Cases);
        for (int group = 0; group < groups.Count; group++)
        {
            double share = group >= first && group < end ? groups.Sizes[group] / people : 0;
            (Exposed[group], Infectious[group]) = (initial.Exposed * share, initial.Infectious * share);
            double others = Math.Max(0, groups.Sizes[group] - (initial.Cases * share));
            (Susceptible[group], Recovered[group]) = (others * (1 - recoveredShare), others * recoveredShare);
        }
    }

    public double[] Susceptible { get; }

    public double[] Exposed { get; }

    public double[] Infectious { get; }

    public double[] Recovered { get; }
}
