using AgentEpi.Populations;

namespace AgentEpi.Deterministic.Renewal.Vaccines;

/// <summary>The doses of one pool and one kind of protection that take effect in a step.</summary>
internal sealed class DoseOffer(VaccinePool pool, int kind, double share, int groups)
{
    private readonly Dictionary<int, double[]> ofProtected = [];

    public VaccinePool Pool => pool;

    public int Kind => kind;

    /// <summary>The share of the pool's people for whom a dose works, if they are in a state to be protected.</summary>
    public double Share => share;

    /// <summary>By group, the share that it protects of those who were susceptible as the step began.</summary>
    public double[] OfSusceptible { get; } = new double[groups];

    /// <summary>The same for those who had an earlier kind of protection.</summary>
    public double[] OfProtected(int earlier) =>
        ofProtected.TryGetValue(earlier, out double[]? shares) ? shares : ofProtected[earlier] = new double[groups];
}
