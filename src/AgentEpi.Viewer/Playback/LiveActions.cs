using System.Collections.Immutable;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Documents;
using static System.FormattableString;

namespace AgentEpi.Viewer.Playback;

internal enum Lever
{
    /// <summary>The value is a factor on contacts.</summary>
    Contacts,

    /// <summary>The value is a second factor on contacts, and 1 lifts the lockdown.</summary>
    Lockdown,

    /// <summary>The value is doses a day, and 0 ends the campaign.</summary>
    Vaccination,

    /// <summary>The value is the agent to infect.</summary>
    SeedCase,

    /// <summary>The value is a factor on the contacts of one layer.</summary>
    Layer,

    /// <summary>The value is the share of cases with symptoms who are isolated, and 0 ends it.</summary>
    Isolation,

    /// <summary>The value is the share of their infected contacts who are traced, and 0 ends it.</summary>
    Tracing,
}

internal readonly record struct LiveAction(int Step, Lever Lever, double Value, int Layer = 0)
{
    public double Day => PlaybackSteps.InDays(Step);
}

/// <summary>
/// What the lecturer has done, in order of time. It reaches the engine and the twin as plain interventions.
/// </summary>
internal sealed record LiveActions(ImmutableList<LiveAction> All)
{
    public const double VaccineEfficacy = 0.9,
        DaysToIsolation = 2;

    public static LiveActions None { get; } = new([]);

    public LiveActions SeededCases => new(All.FindAll(action => action.Lever == Lever.SeedCase));

    public double ValueAt(Lever lever, int step, int layer = 0) =>
        Of(lever, layer)
            .Where(action => action.Step <= step)
            .Select(action => action.Value)
            .LastOrDefault(lever is Lever.Vaccination or Lever.Isolation or Lever.Tracing ? 0 : 1);

    /// <summary>
    /// Acting in the past drops what was done after it. Moves of one lever at one instant leave only the last.
    /// </summary>
    public LiveActions With(LiveAction action)
    {
        bool isSeed = action.Lever == Lever.SeedCase;
        var kept = new LiveActions(
            All.RemoveAll(other =>
                other.Step > action.Step || (!isSeed && other with { Value = action.Value } == action)
            )
        );
        kept =
            !isSeed && kept.ValueAt(action.Lever, action.Step, action.Layer) == action.Value
                ? kept
                : new(kept.All.Add(action));

        // Tracing starts from detected cases, so it ends with the isolation.
        return action is { Lever: Lever.Isolation, Value: 0 } ? kept.With(action with { Lever = Lever.Tracing }) : kept;
    }

    /// <exception cref="BadInputException">The scenario would pass one of its limits.</exception>
    public Scenario ApplyTo(Scenario scenario)
    {
        var additions = Interventions(scenario)
            .Select(
                (table, index) =>
                    (
                        Invariant($"intervention.{scenario.Interventions.Count + index}"),
                        TomlReader.ReadValue($"{{ {table} }}", "viewer")
                    )
            );
        return All.IsEmpty ? scenario : scenario.With(additions);
    }

    private static string Quoted(string text) => TomlWriter.Inline(new TextNode(default, text));

    private IEnumerable<string> Interventions(Scenario scenario)
    {
        var people = scenario.People;
        var scalings = scenario
            .Layers.Select(
                (layer, index) =>
                    (
                        Moves: Of(Lever.Layer, index),
                        Keys: $"name = {Quoted($"live contacts: {layer.Name}")}, layers = [{Quoted(layer.Name)}]"
                    )
            )
            .Prepend((Of(Lever.Lockdown), "name = 'live lockdown'"))
            .Prepend((Of(Lever.Contacts), "name = 'live contacts'"));
        foreach (var (moves, keys) in scalings.Where(scaling => !scaling.Item1.IsEmpty))
        {
            var phases = moves.ConvertAll(move => Invariant($"{{ day = {move.Day}, factor = {move.Value} }}"));
            yield return $"type = 'contacts', {keys}, phases = [{string.Join(", ", phases)}]";
        }

        if (OneSpan(Lever.Isolation) is { } isolation)
        {
            yield return Invariant($"type = 'isolation', delay = {DaysToIsolation}, {isolation}");
        }

        if (OneSpan(Lever.Tracing) is { } tracing)
        {
            yield return $"type = 'tracing', {tracing}";
        }

        var doses = Of(Lever.Vaccination);
        foreach (var (index, start) in doses.Index().Where(move => move.Item.Value > 0))
        {
            yield return Invariant($"type = 'vaccination', day = {start.Day}, doses_per_day = {start.Value}, ")
                + Invariant($"efficacy = {VaccineEfficacy}")
                + (index + 1 < doses.Count ? Invariant($", until = {doses[index + 1].Day}") : "");
        }

        foreach (var seed in Of(Lever.SeedCase))
        {
            string name = people.NameOf((int)seed.Value);
            string agent = people.Ids is null ? name : Quoted(name);
            yield return Invariant($"type = 'import', day = {seed.Day}, agent = {agent}");
        }
    }

    /// <summary>The keys of a measure that a scenario can have only once, at one strength.</summary>
    private string? OneSpan(Lever lever) =>
        Of(lever) switch
        {
            [] => null,
            [var start] => Invariant($"probability = {start.Value}, day = {start.Day}"),
            [var start, { Value: 0 } end] => Invariant(
                $"probability = {start.Value}, day = {start.Day}, until = {end.Day}"
            ),
            var moves => throw new BadInputException(
                Invariant(
                    $"{lever} can start once and end once in a run. Go back to day {Math.Floor(moves[0].Day)}."
                )
            ),
        };

    private ImmutableList<LiveAction> Of(Lever lever, int layer = 0) =>
        All.FindAll(action => action.Lever == lever && action.Layer == layer);
}
