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

    public CellLook Look => MapCell.LookOf(outbreak.Cells[outbreak.Layout.CellOf(history.Agent)]);

    public string Title => $"{NameOf(history.Agent)}: {Look.ToString().ToLowerInvariant()}";

    public IEnumerable<HistoryLine> Lines()
    {
        if (string.Join(", ", Traits()) is [_, ..] traits)
        {
            yield return new(char.ToUpperInvariant(traits[0]) + traits[1..]);
        }

        if (history.Episodes is not [.., var latest] episodes)
        {
            yield return new("Not infected so far");
            yield break;
        }

        if (episodes.Count(episode => episode.IsInfection) is > 1 and int times)
        {
            yield return new($"Infected {ScreenText.Count(times)} times so far");
        }

        foreach (var line in latest.IsInfection ? Course(latest) : [new(Immunisation(latest))])
        {
            yield return line;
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

        if (infection.InfectiousTick <= outbreak.Tick)
        {
            yield return new(
                infection.EndTick <= outbreak.Tick
                    ? $"Infectious from {Day(infection.InfectiousDay)} to {ScreenText.Number(infection.EndDay, "0.0")}"
                    : $"Infectious since {Day(infection.InfectiousDay)}"
            );
        }

        if (Math.Min(infection.DeathTick, infection.WanesTick) <= outbreak.Tick)
        {
            yield return new(
                Look == CellLook.Dead
                    ? $"Died on {Day(infection.DeathDay)}"
                    : $"Susceptible again on {Day(infection.WanesDay)}"
            );
        }
    }
}
