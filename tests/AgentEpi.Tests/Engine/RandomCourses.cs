using System.Globalization;
using AgentEpi.Numerics;
using AgentEpi.Scenarios;

namespace AgentEpi.Tests.Engine;

/// <summary>Small scenarios with a random graph of stages, and births, vaccines and responses at random.</summary>
internal sealed class RandomCourses(ulong seed)
{
    private static readonly string[] Periods =
    [
        "2",
        "{ mean = 1.5, distribution = 'fixed' }",
        "{ mean = 3, shape = 3 }",
        "{ mean = 2, distribution = 'weibull', shape = 2 }",
        "{ mean = 2.5, distribution = 'lognormal', sd = 1 }",
    ];

    private SplitMix random = new(seed);

    /// <summary>The same scenarios on every run.</summary>
    public static IEnumerable<Scenario> Take(int count, ulong seed)
    {
        var courses = new RandomCourses(seed);
        return Enumerable
            .Range(0, count)
            .Select(index => Scenario.Parse(courses.Next()) with { Name = $"course {seed}/{index}" });
    }

    private string Any(params string[] choices) => choices[random.Below(choices.Length)];

    private string Maybe(params string[] choices) => random.Below(5) < 2 ? Any(choices) : "";

    private string Next()
    {
        bool hasAges = random.Below(3) == 0;
        string group = Any("home", "work", "friends", "street");
        string isolating = Maybe(", days = 3") + Maybe(", layers = ['town']"),
            confined = Any("0.3", "5") + Maybe(", who = 'unvaccinated'") + Maybe(", adherence = 0.7"),
            ringDose = "coverage = 0.7, efficacy = 0.9" + Maybe(", delay = 1") + Maybe(", lasts = 6");
        string responses = string.Concat(
            $"{{ type = 'isolation', day = 2, probability = 0.6, delay = 1{isolating} }},",
            Maybe(
                "{ type = 'tracing', probability = 0.6, delay = 0.5 },",
                "{ type = 'tracing', probability = 1, isolate = 'at_onset' },"
            ),
            Any("", $"{{ type = 'quarantine', group = '{group}', days = {confined} }},"),
            Maybe($"{{ type = 'vaccination', ring = '{group}', {ringDose} }},")
        );
        string others = string.Concat(
            Maybe(
                "{ type = 'vaccination', coverage = 0.2 },",
                "{ type = 'vaccination', day = 3, doses_per_day = 20, priority = 'degree' },"
            ),
            Maybe("{ type = 'vaccination', doses_per_day = 30, efficacy = 0.6, protection = 'leaky', lasts = 9 },"),
            Maybe(
                "{ type = 'vaccination', day = 1, every = 7, coverage = 0.3, efficacy = 0.8, delay = 2, lasts = 9 },"
            ),
            Maybe(
                "{ type = 'trigger', watch = 's1', on = 30, off = 10, factor = 0.4 },",
                "{ type = 'trigger', watch = 'new_reported', on = 9, factor = 0.5 },"
            ),
            Maybe("{ type = 'import', cases_per_day = 0.5 },")
        );
        string hosts = hasAges
            ? "ages = [[0, 1], [18, 3]]\nsusceptibility = [0.5, 1]"
            : Maybe("lifespan = 25", "lifespan = { mean = 30, distribution = 'fixed' }");
        return $$"""
            days = 40
            seed = {{random.Below(1_000_000)}}
            output.measures = true
            initial = { exposed = 15{{Maybe(", infectious = 7")}}{{Maybe(", recovered = 40")}} }
            disease = { r0 = 4{{Maybe(", immunity = 8", ", immunity = 0")}}{{Maybe(", dispersion = 0.05")}} }
            reporting = { fraction = 0.5, delay = 1 }
            {{Maybe("variant = { day = 9.5, cases = 20, transmissibility = 1.6, immune_escape = 0.6 }")}}
            stage = [{{Stages(hasAges)}}]
            layer = [
              { type = 'community', name = 'town', share = 0.4 },
              { type = 'household', name = 'home', share = 0.2, sizes = [0.2, 0.3, 0.3, 0.2] },
              { type = 'workplace', name = 'work', share = 0.1 },
              { type = 'network', name = 'friends', share = 0.2, model = 'random', degree = 4 },
              { type = 'lattice', name = 'street', share = 0.1 },
            ]
            intervention = [{{Any("", responses, responses)}}{{others}}]
            [population]
            size = {{600 + random.Below(1_500)}}
            {{hosts}}
            """;
    }

    /// <summary>
    /// Each stage can lead to the next, so all are reached, and the second is infectious and has symptoms.
    /// </summary>
    private string Stages(bool hasAges)
    {
        int count = 2 + random.Below(6);
        var stages = new List<string>();
        for (int stage = 0; stage < count; stage++)
        {
            string onward = stage + 1 < count ? $"s{stage + 1}" : "recovered",
                other = stage + 2 < count ? Any($"s{count - 1}", "recovered", "dead") : Any("dead", "susceptible");
            string next = Any($"'{onward}'", $"{{ {other} = {(hasAges ? "[0.1, 0.3]" : "0.25")}, {onward} = 'rest' }}");
            string infectiousness = stage == 1 ? "1" : Any("0", "0", "0.5", "{ town = 2, home = 1 }");
            string symptoms = stage == 1 ? "true" : Any("true", "false", "false");
            stages.Add(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{{ name = 's{stage}', duration = {Any(Periods)}, infectiousness = {infectiousness}, "
                        + $"symptoms = {symptoms}, next = {next} }}"
                )
            );
        }

        return string.Join(",\n", stages);
    }
}
