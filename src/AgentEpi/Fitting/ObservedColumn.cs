using AgentEpi.Observations;

namespace AgentEpi.Fitting;

/// <summary>One of the model's series, and the data that measure it.</summary>
/// <param name="Series">A column of the scenario's curves, such as <c>I</c> or <c>new_funeral</c>.</param>
/// <param name="Table">The data. Null takes the scenario's own <c>[[observed]]</c> counts.</param>
/// <param name="Column">The table's column. Null where it has only one.</param>
public sealed record ObservedColumn(string Series, CaseTable? Table = null, string? Column = null)
{
    /// <summary>Its weight in the loss, beside the other series.</summary>
    public double Weight { get; init; } = 1;
}
