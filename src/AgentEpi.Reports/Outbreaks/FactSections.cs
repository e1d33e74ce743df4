using AgentEpi.Ensembles;
using AgentEpi.Reports.Pages;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;
using static AgentEpi.Reports.Wording;

namespace AgentEpi.Reports.Outbreaks;

/// <summary>What was run and how, so that a report can be understood and repeated on its own.</summary>
internal static class FactSections
{
    public static void AddScenario(HtmlPage page, Scenario scenario)
    {
        var (people, disease, initial) = (scenario.People, scenario.Disease, scenario.Initial);
        (string Name, string Value)[] facts =
        [
            (
                "People",
                List(
                    Number(people.Size),
                    Several(people.Ages.Count, "age band"),
                    Several(people.Regions.Count, "region"),
                    Several(people.Activity.Count, "activity level")
                )
            ),
            (
                "Layers",
                scenario.Layers is [CommunityLayer] ? "" : List([.. scenario.Layers.Select(layer => layer.Name)])
            ),
            ("Lifespan", people.Lifespan is { } life ? $"{Described(life)}; then a newborn takes the place" : ""),
            (
                "Susceptibility",
                List([
                    .. people.Ages.Zip(people.Susceptibility ?? [], (band, chance) =>
                        (people.Ages.Count > 1 ? $"{band.Label}: " : "") + Percent(chance)
                    ),
                ])
            ),
            ("Days", Number(scenario.Days) + (scenario.StartDate is { } start ? $", from {Date(start)}" : "")),
            (
                "At the start",
                List(
                    Some(initial.Exposed, "exposed"),
                    Some(initial.Infectious, "infectious"),
                    Some(initial.Recovered, "recovered")
                )
            ),
            (
                "Transmission",
                List(
                    disease.R0 is { } r0 ? $"R0 {Number(r0)}" : "",
                    disease.Target is { } target
                        ? $"{target.Name} {Number(target.Value)}{(target.IsDoublingTime ? " days" : "")}"
                        : "",
                    disease.BetaPerDay is { } beta ? $"beta {Number(beta)} a day" : "",
                    disease.Dispersion is { } k ? $"dispersion {Number(k)}" : ""
                )
            ),
            .. PeriodsOf(disease.Course),
            ("Immunity", disease.Immunity is { } immunity ? Described(immunity) : ""),
            .. scenario.Interventions.Select(measure => (measure.Name, InterventionFacts.Of(measure, scenario))),
            (
                "Uncertain",
                scenario.IsUncertain ? "Each replicate draws these keys. Above are their central values." : ""
            ),
            .. scenario.Uncertain?.Keys.Select(key => (key.Key, key.Description)) ?? [],
        ];
        page.Section("Scenario").Facts(facts.Where(fact => fact.Value.Length > 0));
        AddListing(page, "The whole scenario", scenario);
    }

    public static void AddThreshold(HtmlPage page, Ensemble ensemble)
    {
        if (ensemble.Threshold is { Warning: { } warning })
        {
            page.Notice($"{ensemble.Scenario.Name}: {warning}");
        }
        else if (ensemble.Threshold is { } threshold)
        {
            page.Paragraph(
                $"{ensemble.Scenario.Name}: {threshold.Text}. Outbreaks can take off where the threshold number is "
                    + "above 1. Unlike R0, it leaves out contacts with people already infected."
            );
        }
    }

    /// <summary>
    /// Data files keep the names that the user gave, since a report is passed on and their folders are private.
    /// </summary>
    public static void AddListing(HtmlPage page, string name, Scenario scenario) =>
        page.Listing(name, scenario.ToToml(file => file.Value));

    public static void AddRun(HtmlPage page, RunFacts facts)
    {
        (string Name, string Value)[] timed =
        [
            ("Device", facts.DeviceDescription),
            ("Simulation", $"{Counted(facts.Replicates, "replicate")} in {Counted(facts.SimulationSeconds, "second")}"),
            (
                "Speed",
                $"{Number(facts.AgentDaysPerSecond / 1e6)} million agent-days and "
                    + $"{Number(facts.EventsPerSecond / 1e6)} million events a second"
            ),
            ("Memory", $"{Number(facts.BytesPerAgent)} bytes an agent"),
            ("Windows a day", Number(facts.WindowsPerDay)),
        ];
        page.Section("Run")
            .Facts([("Program", $"AgentEpi {RunFacts.ProgramVersion}"), .. facts.Replicates > 0 ? timed : []]);
    }

    private static string List(params string[] parts) => string.Join(", ", parts.Where(part => part.Length > 0));

    private static string Several(int count, string noun) => count > 1 ? Counted(count, noun) : "";

    private static string Some(double count, string state) => count > 0 ? $"{Number(count)} {state}" : "";

    private static (string Name, string Value)[] PeriodsOf(Course course) =>
        course.IsWrittenOut
            ? [("Stages", List([.. course.WrittenStages().Select(stage => stage.Name)]))]
            :
            [
                (
                    "Latent period",
                    course.ShorthandStages().Latent.Duration is { IsNone: false } latent ? Described(latent) : ""
                ),
                ("Infectious period", Described(course.ShorthandStages().Infectious.Duration)),
            ];
}
