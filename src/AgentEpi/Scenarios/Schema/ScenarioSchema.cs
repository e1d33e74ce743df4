using System.Text.Json.Nodes;
using AgentEpi.Observations;
using AgentEpi.Scenarios.Reading;
using static AgentEpi.Scenarios.Schema.SchemaShapes;

namespace AgentEpi.Scenarios.Schema;

/// <summary>
/// The JSON Schema by which editors complete and check a scenario. A test holds its keys against those that the readers
/// ask for. What one key demands of another is left to the readers.
/// </summary>
internal static class ScenarioSchema
{
    public static JsonObject Build()
    {
        var schema = Table(
            ("format", "The version of this format.", Whole(1, Scenario.Format)),
            ("name", "The title in figures and reports. Default: the file's name.", Text),
            ("description", "A sentence for lists of scenarios.", Text),
            ("extends", "Another scenario to start from: a file, or a built-in name.", Text),
            ("days", "The last day simulated.", Whole(1, Limits.Days)),
            ("start_date", "The date of day 0.", Date),
            ("replicates", "The outbreaks in the ensemble. Default 1.", Whole(1, Limits.Replicates)),
            ("seed", "Fixes every replicate, and the population unless that has a seed. Default 1.", Whole(0)),
            ("population", "The people.", PopulationSchema.Population()),
            ("region", "A place with people of its own.", ListOf(PopulationSchema.Region())),
            ("travel", "The contacts between regions.", PopulationSchema.Travel()),
            ("layer", "A setting in which people meet. Default: one community.", ListOf(PopulationSchema.Layer())),
            ("initial", "Who is infected or immune on day 0.", Initial()),
            ("disease", "How fast the infection spreads, and its periods unless there are stages.", Disease()),
            ("stage", "One stage of the course of infection. Every infection starts in the first.", ListOf(Stage())),
            ("severity", "Symptoms, hospital and death, and the beds.", Severity()),
            ("reporting", "Which cases are reported, and when.", Reporting()),
            ("variant", "A second strain.", Variant()),
            ("intervention", "Something that is done about the outbreak.", ListOf(InterventionSchema.Build())),
            ("uncertain", "A key whose value differs between replicates.", ListOf(Uncertain())),
            ("observed", "Real counts, to draw over a series or to fit.", ListOf(Observed())),
            ("output", "Further columns and tables.", Output()),
            ("daily", "Adds a model in steps of one day beside the twin.", Daily()),
            ("engine", "How the agents are stepped.", Engine())
        );
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "AgentEpi scenario");
        return schema;
    }

    private static JsonObject Initial() =>
        Table(
            ("exposed", "People at the start of the latent period, or of the first stage.", Whole(0, Limits.Agents)),
            ("infectious", "People who have just become infectious.", Whole(0, Limits.Agents)),
            ("recovered", "People who are immune.", Whole(0, Limits.Agents)),
            ("reported", "In place of infectious: the reported cases that stand for them.", Whole(0, Limits.Agents)),
            ("region", "Puts the exposed and infectious in one region.", Text)
        );

    private static JsonObject Disease() =>
        Table(
            ("r0", "The basic reproduction number.", Number(0, Limits.ReproductionNumber)),
            (
                "realised_r0",
                "Or: the mean number that an early case really infects.",
                Number(0, Limits.ReproductionNumber)
            ),
            ("realized_r0", "The same as realised_r0.", Number(0, Limits.ReproductionNumber)),
            ("doubling_time", "Or: the days in which cases double at the start.", Days),
            ("beta", "Or: infectious contacts a day, at an infectiousness of 1.", Rate),
            ("contacts_per_day", "Or: contacts a day, with transmission_probability.", Rate),
            ("transmission_probability", "The chance that one of contacts_per_day transmits.", Share),
            ("latent", "The period from infection to being infectious. Leave it out for SIR.", Duration),
            ("infectious", "The infectious period.", Duration),
            ("dispersion", "The k of the offspring distribution. A small one means superspreading.", Amount),
            ("immunity", "The period until the recovered are susceptible again. Default: for life.", Duration),
            ("death_rate", "Death as a rate a day that competes with recovery.", Rate)
        );

    private static JsonObject Stage() =>
        Table(
            ("name", "Also names its columns, NAME and new_NAME.", Text),
            ("duration", "The period spent in it.", Duration),
            (
                "infectiousness",
                "Its multiple of the contact rate, or one for each layer. Default 0.",
                AnyOf(Number(0, Limits.Infectiousness), MapOf(Number(0, Limits.Infectiousness)))
            ),
            ("symptoms", "Onset is the entry into the first stage with symptoms.", Flag),
            (
                "next",
                "A stage, recovered, dead or susceptible; or several with shares, one of which may be \"rest\".",
                AnyOf(Text, MapOf(AnyOf(ByAge, Choice("rest"))))
            )
        );

    private static JsonObject Severity() =>
        Table(
            ("asymptomatic", "The share of infections without symptoms.", ByAge),
            ("asymptomatic_infectiousness", "Their contacts relative to a symptomatic case's. Default 1.", Share),
            ("hospital", "The share of symptomatic cases that go to hospital.", ByAge),
            ("icu", "The share of symptomatic cases that go to the ICU.", ByAge),
            ("death", "The share of symptomatic cases that die.", ByAge),
            ("to_hospital", "The delay before hospital.", Duration),
            ("to_icu", "The delay before the ICU.", Duration),
            ("to_death", "The delay before death.", Duration),
            ("hospital_stay", "The period in hospital.", Duration),
            ("icu_stay", "The period in the ICU.", Duration),
            ("hospital_share", "Or: beds in use as a fixed share of I.", Share),
            ("icu_share", "Or: ICU beds in use as a fixed share of I.", Share),
            ("fatal_share", "Fatal cases as a fixed share of I.", Share),
            ("hospital_beds", "The capacity. Days over it are counted.", Number(NumberBounds.People)),
            ("icu_beds", "The capacity of the ICU.", Number(NumberBounds.People))
        );

    private static JsonObject Reporting() =>
        Table(
            ("fraction", "The share of cases that is reported. Default 1.", Share),
            ("delay", "The period from onset to the report.", Duration)
        );

    private static JsonObject Variant() =>
        Table(
            ("day", "The day or date on which it arrives.", Day),
            ("cases", "The people whom it reaches then. Default 10.", Whole(1)),
            ("region", "Where it arrives.", Text),
            ("transmissibility", "Its contacts relative to the first strain's. Default 1.", Factor),
            ("immune_escape", "The chance that its contact infects someone immune. Default 0.", Share)
        );

    private static JsonObject Uncertain() =>
        Table(
            ("key", "Any key that takes a number, such as disease.r0.", Text),
            ("distribution", "The prior. Default: uniform.", Choice("uniform", "normal", "lognormal", "gamma", "beta")),
            ("low", "The least value.", Number(-1e15)),
            ("high", "The greatest value.", Number(-1e15)),
            ("mean", "The mean of a prior that is not uniform.", Number(-1e15)),
            ("sd", "Its standard deviation.", Amount),
            ("values", "In place of a prior: the draws, which replicates take in turn.", ListOf(Number(-1e15)))
        );

    private static JsonObject Observed() =>
        Table([
            ("series", "The column that the counts measure, such as I.", Text),
            ("label", "Their name in legends.", Text),
            ("values", "One count for each day or period.", ListOf(Amount)),
            ("first_day", "The day or date on which the values start.", Day),
            ("period", "What one count covers.", Choice(SeriesQuery.PeriodNames)),
            ("period_days", "The days that each of the values covers.", ListOf(Whole(1, Limits.Days))),
            ("file", "In place of values: a table with days, dates, weeks or months.", Text),
            ("column", "Its column of counts.", Text),
            ("dated", "Whether a date is the start or the end of its period.", Choice("start", "end")),
            ("weeks", "Numbered weeks start on Monday (iso) or on Sunday (cdc).", Choice("iso", "cdc")),
            ("year", "The year of weeks or months that have none.", Whole(1500, 2199)),
            ("missing", "A blank or an absent date had no new cases.", Choice("zero")),
            .. FileFormat,
        ]);

    private static JsonObject Output() =>
        Table(
            ("measures", "Adds the columns new_detected, isolated, quarantined and doses.", Flag),
            ("line_list", "Adds a table with a row for each case.", Flag),
            ("by_activity", "Adds the counts of each activity class.", Flag)
        );

    private static JsonObject Daily() =>
        Table(
            ("removal", "Cases leave at a daily rate, or after exactly the period.", Choice("rate", "delay")),
            ("history", "With delay: the cumulative cases of each day up to day 0.", ListOf(Amount))
        );

    private static JsonObject Engine() =>
        Table(("windows_per_day", "A power of two. Default: as the rates need.", Whole(1, Limits.WindowsPerDay)));
}
