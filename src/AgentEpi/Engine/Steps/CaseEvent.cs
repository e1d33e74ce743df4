using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Engine.Steps;

/// <summary>
/// One step in the history of an infection, or the span of one dose's protection. These are kept beside the tree where
/// a <see cref="CaseRecord"/> cannot say it all: for written stages, a line list, or a vaccine that is not simple.
/// </summary>
internal readonly struct CaseEvent(int agent, int startTick, int tick, CaseEventKind kind)
{
    /// <summary>A cell while the batch runs, and the agent once the event is handed out.</summary>
    public int Agent { get; } = agent;

    /// <summary>
    /// When the infection, or the protection, began. With the agent, it names the record in the tree.
    /// </summary>
    public int StartTick { get; } = startTick;

    public int Tick { get; } = tick;

    public CaseEventKind Kind { get; } = kind;

    /// <summary>
    /// The position in <see cref="Course.Stages"/> of the stage that is entered, if that is what happens.
    /// </summary>
    public int? Stage => Kind >= 0 ? (int)Kind : null;

    public double Day => Clock.InDays(Tick);
}

/// <summary>What befalls a case. Values from 0 up are entries into stages.</summary>
internal enum CaseEventKind
{
    Recovered = Ending.Recovered,
    Dead = Ending.Dead,
    Susceptible = Ending.Susceptible,

    /// <summary>The life ended, of other causes, before the course did.</summary>
    Replaced = -4,
    Detected = -5,

    /// <summary>
    /// A dose's protection runs out, unless a later dose or a record in the tree comes first. A record before its start
    /// voids it if the agent is not susceptible again by then.
    /// </summary>
    ProtectionEnds = -6,
}
