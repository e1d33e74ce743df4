namespace AgentEpi.Deterministic.Renewal.Detection;

/// <summary>The infectiousness that isolation and tracing take away, in the layers that they act on.</summary>
internal interface IIsolationEffect
{
    void Prepare(double from, double to);

    /// <summary>Follows the step that the compartments last tried.</summary>
    void Try();

    /// <summary>Follows their commit. Within a step of some length, only the first strain is imported.</summary>
    void Commit(double from, double to, double shareImported);

    /// <summary>What is taken from a channel's mean infectiousness during the step, which is given.</summary>
    double Cut(int kind, int channel, double all);

    /// <summary>What is taken from the given days of one whole case, if all stayed as it is now.</summary>
    double DaysCut(int course, int kind, int channel, double all);
}
