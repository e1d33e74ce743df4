namespace AgentEpi.Scenarios;

/// <summary>What a scenario asks to have counted beyond the states.</summary>
/// <param name="HasMeasures">Daily counts of the detected, the isolated, the quarantined and the doses.</param>
/// <param name="HasLineList">A row for each case.</param>
/// <param name="IsByActivity">The series for each activity class, as for age bands and regions.</param>
internal sealed record OutputChoice(bool HasMeasures = false, bool HasLineList = false, bool IsByActivity = false);
