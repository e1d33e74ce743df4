using AgentEpi.Scenarios;
using AgentEpi.Viewer.Playback;

namespace AgentEpi.Viewer.Screens;

/// <summary>The measures that can be taken at the present instant, as far as the scenario has a use for them.</summary>
internal static class MeasureSettings
{
    public static List<Setting> Of(SessionCommands commands)
    {
        var (session, scenario) = (commands.Session, commands.Session.Scenario);
        Setting Live(string label, Lever lever, int layer = 0) =>
            new(label, session.ValueOf(lever, layer), SliderScale.Shares, value => commands.Act(lever, value, layer))
            {
                Unit = "%",
            };
        List<Setting> settings = [];
        if (scenario.Layers.Count > 1)
        {
            settings.AddRange(
                scenario.Layers.Select((layer, index) => Live($"Contacts: {layer.Name}", Lever.Layer, index))
            );
        }

        // A scenario can have each of these once. One that it has already is among the model's settings.
        bool Lacks<T>() =>
            !scenario.Interventions.OfType<T>().Any() && scenario.Disease.Course.Stages.Any(stage => stage.HasSymptoms);
        if (Lacks<Isolation>())
        {
            settings.Add(Live("Cases isolated", Lever.Isolation));
        }

        if (Lacks<Tracing>() && (!Lacks<Isolation>() || session.ValueOf(Lever.Isolation) > 0))
        {
            settings.Add(Live("Their contacts traced", Lever.Tracing));
        }

        return
        [
            new("From this instant on"),
            Live("All contacts", Lever.Contacts) with
            {
                Scale = new(0, SessionCommands.MostContacts),
            },
            .. settings,
            new("For the next lockdown or campaign"),
            new("Contacts in lockdown", commands.LockdownFactor, new(0, 0.9), value => commands.LockdownFactor = value)
            {
                Unit = "%",
            },
            new("Vaccinated each day", commands.DailyDoseShare, new(0.001, 0.2), value =>
                commands.DailyDoseShare = value
            )
            {
                Unit = "%",
            },
        ];
    }
}
