namespace AgentEpi.Scenarios;

/// <summary>A figure of the early outbreak from which the contact rate is found, in place of R0 or beta.</summary>
/// <param name="IsDoublingTime">Whether it is the days in which cases double, and not the realised R0.</param>
/// <param name="Value">The figure.</param>
/// <param name="Key">Its key in [disease], as the user spelt it.</param>
/// <param name="Place">Where it was given.</param>
internal sealed record SpreadTarget(bool IsDoublingTime, double Value, string Key, SourceLocation Place)
{
    public static readonly string[] Keys = ["realised_r0", "realized_r0", "doubling_time"];

    public string Name => IsDoublingTime ? "doubling time" : "realised R0";
}
