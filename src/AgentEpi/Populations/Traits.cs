namespace AgentEpi.Populations;

/// <summary>An agent's region, age band and activity class, in one word.</summary>
internal readonly struct Traits(int bits)
{
    public Traits(int region, int age, int activity)
        : this((region << 16) | (age << 8) | activity) { }

    public int Bits { get; } = bits;

    public int Region => Bits >> 16;

    public int Age => (Bits >> 8) & 0xFF;

    public int Activity => Bits & 0xFF;
}

/// <summary>An agent's place in a household, class or workplace, in one word. Size 0 is no such group.</summary>
internal readonly struct GroupSeat(int bits)
{
    public GroupSeat(int index, int size)
        : this((index << 16) | size) { }

    public int Bits { get; } = bits;

    public int Index => Bits >> 16;

    public int Size => Bits & 0xFFFF;
}
