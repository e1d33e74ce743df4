using System.Text.Json.Nodes;
using AgentEpi.Scenarios.DataFiles;
using static AgentEpi.Scenarios.Schema.SchemaShapes;

namespace AgentEpi.Scenarios.Schema;

/// <summary>The keys that say who meets whom.</summary>
internal static class PopulationSchema
{
    private static SchemaKey ContactMatrix =>
        ("contact_matrix", "Contacts between age bands: a file, or a list of rows.", Matrix);

    private static SchemaKey GroupColumn =>
        ("column", "The column of the people file. Those who share a value are a group.", NameOrNumber);

    public static JsonObject Population() =>
        Table([
            ("size", "The number of agents.", Whole(1, Limits.Agents)),
            ("people", "A file with a row for each person.", DataFile([Where, .. Traits()])),
            (
                "ages",
                "People by age: a file, or [first age, people] pairs.",
                AnyOf(DataFile(Column, Columns, Where), ListOf(ListOf(Amount)))
            ),
            ("age_bands", "The first age of each band to regroup the ages to.", ListOf(Number(0, Limits.OldestAge))),
            ContactMatrix,
            ("regions", "A file with the name and people of each region.", DataFile(Column, Columns, Where, Totals())),
            ("activity", "Classes of people with more or fewer contacts.", ListOf(ActivityClass())),
            ("activity_cv", "Or: the coefficient of variation of gamma-distributed activity.", Number(0, 4)),
            ("susceptibility", "The chance that a contact infects, by age band.", ByAge),
            ("lifespan", "The period after which someone is replaced by a susceptible newborn.", Duration),
            ("seed", "Fixes the population apart from the outbreaks. Default: the scenario's seed.", Whole(0)),
            ("redraw", "Gives each replicate a population of its own.", Flag),
            .. FileFormat,
        ]);

    public static JsonObject Region() =>
        Table(
            ("name", "What other keys and the tables call it.", Text),
            ("size", "Its people.", Whole(1, Limits.Agents)),
            ("latitude", "Degrees north.", Number(-90, 90)),
            ("longitude", "Degrees east.", Number(-180, 360))
        );

    public static JsonObject Travel() =>
        Table([
            ("share", "The share of contacts made in other regions.", Share),
            ("distance_power", "How fast a region's pull falls with distance. Default 2.", Number(0, 10)),
            ("matrix", "Or: the share of each region's contacts that is made in each region.", Matrix),
            ("travellers", "Or: the people who travel from each region to each.", Matrix),
            .. FileFormat,
        ]);

    public static JsonObject Layer() =>
        AnyOf(
            Layer("community", "Everyone can meet everyone.", [ContactMatrix, .. FileFormat]),
            Layer(
                "household",
                "Those who live together.",
                GroupColumn,
                ("sizes", "The shares of households with 1, 2, 3, ... members.", ListOf(Share))
            ),
            Layer("school", "Groups of pupils.", Venue("25", "[5, 17]")),
            Layer("workplace", "Groups of workers.", Venue("10", "[18, 64]")),
            Layer(
                "lattice",
                "Neighbours on a grid.",
                ("width", "The cells in a row. Default: a square.", Whole(1)),
                ("radius", "How many cells a contact reaches. Default 1.", Whole(1, 1_000)),
                ("jump", "The share of contacts that go anywhere.", Share)
            ),
            Layer("network", "Fixed edges, generated or from a file.", Network())
        );

    private static JsonObject Layer(string type, string meaning, params SchemaKey[] own) =>
        Table([
            ("type", meaning, Choice(type)),
            ("name", "What other keys call it. Default: its type.", Text),
            ("share", "Its share of transmission.", Share),
            ("rate", "Or: its own infectious contacts a day.", Rate),
            (
                "schedule",
                "Seven factors from Monday on, or the days on which it is open.",
                AnyOf(ListOf(Factor), ListOf(Text))
            ),
            .. own,
        ]);

    private static SchemaKey[] Venue(string size, string ages) =>
        [
            GroupColumn,
            ("size", $"The mean size of a group. Default {size}.", Number(2)),
            ("ages", $"The youngest and oldest age. Default {ages}.", ListOf(Number(0, Limits.OldestAge))),
            ("coverage", "The share of those ages that attends. Default 1.", Share),
        ];

    private static SchemaKey[] Network() =>
        [
            ("model", "How the edges are generated.", Choice("random", "regular", "small_world", "scale_free")),
            ("degree", "The mean number of neighbours.", Amount),
            ("rewiring", "In a small world, the share of edges that are moved. Default 0.1.", Share),
            ("file", "In place of a model: a table of edges.", Text),
            ("directed", "Whether an edge transmits only from its first person to its second.", Flag),
            ("repeats", "Whether a pair that is listed again adds up or counts once.", Choice("add", "once")),
            ("time", "The column that says when each row starts to be live.", NameOrNumber),
            ("duration", "How long a row is live: a number, or a column's name.", NameOrNumber),
            ("end", "Or: the column that says when it ends.", NameOrNumber),
            (
                "time_unit",
                "Of the times and durations. Default: days.",
                Choice("milliseconds", "seconds", "minutes", "hours", "days")
            ),
            ("start", "The file's time that is day 0: a number, a date and time, or \"first\".", NameOrNumber),
            ("repeat", "The days after which the contacts start again.", Days),
            Columns,
            Where,
            Layout,
            .. FileFormat,
        ];

    private static JsonObject ActivityClass() =>
        Table(
            ("share", "Its share of the population.", Share),
            ("level", "Its contacts relative to the other classes.", Number(0, Limits.ActivityLevel))
        );

    private static SchemaKey Totals() =>
        ("totals", "Whether a row that equals the sum of others is dropped as their total.", Choice("keep", "drop"));

    private static IEnumerable<SchemaKey> Traits() =>
        PeopleLayout.Traits.Select(column => new SchemaKey(
            column.Trait,
            $"The column of each person's {column.Trait}, or false to leave it unread.",
            AnyOf(NameOrNumber, Flag)
        ));
}
