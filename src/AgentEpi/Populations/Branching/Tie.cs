namespace AgentEpi.Populations.Branching;

internal enum TieKind
{
    /// <summary>Contacts with strangers, which never repeat. A person's count is their weight in the layer.</summary>
    Mixing,

    /// <summary>An edge to one other person.</summary>
    Pair,

    /// <summary>A seat in a household, class or workplace.</summary>
    Group,
}

/// <summary>A class of ties to other people: those of one layer with about the same weight or group size.</summary>
internal sealed class Tie(int layer, TieKind kind, int ages)
{
    public int Layer => layer;

    public TieKind Kind => kind;

    /// <summary>By age, how many of these ties lead to people.</summary>
    public double[] Counts { get; } = new double[ages];

    /// <summary>By age and class, the ties that lead on from the ends of all these, those back left out.</summary>
    public double[][] Products { get; } = [.. Enumerable.Repeat<double[]>([], ages)];

    /// <summary>By age, a sample of the groups of such members, as the ages of all, with that member's first.</summary>
    public List<byte[]>[] Groups { get; } = [.. Enumerable.Range(0, ages).Select(_ => new List<byte[]>())];

    /// <summary>By age, the shares of the ties that lead to each band. Null is in proportion to the counts.</summary>
    public double[][]? AgeChoice { get; set; }

    public double TotalWeight { get; set; }

    public double MeanWeight => TotalWeight / Counts.Sum();
}
