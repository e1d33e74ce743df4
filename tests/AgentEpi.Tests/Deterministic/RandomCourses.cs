using AgentEpi.Scenarios;
using static System.FormattableString;

namespace AgentEpi.Tests.Deterministic;

/// <summary>A seeded graph of stages among people who mix in groups, with some of all that the twin covers.</summary>
internal sealed class RandomCourses(int seed)
{
    private readonly Random random = new(seed);
    private readonly List<string> keys = [],
        interventions = [];
    private bool hasAges;

    public string Toml => string.Join('\n', [.. keys, $"intervention = [{string.Join(",\n", interventions)}]"]);

    public Scenario Draw()
    {
        hasAges = Chance(0.3);
        keys.Add($"days = 80\nseed = {seed}\npopulation.size = 200_000\noutput.measures = true");
        keys.Add($"initial = {{ exposed = 4000, infectious = 3000, recovered = 20_000 }}");
        keys.Add($"disease.r0 = {Between(2.5, 4)}\nreporting = {{ fraction = 0.6, delay = {Period(1, 4)} }}");
        keys.Add("layer = [{ type = 'community', name = 'a', share = 0.3 },");
        keys.Add("{ type = 'community', name = 'b', share = 0.7 }]");
        Sometimes(hasAges ? 1 : 0, keys, "population.ages = [[0, 40], [30, 60]]");
        Sometimes(hasAges ? 0.6 : 0, keys, $"population.susceptibility = [{Between(0.3, 1)}, 1]");
        Sometimes(hasAges ? 0 : 0.5, keys, $"population.lifespan = {Between(80, 400)}");
        Sometimes(0.4, keys, $"disease.immunity = {(Chance(0.3) ? "0" : Period(10, 40))}");
        Sometimes(0.3, keys, $"variant = {{ day = 20, cases = 3000, immune_escape = {Between(0, 0.6)} }}");
        int stages = random.Next(3, 7);
        var (infectious, ill) = (random.Next(2), random.Next(3));
        var graph = Enumerable.Range(0, stages).Select(at => Stage(at, stages, at == infectious, at == ill));
        keys.Add($"stage = [{string.Join(",\n", graph)}]");
        AddVaccine();
        AddVaccine();
        AddResponses();
        return Scenario.Parse(Toml);
    }

    private string Stage(int index, int stages, bool isInfectious, bool hasSymptoms)
    {
        string level =
            !isInfectious && (index == 0 || Chance(0.5)) ? "0"
            : Chance(0.3) ? $"{{ a = {Between(0.2, 2)}, b = {Between(0.2, 2)} }}"
            : Between(0.3, 2);
        string[] others =
        [
            "dead",
            "susceptible",
            "recovered",
            .. Enumerable.Range(0, stages).Skip(index + 2).Select(later => $"s{later}"),
        ];
        string onward = index + 1 < stages ? $"s{index + 1}" : "recovered",
            other = index + 1 < stages ? others[random.Next(others.Length)] : "dead",
            share = hasAges ? $"[{Between(0.05, 0.4)}, {Between(0.05, 0.4)}]" : Between(0.05, 0.4);
        return $"{{ name = 's{index}', duration = {Period(1, 5)}, infectiousness = {level}, "
            + $"symptoms = {(hasSymptoms || Chance(0.2) ? "true" : "false")}, "
            + $"next = {{ {other} = {share}, {onward} = 'rest' }} }}";
    }

    private void AddVaccine()
    {
        List<string> terms = [$"type = 'vaccination', day = {random.Next(30)}, efficacy = {Between(0.4, 0.9)}"];
        terms.Add(
            Chance(0.5)
                ? "doses_per_day = 4000"
                : $"coverage = {Between(0.1, 0.5)}{(Chance(0.4) ? ", every = 25" : "")}"
        );
        Sometimes(0.5, terms, $"protection = 'leaky'{(Chance(0.5) ? ", against = { dead = 0.7 }" : "")}");
        Sometimes(0.5, terms, $"delay = {Period(2, 8)}");
        Sometimes(0.5, terms, $"lasts = {Period(10, 40)}");
        Sometimes(0.4, interventions, $"{{ {string.Join(", ", terms)} }}");
    }

    private void AddResponses()
    {
        List<string> terms = [$"type = 'isolation', probability = {Between(0.3, 0.9)}, delay = {Period(0.5, 3)}"];
        Sometimes(0.5, terms, $"effectiveness = {Between(0.5, 1)}");
        Sometimes(0.4, terms, $"days = {Between(2, 8)}");
        Sometimes(0.3, terms, "layers = ['b']");
        Sometimes(0.3, terms, "day = 8, until = 40");
        Sometimes(0.6, interventions, $"{{ {string.Join(", ", terms)} }}");
        string isolate = Chance(0.5) ? "at_once" : "at_onset";
        Sometimes(
            interventions.Exists(other => other.Contains("isolation", StringComparison.Ordinal)) && !hasAges ? 0.6 : 0,
            interventions,
            $"{{ type = 'tracing', probability = {Between(0.3, 0.9)}, delay = {Between(0, 2)}, isolate = '{isolate}' }}"
        );
        string watched = random.GetItems(["'s1'", "'reported'", "'new_reported', over = 7"], 1)[0];
        Sometimes(0.3, interventions, $"{{ type = 'trigger', watch = {watched}, on = 8000, off = 1, factor = 0.7 }}");
        Sometimes(0.2, interventions, "{ type = 'import', cases_per_day = 200 }");
    }

    private string Period(double low, double high) =>
        $"{{ mean = {Between(low, high)}"
        + random.GetItems(
            ["", ", shape = 3", ", distribution = 'fixed'", ", distribution = 'weibull', shape = 1.7"],
            1
        )[0]
        + " }";

    private string Between(double low, double high) => Invariant($"{low + ((high - low) * random.NextDouble()):F3}");

    private bool Chance(double probability) => random.NextDouble() < probability;

    private void Sometimes(double probability, List<string> list, string text)
    {
        if (Chance(probability))
        {
            list.Add(text);
        }
    }
}
