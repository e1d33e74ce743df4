using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Documents;

namespace AgentEpi.Populations;

/// <summary>Tells whether two scenarios can share a built population.</summary>
internal static class PopulationKeys
{
    /// <summary>By table. Any other key may shape the population, so a key added later is safe by default.</summary>
    private static readonly Dictionary<string, string[]> Unrelated = new()
    {
        [""] =
        [
            "name",
            "description",
            "days",
            "replicates",
            "seed",
            "initial",
            "disease",
            "stage",
            "severity",
            "reporting",
            "variant",
            "intervention",
            "uncertain",
            "observed",
            "output",
            "daily",
            "engine",
        ],
        ["population"] = ["lifespan", "susceptibility"],
        ["layer"] = ["share", "rate"],
    };

    public static bool AreSame(Scenario first, Scenario second) =>
        ReferenceEquals(first, second)
        || (
            Population.SeedOf(first, 0) == Population.SeedOf(second, 0) && AreSame(first.Document, second.Document, "")
        );

    private static bool AreSame(Node? first, Node? second, string key) =>
        ReferenceEquals(first, second)
        || (first, second) switch
        {
            (TableNode a, TableNode b) => HasAll(a, b, key) && HasAll(b, a, key),
            (ListNode a, ListNode b) => a.Items.Length == b.Items.Length
                && a.Items.Zip(b.Items).All(pair => AreSame(pair.First, pair.Second, key)),
            (not null, not null) => first with { Place = second.Place } == second,
            _ => false,
        };

    private static bool HasAll(TableNode table, TableNode other, string key)
    {
        string[] skipped = Unrelated.GetValueOrDefault(key, []);
        foreach (var (name, value) in table.Entries)
        {
            if (!skipped.Contains(name) && !AreSame(value, other[name], key == "" ? name : $"{key}.{name}"))
            {
                return false;
            }
        }

        return true;
    }
}
