using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;
using AgentEpi.Scenarios.Documents;
using AgentEpi.Viewer.Charts;
using AgentEpi.Viewer.Playback;
using static System.FormattableString;

namespace AgentEpi.Viewer.Screens;

/// <summary>The settings that restart the outbreak, as far as the scenario has a use for them.</summary>
internal sealed class ModelSettings(SessionCommands commands)
{
    private readonly Scenario scenario = commands.Session.Scenario;

    public List<Setting> All() =>
        [new("The disease"), .. OfDisease(), new("The people"), .. OfPeople(), .. OfResponses()];

    private Setting Key(string label, string key, double value, SliderScale scale, string unit = "") =>
        new(label, value, scale, wanted => commands.Set(key, wanted)) { Unit = unit };

    private Setting Edit(
        string label,
        double value,
        SliderScale scale,
        Func<double, Scenario> edit,
        string unit = ""
    ) => new(label, value, scale, wanted => commands.Change(() => edit(wanted))) { Unit = unit };

    private IEnumerable<Setting> OfDisease()
    {
        var (disease, course, layers) = (scenario.Disease, scenario.Disease.Course, scenario.Layers);
        if (layers.Any(layer => layer.RatePerDay is null))
        {
            yield return Key("R₀", "disease.r0", disease.R0 ?? commands.Session.Main.Outbreak?.R0 ?? 1, new(0.5, 20));
        }

        foreach (var (index, layer) in layers.Index().Where(layer => layer.Item.RatePerDay is not null))
        {
            double rate = layer.RatePerDay!.Value;
            var scale = new SliderScale(Math.Clamp(rate / 4, 1e-4, 0.01), Math.Max(1, 4 * rate));
            yield return Key($"Rate: {layer.Name}", Invariant($"layer.{index}.rate"), rate, scale, " a day");
        }

        foreach (
            var stage in course.GivenStages.Where(stage =>
                course.IsWrittenOut ? stage.CountedIn.Length > 0 : stage.Name is "latent" or "infectious"
            )
        )
        {
            double days = stage.Duration.MeanDays;
            yield return Key(
                ScreenText.Capital(stage.Name) + (course.IsWrittenOut ? "" : " period"),
                course.IsWrittenOut ? $"stage.{stage.Name}.duration" : $"disease.{stage.Name}",
                days,
                stage.IsInfectious ? new(Math.Min(0.5, days), Math.Max(30, 2 * days)) : new(0, Math.Max(15, 2 * days)),
                " days"
            );
        }

        // The course alone spreads the offspring this much, so no higher k can be had.
        var spread = course.IsWrittenOut
            ? OffspringSpread.Of(course, scenario.People.Ages, layers)
            : OffspringSpread.Of(course.GivenStages.First(stage => stage.IsInfectious).Duration);
        double evenest = Math.Min(50, spread.LargestDispersion);
        yield return Key(
            "Dispersion, k",
            "disease.dispersion",
            disease.Dispersion ?? evenest,
            new(Math.Min(0.02, evenest / 10), evenest)
        );
        if (course.CanEndIn(Ending.Recovered))
        {
            var scale = new SliderScale(
                5,
                Math.Min(Limits.Days, Math.Max(500, 5.0 * scenario.Days)),
                EndsInForever: true
            );
            yield return Edit(
                "Immunity lasts",
                disease.Immunity?.MeanDays ?? double.PositiveInfinity,
                scale,
                scenario.WithImmunity,
                " days"
            );
        }
    }

    private IEnumerable<Setting> OfPeople()
    {
        var people = scenario.People;
        if (scenario.CanBeResized())
        {
            yield return Edit(
                "Population",
                people.Size,
                new(100, Math.Max(10_000_000, people.Size)),
                scenario.WithSize
            );
        }

        if (people.Lifespan is { } life)
        {
            yield return Edit(
                "Lifespan",
                life.MeanDays / 365,
                new(5, 100),
                years => scenario.With("population.lifespan", 365 * years),
                " years"
            );
        }

        if (scenario.CanScaleTravel())
        {
            yield return Edit(
                "Contacts in other regions",
                scenario.TravelShare(),
                new(1e-5, 0.5),
                scenario.WithTravel,
                "%"
            );
        }

        foreach (var (index, layer) in scenario.Layers.Index())
        {
            if (layer is GeneratedNetworkLayer network)
            {
                string[] models = ["random", "regular", "small_world", "scale_free"];
                yield return Edit("Network", (int)network.Model, default, model =>
                    scenario.With(Invariant($"layer.{index}.model"), $"'{models[(int)model]}'")
                ) with
                {
                    Choices = ["Random", "Regular", "Small world", "Scale-free"],
                };
            }
        }

        var (coverage, priority) = scenario.PriorVaccination();
        yield return Edit(
            "Vaccinated beforehand",
            coverage,
            SliderScale.Shares,
            share => scenario.WithPriorVaccination(share, priority),
            "%"
        );
        var priorities = scenario.VaccinePriorities();
        if (coverage > 0 && priorities.Count > 1)
        {
            yield return Edit(
                "Who is vaccinated",
                priorities.FindIndex(choice => choice.Key == priority),
                default,
                choice => scenario.WithPriorVaccination(coverage, priorities[(int)choice].Key)
            ) with
            {
                Choices = [.. priorities.Select(choice => choice.Label)],
            };
        }
    }

    /// <summary>The scenario's own seasons, isolation and tracing.</summary>
    private IEnumerable<Setting> OfResponses()
    {
        foreach (var (index, table) in ((scenario.Document["intervention"] as ListNode)?.Items ?? []).Index())
        {
            Setting Of(string label, string key, SliderScale scale, string unit) =>
                Key(
                    label,
                    Invariant($"intervention.{index}.{key}"),
                    (DocumentEdits.Get(table, key) as NumberNode)?.Value ?? 0,
                    scale,
                    unit
                );
            Setting[] settings = (DocumentEdits.Get(table, "type") as TextNode)?.Value switch
            {
                "seasonal" => [Of("Seasonal swing", "amplitude", new(0, 0.5), "%")],
                "isolation" =>
                [
                    Of("Cases isolated", "probability", SliderScale.Shares, "%"),
                    Of("Onset to isolation", "delay", new(0, 10), " days"),
                ],
                "tracing" => [Of("Their contacts traced", "probability", SliderScale.Shares, "%")],
                _ => [],
            };
            foreach (var setting in settings)
            {
                yield return setting;
            }
        }
    }
}
