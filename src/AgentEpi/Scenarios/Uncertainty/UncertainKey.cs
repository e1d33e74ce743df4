using AgentEpi.Numerics;
using AgentEpi.Scenarios.Documents;

namespace AgentEpi.Scenarios.Uncertainty;

/// <summary>A key that has its own value in each replicate, from a prior or from a column of draws.</summary>
internal sealed record UncertainKey(string Key, SourceLocation Place, Prior? Prior, IReadOnlyList<NumberNode> Draws)
{
    public bool IsWhole { get; init; }

    /// <summary>The prior's median, or the draws' mean, which keeps any sum or order that holds in every row.</summary>
    public NumberNode Centre =>
        Prior is null
            ? NodeOf(Math.Clamp(Values.Average(), Values.Min(), Values.Max()), Place)
            : NodeOf(Prior.Quantile(0.5, IsWhole), Place);

    public string Description =>
        Prior?.ToString()
        ?? FormattableString.Invariant($"{Draws.Count:N0} draws from {Values.Min():G4} to {Values.Max():G4}");

    private IEnumerable<double> Values => Draws.Select(draw => draw.Value);

    public NumberNode In(int replicate, long seed) =>
        Prior is null ? Row(replicate % Draws.Count) : At(new EvenSequence(seed, Key)[replicate]);

    /// <summary>The value at a position from 0 to 1 along the prior.</summary>
    public NumberNode At(double share) => NodeOf(Prior!.Quantile(share, IsWhole), Place);

    private NumberNode Row(int row) => NodeOf(Draws[row].Value, Draws[row].Place);

    // As a source of its own, the value displaces the file's other way to say the same thing, as --set does.
    private NumberNode NodeOf(double value, SourceLocation place)
    {
        // A fit's 0.3 first cases stand for an outbreak that did start, as in its fitted.toml.
        value = IsWhole ? (value is > 0 and < 1 ? 1 : Math.Round(value)) : value;
        return NumberNode.Of(new(place.ToString()), value);
    }
}
