namespace AgentEpi.Scenarios.Reading;

/// <summary>The values that a number may take, both ends included.</summary>
internal readonly record struct NumberBounds(double Least, double Most)
{
    public static NumberBounds Share => new(0, 1);

    public static NumberBounds Rate => new(0, Limits.RatePerDay);

    public static NumberBounds Factor => new(0, Limits.ContactFactor);

    public static NumberBounds People => new(0, Limits.Agents);

    public static NumberBounds Days => new(0, Limits.Days);

    public static NumberBounds Amount => new(0, 1e15);

    public bool Holds(double value) => value >= Least && value <= Most;

    public override string ToString() =>
        this == Amount ? "0 or more" : FormattableString.Invariant($"from {Least:#,0.####} to {Most:#,0.####}");
}
