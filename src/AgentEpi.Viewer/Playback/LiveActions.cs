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
}

internal readonly record struct LiveAction(int Step, Lever Lever, double Value)
{
    public double Day => PlaybackSteps.InDays(Step);
}

/// <summary>
/// What the lecturer has done, in order of time. It reaches the engine and the twin as plain interventions.
/// </summary>
internal sealed record LiveActions(ImmutableList<LiveAction> All)
{
    public const double VaccineEfficacy = 0.9;

    public static LiveActions None { get; } = new([]);

    public LiveActions SeededCases => new(All.FindAll(action => action.Lever == Lever.SeedCase));

    public double ValueAt(Lever lever, int step) =>
        All.Where(action => action.Lever == lever && action.Step <= step)
            .Select(action => action.Value)
            .LastOrDefault(lever == Lever.Vaccination ? 0 : 1);

    /// <summary>
    /// Acting in the past drops what was done after it. Moves of one lever at one instant leave only the last.
    /// </summary>
    public LiveActions With(LiveAction action)
    {
        bool isSeed = action.Lever == Lever.SeedCase;
        var kept = new LiveActions(
            All.RemoveAll(other =>
                other.Step > action.Step || (!isSeed && other.Step == action.Step && other.Lever == action.Lever)
            )
        );
        return !isSeed && kept.ValueAt(action.Lever, action.Step) == action.Value ? kept : new(kept.All.Add(action));
    }

    /// <exception cref="BadInputException">The scenario would pass one of its limits.</exception>
    public Scenario ApplyTo(Scenario scenario)
    {
        var additions = Interventions(scenario.People)
            .Select(
                (table, index) =>
                    (
                        Invariant($"intervention.{scenario.Interventions.Count + index}"),
                        TomlReader.ReadValue($"{{ {table} }}", "viewer")
                    )
            );
        return All.IsEmpty ? scenario : scenario.With(additions);
    }

    private IEnumerable<string> Interventions(People people)
    {
        foreach (var (lever, name) in new[] { (Lever.Contacts, "live contacts"), (Lever.Lockdown, "live lockdown") })
        {
            var phases = Of(lever).ConvertAll(move => Invariant($"{{ day = {move.Day}, factor = {move.Value} }}"));
            if (!phases.IsEmpty)
            {
                yield return $"type = 'contacts', name = '{name}', phases = [{string.Join(", ", phases)}]";
            }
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
            string agent = people.Ids is null ? name : TomlWriter.Inline(new TextNode(default, name));
            yield return Invariant($"type = 'import', day = {seed.Day}, agent = {agent}");
        }
    }

    private ImmutableList<LiveAction> Of(Lever lever) => All.FindAll(action => action.Lever == lever);
}
