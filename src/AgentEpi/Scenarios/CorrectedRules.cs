namespace AgentEpi.Scenarios;

/// <summary>The rules of the model that release 1 had wrong, and which scenarios they touch.</summary>
internal static class CorrectedRules
{
    public static IEnumerable<string> Of(Scenario scenario)
    {
        if (scenario.Layers.OfType<GeneratedNetworkLayer>().Any(network => network.IsDense(scenario.People.Size)))
        {
            yield return "a dense generated network had fewer edges than its degree asks for";
        }

        bool losesImmunity = scenario.Disease.Immunity is not null || scenario.Variant is { ImmuneEscape: > 0 };
        if (losesImmunity && scenario.Disease.Course.Stages.Any(stage => stage.Counts(Series.Hospital)))
        {
            yield return "patients could be infected again before they had left hospital";
        }

        if (losesImmunity && scenario.Interventions.Any(intervention => intervention is Quarantine))
        {
            yield return "a second infection could cancel the quarantine that followed the first";
        }
    }
}
