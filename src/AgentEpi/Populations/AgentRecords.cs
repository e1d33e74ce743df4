using System.Runtime.CompilerServices;

namespace AgentEpi.Populations;

/// <summary>
/// A few words for each agent, side by side, so that one cache line says all there is to know about a case.
/// </summary>
internal readonly struct AgentRecords(int agents, int wordsPerAgent)
{
    /// <summary>The first word holds the <see cref="Traits"/>, in every population that has records at all.</summary>
    public const int TraitsField = 0;

    /// <summary>
    /// A household's field is a <see cref="GroupSeat"/>. A venue's next word is the agent's place in the links.
    /// </summary>
    public const int PlaceAfterSeat = 1;

    /// <summary>A network's field is the degree. Then come the first edge in the links, and the weight.</summary>
    public const int EdgesAfterDegree = 1,
        WeightAfterDegree = 2;

    /// <summary>The weight of the best-connected agent of a network.</summary>
    public const int WeightBits = 30,
        FullWeight = 1 << WeightBits;

    public int[] Words { get; } = HugePages.NewArray(agents * wordsPerAgent);

    public int WordsPerAgent { get; } = wordsPerAgent;

    public ref int this[int agent, int field]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Words[(agent * WordsPerAgent) + field];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Traits TraitsOf(int agent) => new(WordsPerAgent == 0 ? 0 : this[agent, TraitsField]);
}
