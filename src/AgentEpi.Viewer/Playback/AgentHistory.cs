using System.Runtime.CompilerServices;
using AgentEpi.Engine.Steps;

namespace AgentEpi.Viewer.Playback;

/// <summary>
/// All that happens to one agent in an outbreak. Whoever tells it leaves out what lies after the present.
/// </summary>
internal sealed class AgentHistory
{
    private readonly List<int> own = [];
    private readonly List<CaseRecord> offspring = [];
    private readonly List<CaseEvent> protections = [];
    private (int Record, CaseRecord[] Links) chain = (-1, []);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public AgentHistory(PlayableOutbreak outbreak, int agent)
    {
        (Outbreak, Agent) = (outbreak, agent);
        var tree = outbreak.Tree;
        for (int index = 0; index < tree.Length; index++)
        {
            if (tree[index].Agent == agent)
            {
                own.Add(index);
            }
            else if (tree[index].Infector == agent)
            {
                offspring.Add(tree[index]);
            }
        }

        foreach (var change in outbreak.Cases.Events)
        {
            if (
                change.Agent == agent
                && change.Kind == CaseEventKind.ProtectionEnds
                && !own.Exists(index =>
                    tree[index].Tick <= change.StartTick && outbreak.Cases.Voids(tree[index].Tick, change)
                )
            )
            {
                protections.Add(change);
            }
        }
    }

    public PlayableOutbreak Outbreak { get; }

    public int Agent { get; }

    /// <summary>Its infections and immunisations so far.</summary>
    public List<CaseRecord> Episodes =>
        [.. own.Select(index => Outbreak.Tree[index]).Where(record => record.Tick <= Outbreak.Tick)];

    /// <summary>The latest protection so far by a vaccine that is leaky, takes time or wanes.</summary>
    public CaseEvent? Protection =>
        protections.FindLastIndex(change => change.StartTick <= Outbreak.Tick) is >= 0 and int last
            ? protections[last]
            : null;

    /// <summary>The infections that it has caused so far.</summary>
    public List<CaseRecord> Offspring => offspring.FindAll(record => record.Tick <= Outbreak.Tick);

    /// <summary>Its latest episode, then its infector's, and so on back to a case from outside.</summary>
    public IReadOnlyList<CaseRecord> Chain
    {
        get
        {
            int latest = own.LastOrDefault(index => Outbreak.Tree[index].Tick <= Outbreak.Tick, -1);
            chain = latest == chain.Record ? chain : (latest, TraceBack(latest));
            return chain.Links;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private CaseRecord[] TraceBack(int index)
    {
        var (tree, links) = (Outbreak.Tree, new List<CaseRecord>());
        for (int wanted = Agent; index >= 0 && wanted >= 0; index--)
        {
            if (tree[index].Agent == wanted)
            {
                links.Add(tree[index]);
                wanted = tree[index].Infector ?? -1;
            }
        }

        return [.. links];
    }
}
