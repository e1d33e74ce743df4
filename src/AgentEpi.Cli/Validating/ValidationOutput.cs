using System.Text.Json.Nodes;
using AgentEpi.Cli.Terminal;
using AgentEpi.Tables.Writing;
using AgentEpi.Validation;

namespace AgentEpi.Cli.Validating;

/// <summary>The results of <c>validate</c>, as text and as JSON.</summary>
internal sealed class ValidationOutput(string device, int seed)
{
    private readonly List<(Check Check, Measurement[] Measurements)> results = [];

    public int Seed => seed;

    public int Failures => results.Sum(result => result.Measurements.Count(measurement => !measurement.Passes));

    public static IEnumerable<string> ListLines(IEnumerable<Check> checks)
    {
        var table = new TextTable("Check", "What is compared") { LeftColumns = 2 };
        foreach (var check in checks)
        {
            table.Add(check.Name, check.Title);
        }

        return table.Lines();
    }

    public static JsonNode ListJson(IEnumerable<Check> checks) => new JsonArray([.. checks.Select(JsonOf)]);

    public string[] Heading() =>
        [$"Checking on {device}, with seed {seed}.", "", Row("", "Expected", "Observed", "Tolerance", "Verdict")];

    /// <summary>Keeps a check's results, and returns its lines.</summary>
    public string[] Add(Check check, Measurement[] measurements)
    {
        results.Add((check, measurements));
        return [$"{check.Name}: {check.Title}", .. measurements.Select(Row)];
    }

    public string[] Closing(double seconds)
    {
        string all =
            $"{ReadableNumbers.Count(results.Sum(result => result.Measurements.Length), "measurement")} in "
            + ReadableNumbers.Count(results.Count, "check");
        var failed = results
            .Where(result => !result.Measurements.All(found => found.Passes))
            .Select(result => result.Check.Name);
        return
        [
            "",
            Failures == 0
                ? $"Passed: {all}, in {ReadableNumbers.Duration(seconds)}."
                : $"FAILED: {Failures} of {all}. See {string.Join(", ", failed)}.",
        ];
    }

    public JsonNode Json() =>
        new JsonObject
        {
            ["passed"] = Failures == 0,
            ["device"] = device,
            ["seed"] = seed,
            ["checks"] = new JsonArray([
                .. results.Select(result =>
                {
                    var json = JsonOf(result.Check);
                    json["passed"] = result.Measurements.All(measurement => measurement.Passes);
                    json["measurements"] = new JsonArray([.. result.Measurements.Select(JsonOf)]);
                    return json;
                }),
            ]),
        };

    private static JsonObject JsonOf(Check check) => new() { ["name"] = check.Name, ["title"] = check.Title };

    private static JsonObject JsonOf(Measurement measurement) =>
        new()
        {
            ["what"] = measurement.What,
            ["expected"] = JsonText.Finite(measurement.Expected),
            ["observed"] = JsonText.Finite(measurement.Observed),
            ["tolerance"] = JsonText.Finite(measurement.Tolerance),
            ["passed"] = measurement.Passes,
        };

    /// <summary>Shows as many decimals as it takes to see the tolerance.</summary>
    private static string Row(Measurement measurement)
    {
        double place = Math.Floor(Math.Log10(measurement.Tolerance / 4.9));
        string format = $"N{(double.IsFinite(place) ? (int)Math.Clamp(-place, 0, 10) : 4)}";
        string Show(double value) => value.ToString(format, null);
        return Row(
            measurement.What,
            Show(measurement.Expected),
            Show(measurement.Observed),
            Show(measurement.Tolerance),
            measurement.Passes ? "pass" : "FAIL"
        );
    }

    private static string Row(string what, string expected, string observed, string tolerance, string verdict) =>
        $"  {what,-38} {expected,13} {observed,13} {tolerance,11}   {verdict}";
}
