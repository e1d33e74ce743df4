using System.Collections.Concurrent;
using AgentEpi.Scenarios.Documents;
using AgentEpi.Scenarios.Reading;

namespace AgentEpi.Scenarios.Uncertainty;

/// <summary>A scenario's uncertain keys, and the certain scenarios that their values make.</summary>
/// <param name="keys">At least one.</param>
/// <param name="rest">The scenario's other keys.</param>
/// <param name="files">Its data files.</param>
internal sealed class UncertainKeys(IReadOnlyList<UncertainKey> keys, TableNode rest, FileCache files)
{
    /// <summary>A draw is wanted to check it, to run it and for each table, so this many are kept.</summary>
    private const int MostKept = 20_000;

    private readonly ConcurrentDictionary<(long Seed, int Draw), Scenario> kept = new();
    private readonly bool hasPriors = keys.Any(key => key.Prior is not null);
    private readonly int rows = keys.Max(key => key.Draws.Count);

    private Tuple<Scenario, int, Scenario>? latest;

    public IReadOnlyList<UncertainKey> Keys => keys;

    /// <summary>How many replicates pass before their values repeat.</summary>
    public int Period => hasPriors ? int.MaxValue : rows;

    /// <exception cref="BadInputException">The scenario refuses these values together.</exception>
    public Scenario Draw(int replicate, Scenario centre)
    {
        // Each outcome of a replicate asks in turn.
        if (latest is var (of, index, known) && ReferenceEquals(of, centre) && index == replicate)
        {
            return known;
        }

        var name = (centre.Seed, Draw: replicate % Period);
        if (!kept.TryGetValue(name, out var drawn))
        {
            drawn = With([.. keys.Select(key => key.In(replicate, centre.Seed))], centre, replicate);

            // Each reading holds its own list of regions.
            if (name.Draw < MostKept / drawn.People.Regions.Count)
            {
                kept[name] = drawn;
            }
        }

        latest = new(centre, replicate, drawn = Like(centre, drawn));
        return drawn;
    }

    /// <summary>The scenario with a value for each key.</summary>
    /// <exception cref="BadInputException">The scenario refuses these values together.</exception>
    public Scenario With(NumberNode[] values, Scenario centre, int replicate)
    {
        try
        {
            var drawn = Read(values);
            return
                SeriesColumns.Of(drawn).SequenceEqual(SeriesColumns.Of(centre))
                && drawn.People.Activity.Count == centre.People.Activity.Count
                ? Like(centre, drawn)
                : throw new BadInputException(
                    values[0].Place,
                    "these values give the tables other columns than the rest do. Keep them all above 0."
                );
        }
        catch (BadInputException bad)
        {
            var given = keys.Select((key, index) => $"{key.Key} = {values[index].Description}");
            string row = keys.Index().FirstOrDefault(key => key.Item.Prior is null) is (int column, not null)
                ? $" from {values[column].Place}"
                : "";
            string context = FormattableString.Invariant($"Replicate {replicate} takes {string.Join(", ", given)}");
            throw new BadInputException([.. bad.Problems.Select(problem => $"{problem} ({context}{row}.)")]);
        }
    }

    public Scenario Read(IReadOnlyList<NumberNode> values) => ScenarioReader.Read(DocumentWith(values), files);

    public TableNode DocumentWith(IReadOnlyList<NumberNode> values)
    {
        var document = rest;
        for (int index = 0; index < values.Count; index++)
        {
            document = DocumentEdits.Set(document, keys[index].Key, values[index]);
        }

        return document;
    }

    /// <summary>These three can be changed without reading the scenario again.</summary>
    private static Scenario Like(Scenario centre, Scenario drawn) =>
        (drawn.Name, drawn.Seed, drawn.Replicates) == (centre.Name, centre.Seed, centre.Replicates)
            ? drawn
            : drawn with
            {
                Name = centre.Name,
                Seed = centre.Seed,
                Replicates = centre.Replicates,
            };
}
