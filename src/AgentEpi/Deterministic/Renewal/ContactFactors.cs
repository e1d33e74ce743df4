using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>
/// The factor that interventions put on contacts in each layer, between any two regions and age bands. Regions, or
/// bands, that every intervention treats alike are of one kind, which keeps the table small.
/// </summary>
internal sealed class ContactFactors
{
    private readonly ContactScope[] scopes;
    private readonly double[] table,
        lastFactors;
    private readonly int[] firstRegions,
        firstAges;
    private readonly int layers;
    private readonly WorkBudget budget;

    public ContactFactors(ContactScope[] scopes, Scenario scenario, WorkBudget budget)
    {
        (this.scopes, this.budget, layers) = (scopes, budget, scenario.Layers.Count);
        (KindOfRegion, firstRegions) = Classify(scenario.People.Regions.Count, scope => scope.Regions);
        (KindOfAge, firstAges) = Classify(scenario.People.Ages.Count, scope => scope.Ages);
        table = budget.Numbers((long)layers * RegionKinds * RegionKinds * AgeKinds * AgeKinds);
        lastFactors = new double[scopes.Length];
        Array.Fill(table, 1);
        Array.Fill(lastFactors, 1);
    }

    public int[] KindOfRegion { get; }

    public int[] KindOfAge { get; }

    public int RegionKinds => firstRegions.Length;

    public int AgeKinds => firstAges.Length;

    /// <summary>The factors from one kind of age band to each.</summary>
    public ReadOnlySpan<double> Between(int layer, int regionKind, int otherRegionKind, int ageKind) =>
        table.AsSpan(
            ((((((layer * RegionKinds) + regionKind) * RegionKinds) + otherRegionKind) * AgeKinds) + ageKind)
                * AgeKinds,
            AgeKinds
        );

    /// <summary>Takes the factor of each scope.</summary>
    public void Set(double[] factors)
    {
        if (factors.AsSpan().SequenceEqual(lastFactors))
        {
            return;
        }

        factors.CopyTo(lastFactors, 0);
        Array.Fill(table, 1);
        for (int index = 0; index < scopes.Length; index++)
        {
            if (factors[index] != 1)
            {
                budget.Spend(3.0 * table.Length);
                Apply(scopes[index], factors[index]);
            }
        }
    }

    private static bool Either(bool[]? chosen, int[] firsts, int pair) =>
        chosen is null || chosen[firsts[pair / firsts.Length]] || chosen[firsts[pair % firsts.Length]];

    private void Apply(ContactScope scope, double factor)
    {
        int regionPairs = RegionKinds * RegionKinds,
            agePairs = AgeKinds * AgeKinds;
        for (int block = 0; block < layers * regionPairs; block++)
        {
            bool isReached =
                scope.HasLayer(block / regionPairs) && Either(scope.Regions, firstRegions, block % regionPairs);
            for (int pair = 0; pair < agePairs && isReached; pair++)
            {
                table[(block * agePairs) + pair] *= Either(scope.Ages, firstAges, pair) ? factor : 1;
            }
        }
    }

    private (int[] Kinds, int[] Firsts) Classify(int count, Func<ContactScope, bool[]?> chosenBy)
    {
        var kindsByMarks = new Dictionary<string, int>();
        var firsts = new List<int>();
        int[] kinds = new int[count];
        for (int member = 0; member < count; member++)
        {
            string marks = new(Array.ConvertAll(scopes, scope => chosenBy(scope)?[member] == true ? '+' : '-'));
            if (kindsByMarks.TryAdd(marks, firsts.Count))
            {
                firsts.Add(member);
            }

            kinds[member] = kindsByMarks[marks];
        }

        return (kinds, [.. firsts]);
    }
}
