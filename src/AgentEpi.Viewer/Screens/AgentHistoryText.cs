using AgentEpi.Engine.Steps;
using AgentEpi.Scenarios;
using AgentEpi.Viewer.Charts;
using AgentEpi.Viewer.Layouts;
using AgentEpi.Viewer.Playback;

namespace AgentEpi.Viewer.Screens;

/// <summary>A line of a history. Where it names another agent, a click leads there.</summary>
internal readonly record struct HistoryLine(string Text, int? Agent = null);

/// <summary>An agent's history so far, in words.</summary>
internal sealed class AgentHistoryText(AgentHistory history)
{
    private readonly PlayableOutbreak outbreak = history.Outbreak;
    private readonly Scenario scenario = history.Outbreak.Scenario;

    public CellLook Look => outbreak.LookOf(history.Agent);

    public string Title => $"{NameOf(history.Agent)}: {StageNow() ?? Look.ToString().ToLowerInvariant()}";

    public IEnumerable<HistoryLine> Lines()
    {
        if (string.Join(", ", Traits()) is [_, ..] traits)
        {
            yield return new(ScreenText.Capital(traits));
        }

        var (episodes, protection) = (history.Episodes, history.Protection);
        if (protection is { } dose)
        {
            int end = episodes
                .Select(episode => episode.Tick)
                .FirstOrDefault(tick => tick > dose.StartTick, Clock.Never);
            end = Math.Min(end, dose.Tick);
            string until = end <= outbreak.Tick ? $" to {ScreenText.Number(Clock.InDays(end), "0.0")}" : "";
            yield return new($"Protected by a vaccine from {Day(Clock.InDays(dose.StartTick))}{until}");
        }

        if (episodes is not [.., var latest])
        {
            yield return new("Not infected so far");
            yield break;
        }

        if (episodes.Count(episode => episode.IsInfection) is > 1 and int times)
        {
            string whose = scenario.People.Lifespan is null ? "" : ", over this place's lives";
            yield return new($"Infected {ScreenText.Count(times)} times so far{whose}");
        }

        foreach (var line in latest.IsInfection ? Course(latest) : [new(Immunisation(latest))])
        {
            yield return line;
        }

        if (latest.WanesTick <= outbreak.Tick)
        {
            yield return new($"{WhySusceptible(latest)} on {Day(latest.WanesDay)}");
        }

        var offspring = history.Offspring;
        if (latest.IsInfection || offspring.Count > 0)
        {
            yield return new(
                offspring.Count == 0
                    ? "Has infected nobody"
                    : $"Has infected {ScreenText.Plural(offspring.Count, "person", "people")}:"
            );
        }

        foreach (var child in offspring)
        {
            yield return new($"→ {NameOf(child.Agent)}, {Day(child.Day)}{Where(child)}", child.Agent);
        }
    }

    private static string Day(double day) => $"day {ScreenText.Number(day, "0.0")}";

    private static string Immunisation(CaseRecord record) =>
        record.Kind == ClaimKind.Dose ? $"Protected by a vaccine on {Day(record.Day)}" : "Immune from the start";

    private string NameOf(int agent) =>
        scenario.People.Ids is null ? $"Agent {ScreenText.Count(agent)}" : scenario.People.NameOf(agent);

    private string Where(CaseRecord record) =>
        scenario.Layers.Count > 1 && record.Layer is int layer ? $" ({scenario.Layers[layer].Name})" : "";

