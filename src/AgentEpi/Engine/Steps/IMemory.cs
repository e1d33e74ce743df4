namespace AgentEpi.Engine.Steps;

/// <summary>
/// All that the step can read and write. Each device implements it as a struct, so the calls compile to plain loads,
/// stores and atomics. Whatever several threads can write at once is a sum or a minimum, whose order cannot matter.
/// </summary>
internal interface IMemory
{
    long Table(int index);

    int RecordWord(int index);

    int Link(int index);

    ContactChannel Channel(int index);

    ContactEffect Effect(int index);

    EffectPiece Piece(int index);

    TriggerFactor Switch(int index);

    Risks Risks(int age);

    /// <summary>Written only while its agent is taken up, and read by others only while nobody is.</summary>
    ref Protection Protection(int cell);

    /// <summary>The latest detection, under the same rule.</summary>
    ref int DetectedTick(int cell);

    /// <summary>The source, and the tick of tracing, that the winning claim carried.</summary>
    ref long CarriedSource(int cell);

    ref long CarriedTracing(int cell);

    /// <summary>Keeps the lower of this claim's key and the agent's. True unless the agent's was lower.</summary>
    bool Bid(Claim claim);

    void Lower(ref long carried, long value);

    void AddToTally(int index, int change);

    void AddToGauge(int index, int change);

    void Log(CaseRecord record);
}
