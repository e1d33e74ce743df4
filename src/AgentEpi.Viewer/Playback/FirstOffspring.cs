namespace AgentEpi.Viewer.Playback;

/// <summary>
/// How many people each of the first cases infected. Later cases meet fewer susceptible people, and would hide the
/// disease's own distribution.
/// </summary>
internal sealed class FirstOffspring
{
    private const int FewestCases = 100,
        MostCases = 2_000;

    private readonly (int EndTick, int Offspring)[] cases;

    public FirstOffspring(CaseHistories histories, int agents)
    {
        var tree = histories.Tree;
        int[] first =
        [
            .. Enumerable
                .Range(0, tree.Length)
                .Where(index => tree[index].IsInfection)
                .Take(Math.Clamp(agents / 10, FewestCases, MostCases)),
        ];
        cases =
        [
            .. first.Zip(histories.OffspringTicks(first, agents), (index, ticks) => (tree[index].EndTick, ticks.Count)),
        ];
    }

    public int Count => cases.Length;

    /// <summary>Of those that have stopped being infectious by a tick.</summary>
    public int[] By(int tick) => [.. cases.Where(one => one.EndTick <= tick).Select(one => one.Offspring)];
}
