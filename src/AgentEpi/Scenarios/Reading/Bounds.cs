namespace AgentEpi.Scenarios.Reading;

/// <summary>The values that a number may take, both ends included.</summary>
internal readonly record struct Bounds(double Least, double Most)
{
    public static Bounds Share => new(0, 1);

    public static Bounds Rate => new(0, Limits.RatePerDay);

    public static Bounds Factor => new(0, Limits.ContactFactor);

    public static Bounds People => new(0, Limits.Agents);

    public static Bounds Days => new(0, Limits.Days);

    public static Bounds Amount => new(0, 1e15);

    public bool Holds(double value) => value >= Least && value <= Most;

    public override string ToString() =>
        this == Amount ? "0 or more" : FormattableString.Invariant($"from {Least:#,0.####} to {Most:#,0.####}");
}
