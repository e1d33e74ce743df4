using System.Collections;
using System.Runtime.CompilerServices;
using AgentEpi.Engine.Steps;

namespace AgentEpi.Viewer.Playback;

/// <summary>
/// As much of the tree as can be drawn: all of the first cases, and after them one case now and then with the chain
/// that led to it. What is in it by some day never depends on what happens later.
/// </summary>
internal sealed class TreeSample
{
    public const int FirstCases = 400;

    private const int LaterCases = 200,
        MostFounders = 100;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TreeSample(CaseHistories histories, int agents, int days)
    {
        var tree = histories.Tree;
        var chosen = Choose(histories, days);
        var (isAwaited, awaiting) = (new BitArray(agents), new Dictionary<int, List<TreeCase>>());
        var found = new List<TreeCase>();
        for (int index = tree.Length - 1; index >= 0; index--)
        {
            ref readonly var record = ref tree[index];
            bool isChosen = chosen.Count > 0 && chosen.Peek() == index && chosen.Pop() == index;
            if (!isChosen && !(isAwaited[record.Agent] && record.IsInfection))
            {
                continue;
            }

            awaiting.Remove(record.Agent, out var children);
            isAwaited[record.Agent] = false;
            children?.Reverse();
            found.Add(
                new(index, record, children ?? [], isChosen ? record.Tick : children!.Min(child => child.ShownFromTick))
            );
            if (record.Infector is int infector)
            {
                isAwaited[infector] = true;
                (awaiting[infector] = awaiting.GetValueOrDefault(infector) ?? []).Add(found[^1]);
            }
        }

        found.Reverse();
        foreach (var (one, ticks) in found.Zip(histories.OffspringTicks([.. found.Select(one => one.Index)], agents)))
        {
            one.OffspringTicks = ticks;
        }

        Cases = found;
    }

    /// <summary>In order of time, so each comes after its infector.</summary>
    public IReadOnlyList<TreeCase> Cases { get; }

    /// <summary>The places in the tree, with the last on top.</summary>
    private static Stack<int> Choose(CaseHistories histories, int days)
    {
        var (tree, chosen) = (histories.Tree, new Stack<int>());
        int index = 0,
            spacing = Math.Max(1, (int)((long)days * Clock.TicksPerDay / LaterCases));
        for (int founders = 0; index < tree.Length && chosen.Count < FirstCases; index++)
        {
            // Thousands of initial cases would otherwise leave no room for anyone whom they infect.
            if (tree[index].IsInfection && (tree[index].Infector is not null || founders++ < MostFounders))
            {
                chosen.Push(index);
            }
        }

        for (; index < tree.Length; index++)
        {
            if (tree[index].IsInfection)
            {
                chosen.Push(index);
                index = histories.RecordsUpTo((tree[index].Tick / spacing * spacing) + spacing - 1) - 1;
            }
        }

        return chosen;
    }
}

/// <summary>An infection in the sample. An ancestor shows only once a chosen case descends from it.</summary>
internal sealed class TreeCase(int index, CaseRecord record, List<TreeCase> children, int shownFromTick)
{
    public int Index => index;

    public CaseRecord Record => record;

    /// <summary>Those in the sample.</summary>
    public IReadOnlyList<TreeCase> Children => children;

    public int ShownFromTick => shownFromTick;

    /// <summary>Of all whom it infected, in the sample or not.</summary>
    public List<int> OffspringTicks { get; set; } = [];

    public int OffspringBy(int tick) => OffspringTicks.Count(infected => infected <= tick);
}