    private IEnumerable<string> Traits()
    {
        var (people, traits) = (scenario.People, outbreak.Population.Records.TraitsOf(history.Agent));
        if (people.Regions.Count > 1)
        {
            yield return people.Regions[traits.Region].Name;
        }

        if (people.Ages.Count > 1)
        {
            yield return $"age {people.Ages[traits.Age].Label}";
        }

        if (people.Activity.Count > 1)
        {
            yield return $"activity ×{ScreenText.Number(people.Activity[traits.Activity].Level)}";
        }

        foreach (var (index, _) in scenario.Layers.Index().Where(layer => layer.Item.IsNetwork))
        {
            int degree = outbreak.Population.Records[history.Agent, outbreak.Population.Layouts[index].Field];
            yield return ScreenText.Plural(degree, "neighbour", "neighbours");
        }

        if (scenario.Layers.ToList().FindIndex(layer => layer is HouseholdLayer) is >= 0 and int home)
        {
            int size = outbreak.Population.HouseholdOf(history.Agent, home).Count;
            yield return size == 1 ? "lives alone" : $"household of {ScreenText.Count(size)}";
        }
    }

    private IEnumerable<HistoryLine> Course(CaseRecord infection)
    {
        string strain = infection.IsVariant ? " with the variant" : "";
        yield return new($"Infected{strain} on {Day(infection.Day)}{Where(infection)}");
        yield return infection.Infector is int infector
            ? new($"← by {NameOf(infector)}", infector)
            : new(infection.Tick == 0 ? "One of the first cases" : "An imported case");
        if (history.Chain is [_, _, .., var founder] chain)
        {
            yield return new(
                $"← {ScreenText.Count(chain.Count - 1)} links from {NameOf(founder.Agent)}",
                founder.Agent
            );
        }

        var events = Past(infection);
        foreach (var (index, change) in events.Index().Where(_ => scenario.Disease.Course.IsWrittenOut))
        {
            if (
                change.Stage is int stage
                && scenario.Disease.Course.Stages[stage] is { Duration.IsNone: false } entered
            )
            {
                bool hasLeft = index + 1 < events.Count && events[index + 1].Kind != CaseEventKind.Detected;
                yield return new(
                    Stretch(ScreenText.Capital(entered.Name), change.Day, hasLeft ? events[index + 1].Day : null)
                );
            }
        }

        if (
            !scenario.Disease.Course.IsWrittenOut
            && infection.InfectiousTick <= Math.Min(outbreak.Tick, infection.EndTick - 1)
        )
        {
            yield return new(
                Stretch(
                    "Infectious",
                    infection.InfectiousDay,
                    infection.EndTick <= outbreak.Tick ? infection.EndDay : null
                )
            );
        }

        foreach (var detection in events.Where(change => change.Kind == CaseEventKind.Detected))
        {
            yield return new($"Detected on {Day(detection.Day)}");
        }

        if (infection.DeathTick <= outbreak.Tick)
        {
            yield return new($"Died on {Day(infection.DeathDay)}");
        }
    }

    private static string Stretch(string what, double fromDay, double? toDay) =>
        toDay is double end
            ? $"{what} from {Day(fromDay)} to {ScreenText.Number(end, "0.0")}"
            : $"{what} since {Day(fromDay)}";

    private List<CaseEvent> Past(CaseRecord infection) =>
        [.. outbreak.Cases.EventsOf(infection).ToArray().Where(change => change.Tick <= outbreak.Tick)];

    private string? StageNow() =>
        scenario.Disease.Course.IsWrittenOut
        && history.Episodes is [.., var latest]
        && Past(latest).FindAll(change => change.Kind != CaseEventKind.Detected) is [.., { Stage: int stage }]
            ? scenario.Disease.Course.Stages[stage].Name
            : null;

    /// <summary>A record does not say which came first, where both immunity and life can end.</summary>
    private string WhySusceptible(CaseRecord record)
    {
        const string Newborn = "Replaced by a newborn",
            Again = "Susceptible again";
        var events = Past(record);
        bool Ends(CaseEventKind kind) => events.Exists(change => change.Kind == kind);
        return scenario.People.Lifespan is null || Ends(CaseEventKind.Susceptible) ? Again
            : scenario.Disease.Immunity is null
            || record.Kind == ClaimKind.Dose
            || record.DeathTick != Clock.Never
            || Ends(CaseEventKind.Replaced)
                ? Newborn
            : "Susceptible, or newborn,";
    }
}
