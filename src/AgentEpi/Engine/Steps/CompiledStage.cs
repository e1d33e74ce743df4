using System.Runtime.CompilerServices;
using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Engine.Steps;

/// <summary>
/// A <see cref="Stage"/> in integers. The initial infectious, and those whom a vaccine spares a branch, have a copy of
/// the whole course to themselves, with the same tallies.
/// </summary>
internal struct CompiledStage
{
    /// <summary>The entries into the first stage. The stages' own tallies follow it.</summary>
    public const int InfectionsTally = 0;

    public Sampler Duration,
        CompetingDeath;
    public CourseDraw DurationDraw,
        BranchDraw;
    public StageTraits Traits;

    /// <summary>Where its table of <see cref="CompiledBranch"/> starts, with a row for each age band.</summary>
    public int Branches,
        BranchCount;

    /// <summary>
    /// Each way out has a tally: the branches from the first on, and these two where they can happen.
    /// </summary>
    public int FirstTally,
        DeathTally,
        ReplacedTally;

    /// <summary>
    /// Where its table by layer starts: its multiple of the contact rate, and then the gaps' multiple that follows.
    /// </summary>
    public int Infectiousness;

    /// <summary>A bit for each layer in which it transmits.</summary>
    public int Layers;

    /// <summary>The number of its first contact, far from any other stage's.</summary>
    public uint FirstContact;

    /// <summary>A bit for each gauge that counts those who are in it.</summary>
    public int Gauges;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Is(StageTraits trait) => (Traits & trait) != 0;
}

[Flags]
internal enum StageTraits
{
    None = 0,
    Infectious = 1 << 0,
    Onset = 1 << 1,

    /// <summary>The delay of a report counts from the entry into it.</summary>
    Reportable = 1 << 2,
    Deadly = 1 << 3,
}

/// <summary>A branch in one word: the draws that take it or one before it, and where it leads.</summary>
internal readonly struct CompiledBranch(long bits)
{
    private const int TargetBits = 30;

    public CompiledBranch(double below, int to)
        : this(((long)Math.Round(below * (1L << 32)) << TargetBits) | (uint)(to & ((1 << TargetBits) - 1))) { }

    public long Bits { get; } = bits;

    public Chance Below => new(Bits >> TargetBits);

    /// <summary>A stage, or if negative an ending.</summary>
    public int To => (int)Bits << (32 - TargetBits) >> (32 - TargetBits);
}

/// <summary>How one case leaves one stage.</summary>
internal struct StageExit
{
    public long Instant;
    public int To,
        Tally;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static StageExit By(CaseEventKind ending, int tally, long instant) =>
        new()
        {
            To = (int)ending,
            Tally = tally,
            Instant = instant,
        };
}

/// <summary>The milestones of one course. Those that it lacks are at <see cref="Clock.NeverInstant"/>.</summary>
internal struct Illness
{
    public long OnsetInstant,
        ReportableInstant,
        InfectiousEndInstant;
    public int EndTick;
    public CaseEventKind Ending;
}
