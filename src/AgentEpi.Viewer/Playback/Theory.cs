using AgentEpi.Deterministic;
using AgentEpi.Scenarios;

namespace AgentEpi.Viewer.Playback;

/// <summary>The twin, and the thresholds that are drawn with it.</summary>
internal sealed class Theory
{
    public Theory(Scenario scenario, TwinSolution twin)
    {
        var forms = new ClosedForms(scenario, twin.R0);
        (Twin, HerdImmunity) = (twin, forms.HerdImmunity);
        HerdImmunityByInfection = twin.IsHomogeneousStandIn ? null : forms.DiseaseInducedHerdImmunity;
    }

    public TwinSolution Twin { get; }

    /// <summary>The share that must be immune, if chosen at random, for cases to fall.</summary>
    public double HerdImmunity { get; }

    /// <summary>The same where the infection takes the most active first. Null where all are equally active.</summary>
    public double? HerdImmunityByInfection { get; }
}
