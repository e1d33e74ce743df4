using AgentEpi.Observations;

namespace AgentEpi.Estimates;

/// <summary>
/// A way to estimate Rt: <see cref="CoriMethod"/>, <see cref="DeathsMethod"/> or <see cref="ContactsMethod"/>.
/// </summary>
public abstract record RtMethod
{
    private protected RtMethod() { }

    /// <exception cref="BadInputException">A setting cannot be used.</exception>
    internal abstract void Check();

    internal virtual Incidence Read(CaseTable table, string? column) => new(table.NewCounts(column));

    internal abstract List<RtPoint> Points(Incidence incidence, Action<string> warn);
}
