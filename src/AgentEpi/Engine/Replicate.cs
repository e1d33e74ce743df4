using AgentEpi.Engine.Steps;
using AgentEpi.Scenarios;

namespace AgentEpi.Engine;

/// <summary>One simulated outbreak.</summary>
internal sealed class Replicate
{
    public required int Index { get; init; }

    public required Curves Curves { get; init; }

    /// <summary>Empty where there is one age band.</summary>
    public Curves[] ByAge { get; init; } = [];

    /// <summary>Empty where there is one region.</summary>
    public Curves[] ByRegion { get; init; } = [];

    /// <summary>Empty unless the scenario asks for it.</summary>
    public Curves[] ByActivity { get; init; } = [];

    /// <summary>People infected at least once by the last day, initial cases included.</summary>
    public required long FinalSize { get; init; }

    /// <summary>The same for each age band and region, where there are several.</summary>
    public long[] FinalSizeByAge { get; init; } = [];

    public long[] FinalSizeByRegion { get; init; } = [];

    public long[] FinalSizeByActivity { get; init; } = [];

    /// <summary>Above <see cref="FinalSize"/> only where people can be infected again.</summary>
    public required long Infections { get; init; }

    /// <summary>Every infection and immunisation, by time and then agent. Empty unless a tree was asked for.</summary>
    public CaseRecord[] Tree { get; init; } = [];

    /// <summary>
    /// The events of each infection, in the order of the tree: its stages, its ending and then any detection. Empty
    /// where <see cref="CaseEvent"/> says that they are not kept.
    /// </summary>
    public CaseEvent[] Histories { get; init; } = [];
}
