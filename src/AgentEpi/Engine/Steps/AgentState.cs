using System.Runtime.CompilerServices;

namespace AgentEpi.Engine.Steps;

/// <summary>What an agent's contacts need to know of its infection. It lives only while they are started.</summary>
internal struct Case
{
    public long OnsetInstant,
        EndInstant;

    /// <summary>Its own multiple of the contact rate, from the dispersion.</summary>
    public long Infectiousness;

    /// <summary>
    /// Its multiple of the gaps between contacts, with symptoms and strain allowed for. 0 if it makes none.
    /// </summary>
    public long GapMultiple;

    public int Cell,
        Episode;
    public int FirstContactTick,
        IsolatedTick,
        TracesTick;
    public ClaimKind ClaimKind;
}

/// <summary>How far one case has come through its contacts in one channel.</summary>
internal struct ContactCursor
{
    public long Instant,
        EndInstant,
        MeanGap;

    /// <summary>What a cap on contacts measures.</summary>
    public long Infectiousness;

    public int Cell,
        Channel;
    public uint Made;
    public RandomStream Stream;
    public int FirstContactTick,
        IsolatedTick,
        TracesTick;
    public ClaimKind ClaimKind;

    /// <summary>When a contact drawn for this instant takes place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int TickOf(long instant) => Math.Max(Clock.TickOf(instant), FirstContactTick);
}

/// <summary>Kept for each agent where it can be infected again. All zeros is someone never infected.</summary>
internal struct Protection
{
    /// <summary>From when any contact infects, and from when one that escapes immunity does.</summary>
    public int SusceptibleTick,
        EscapableTick;

    public int Infections;

    /// <summary>Where the agent is counted while protected.</summary>
    public Tally CountedIn;
}
