namespace AgentEpi.Results.Tabulation;

[Flags]
internal enum TableKinds
{
    None = 0,
    Trajectories = 1,
    Outcomes = 2,
    Summary = 4,
    Deterministic = 8,
    Groups = 16,
    All = 31,
}

/// <summary>Which tables are kept, and in what format. It changes no value in any of them.</summary>
internal sealed record TableChoice(TableKinds Kinds, bool IsParquet = false)
{
    /// <summary>In the order of the flags.</summary>
    private static readonly string[] KindNames = ["trajectories", "outcomes", "summary", "deterministic", "groups"];

    public string Format => IsParquet ? "parquet" : "csv";

    /// <summary>As <c>--tables</c> takes them.</summary>
    public string KindList =>
        Kinds == TableKinds.None
            ? "none"
            : string.Join(',', KindNames.Where((_, bit) => Keeps((TableKinds)(1 << bit))));

    public static TableKinds ParseKinds(string list)
    {
        var kinds = TableKinds.None;
        foreach (string name in list.Split(',', StringSplitOptions.TrimEntries))
        {
            kinds |= name switch
            {
                "all" => TableKinds.All,
                "none" => TableKinds.None,
                _ when Array.IndexOf(KindNames, name) is >= 0 and int bit => (TableKinds)(1 << bit),
                "tree" => throw new BadInputException("--tables: the tree has a flag of its own, --tree."),
                _ => throw new BadInputException(
                    $"--tables: there is no table \"{name}\". "
                        + $"{SpellingSuggestions.Hint(name, [.. KindNames, "all", "none"])}"
                ),
            };
        }

        return kinds;
    }

    public bool Keeps(TableKinds kind) => (Kinds & kind) != 0;

    public string FileName(string table) => $"{table}.{Format}";
}
