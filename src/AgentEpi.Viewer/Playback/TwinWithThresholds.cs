using AgentEpi.Deterministic;
using AgentEpi.Scenarios;

namespace AgentEpi.Viewer.Playback;

/// <summary>The twin, and the thresholds that are drawn with it.</summary>
internal sealed class TwinWithThresholds
{
    private readonly double uncheckedSize;
    private readonly bool isEndemic;

    public TwinWithThresholds(Scenario scenario, TwinSolution twin)
    {
        var forms = new ClosedForms(scenario, twin.R0);
        (Twin, HerdImmunity) = (twin, forms.HerdImmunity);
        HerdImmunityByInfection = twin.IsHomogeneousStandIn ? null : forms.DiseaseInducedHerdImmunity;
        CanDieOut =
            twin is { R0: > 1, IsHomogeneousStandIn: false } && scenario.Initial.Cases > 0 && forms.Extinction > 0.005;
        uncheckedSize = Math.Max(twin.FinalSize, forms.FinalShare * scenario.People.Size);
        isEndemic =
            scenario.HasReinfection
            && scenario.Variant is null
            && twin.R0 > 1
            && twin.Curves[Series.Infectious][^1] >= 1;
        Rt = scenario.People.Regions.Count > 1 ? Realised(twin, new(scenario)) : twin.Rt;
    }

    public TwinSolution Twin { get; }

    /// <summary>The share that must be immune, if chosen at random, for cases to fall.</summary>
    public double HerdImmunity { get; }

    /// <summary>The same where the infection takes the most active first. Null where all are equally active.</summary>
    public double? HerdImmunityByInfection { get; }

    /// <summary>Whether chance has a fair prospect of ending an outbreak that would otherwise grow.</summary>
    public bool CanDieOut { get; }

    /// <summary>By day, the twin's counterpart of <see cref="PlayableOutbreak.RtAt"/>.</summary>
    public double[] Rt { get; }

    /// <summary>
    /// Whether a run has no cases left, where the twin stays for good or an unchecked outbreak infects ten times as
    /// many. One that chance or tracing ends stays far below that.
    /// </summary>
    public bool HasDiedOut(RunOutline run) => !run.HasCasesAtEnd && (isEndemic || run.FinalSize < uncheckedSize / 10);

    /// <summary>The twin's own Rt is that of the worst-placed region, whether or not the cases are there.</summary>
    private static double[] Realised(TwinSolution twin, Infectivity infectivity) =>
        [
            .. twin.Rt.Select(
                (rt, day) =>
                {
                    int after = Math.Min(twin.Curves.Days, day + 1);
                    var infections = twin.Curves[Series.NewInfections];
                    double infectious = infectivity.On(twin.Curves, day);
                    return day > 1 && infectious > 0 && twin.Curves[Series.Infectious][day] >= 1
                        ? infectivity.DaysPerCase * (infections[day] + infections[after]) / 2 / infectious
                        : rt;
                }
            ),
        ];
}
