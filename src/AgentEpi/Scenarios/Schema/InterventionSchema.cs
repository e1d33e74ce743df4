using System.Text.Json.Nodes;
using static AgentEpi.Scenarios.Schema.SchemaShapes;

namespace AgentEpi.Scenarios.Schema;

/// <summary>The keys of each type of intervention.</summary>
internal static class InterventionSchema
{
    private static SchemaKey[] Layers =>
        [("layer", "The layer in which it acts. Default: all.", Names), ("layers", "The same as layer.", Names)];

    private static SchemaKey[] Targets =>
        [
            ("region", "The region in which it acts. Default: all.", Names),
            ("regions", "The same as region.", Names),
            ("ages", "The ages on which it acts, as \"5-19\" or \"65+\". Default: all.", Names),
        ];

    private static SchemaKey[] Change =>
        [
            ("factor", "The factor on contacts: 0.5 halves them.", Factor),
            ("ramp", "The days over which contacts move to the factor.", Days),
        ];

    private static SchemaKey Start => ("day", "The day or date on which it starts.", Day);

    private static SchemaKey Effectiveness =>
        ("effectiveness", "The share of contacts that it stops. Default 1.", Share);

    public static JsonObject Build() =>
        AnyOf(
            Of(
                "contacts",
                "Scales contacts.",
                [
                    .. Change,
                    ("phases", "Or: several changes, one after another.", ListOf(Table([Start, .. Change]))),
                    ("values", "Or: a value for each day.", ListOf(Amount)),
                    ("file", "Or: a table of values by day or date.", Text),
                    ("column", "Its column of values.", Text),
                    ("unit", "Whether the values are factors, or reproduction numbers.", Choice("factor", "r")),
                    .. FileFormat,
                    .. Layers,
                    .. Targets,
                ]
            ),
            Of(
                "seasonal",
                "Moves contacts in a cycle.",
                [
                    ("amplitude", "The swing in contacts: 0.2 is 20% up and down.", Share),
                    ("period", "The days of one cycle. Default 365.", Number(2, Limits.Days)),
                    ("peak_day", "A day or date with the most contacts. Default 0.", Day),
                    .. Layers,
                    .. Targets,
                ]
            ),
            Of(
                "trigger",
                "Scales contacts while a count is high.",
                [
                    ("watch", "The column that it watches. Default: I.", Text),
                    ("on", "The count that sets it off.", Amount),
                    ("off", "The count at which it ends.", Amount),
                    ("over", "With new_reported: the days whose reports count. Default 1.", Number(1, 365)),
                    ("factor", "The factor on contacts while it is on.", Factor),
                    .. Layers,
                    .. Targets,
                ]
            ),
            Of(
                "hold_rt",
                "Scales contacts so that Rt stays at a target.",
                ("cap", "The number of infectious people at which it starts.", Amount),
                ("target", "The Rt to hold. Default 1.", Number(0, Limits.ReproductionNumber))
            ),
            Of("vaccination", "Gives doses of a vaccine.", [.. Vaccination(), .. Targets]),
            Of(
                "import",
                "Brings in cases from outside.",
                ("cases", "The cases that arrive at once.", Whole(0)),
                ("cases_per_day", "Or: the cases that arrive each day.", Amount),
                ("region", "Where they arrive.", Text),
                ("agent", "Or: the id of the one who is infected.", NameOrNumber)
            ),
            Of(
                "isolation",
                "Detects cases with symptoms, and isolates them.",
                [
                    ("probability", "The share of symptomatic cases that is detected.", Share),
                    ("delay", "The period from onset to detection.", Duration),
                    ("days", "How long isolation lasts. Default: to the end.", Days),
                    Effectiveness,
                    .. Layers,
                ]
            ),
            Of(
                "tracing",
                "Finds those whom detected cases infected.",
                ("probability", "The share of infected contacts that is traced.", Share),
                ("delay", "The days that tracing takes.", Days),
                ("isolate", "When the traced are isolated. Default: at once.", Choice("at_once", "at_onset"))
            ),
            Of(
                "quarantine",
                "Confines the group of a detected case.",
                ("days", "How long it lasts. Default 14.", Days),
                ("group", "The layer whose members or neighbours are confined. Default: the household.", Text),
                ("who", "Who is confined. Default: everyone.", Choice("everyone", "unvaccinated")),
                ("adherence", "The share that keeps to it. Default 1.", Share),
                Effectiveness
            ),
            Of(
                "cap",
                "Limits superspreading.",
                ("limit", "The most infectiousness, as a multiple of the mean.", Amount)
            )
        );

    private static JsonObject Of(string type, string meaning, params SchemaKey[] own) =>
        Table([
            ("type", meaning, Choice(type)),
            ("name", "Its name in figures, and for changing it later.", Text),
            Start,
            ("until", "The day or date on which it ends. Default: never.", Day),
            .. own,
        ]);

    private static SchemaKey[] Vaccination() =>
        [
            ("doses_per_day", "The doses that are given each day.", Amount),
            ("coverage", "Or: the share that is vaccinated at once.", Share),
            (
                "priority",
                "Who comes first. Default: random.",
                Choice("random", "oldest", "youngest", "activity", "degree")
            ),
            ("efficacy", "The chance that a dose protects, or that a leaky one stops a contact. Default 1.", Share),
            ("protection", "How it protects. Default: all or nothing.", Choice("all_or_nothing", "leaky")),
            ("delay", "The period until protection starts.", Duration),
            ("lasts", "The period until protection ends. Default: for life.", Duration),
            ("against", "Its efficacy against branches of the course, as { hospital = 0.9 }.", MapOf(Share)),
            ("again", "Whether those who had a dose may get another.", Flag),
            ("every", "The days after which the coverage is offered again.", Number(1, Limits.Days)),
            ("ring", "A layer. Each detection offers doses to the case's group or neighbours there.", Text),
        ];
}
