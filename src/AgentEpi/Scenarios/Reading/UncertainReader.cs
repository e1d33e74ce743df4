using AgentEpi.Scenarios.Documents;
using AgentEpi.Scenarios.Uncertainty;

namespace AgentEpi.Scenarios.Reading;

/// <summary>
/// Reads a scenario that has <c>[[uncertain]]</c> entries. The other readers say what a key may be: this one only sets
/// values and asks them.
/// </summary>
internal static class UncertainReader
{
    private const int MostKeys = 200;

    private static readonly NumberBounds AnyNumber = new(-1e15, 1e15);
    private static readonly string[] Families = ["uniform", "normal", "lognormal", "gamma", "beta"];

    /// <summary>These shape the ensemble or its tables, so all replicates share them.</summary>
    private static readonly string[] Settings =
    [
        "seed",
        "replicates",
        "days",
        "format",
        "observed",
        "output",
        UncertainEntries.Name,
    ];

    /// <summary>The scenario at its central values, which knows how to draw the others.</summary>
    public static Scenario Read(TableNode document, FileCache files)
    {
        var rest = document.Without(UncertainEntries.Name);
        var keys = ReadKeys(document, files);
        if (keys.Count == 0)
        {
            return ScenarioReader.Read(rest, files);
        }

        keys = WithWholeNumbersKnown(keys, rest, files);
        var uncertain = new UncertainKeys(keys, rest, files);
        NumberNode[] centre = [.. keys.Select(key => key.Centre)];
        var scenario = uncertain.Read(centre);
        List<string> problems = [.. keys.SelectMany((_, index) => ProblemsAtEnds(uncertain, centre, index))];
        var warnings = keys.Where(key => key.IsWhole && key.Draws.Any(draw => !double.IsInteger(draw.Value)))
            .Select(key => key.Place.Says($"\"{key.Key}\" is a whole number, so its draws are rounded."));
        if (keys.Find(key => key.Draws.Count > scenario.Replicates) is { Draws.Count: int rows } column)
        {
            string unused = FormattableString.Invariant($"{scenario.Replicates:N0} of the {rows:N0} draws");
            warnings = warnings.Append(column.Place.Says($"the replicates use only the first {unused}."));
        }

        return problems.Count > 0
            ? throw new BadInputException(problems)
            : scenario with
            {
                Source = document,
                Uncertain = uncertain,
                Warnings = [.. scenario.Warnings, .. warnings],
            };
    }

    private static List<UncertainKey> ReadKeys(TableNode document, FileCache files)
    {
        var findings = new ReadingProblems(files);
        var root = new Section(document, prefix: "", findings);
        root.IgnoreTheRest();
        List<UncertainKey> keys =
        [
            .. root.Tables(UncertainEntries.Name, MostKeys).Select(ReadKey).OfType<UncertainKey>(),
        ];
        var columns = keys.FindAll(key => key.Prior is null);
        foreach (var key in columns.Where(key => key.Draws.Count != columns[0].Draws.Count))
        {
            var (own, first) = (key.Draws.Count, columns[0].Draws.Count);
            findings.Problem(
                key.Place,
                $"\"{key.Key}\" has {own:N0} values, and must have {first:N0} as the first has."
            );
        }

        findings.ThrowIfAnyProblem();
        return keys;
    }

    public static UncertainKey? ReadKey(Section entry)
    {
        entry.Require("key", "Name the key that is uncertain, such as \"disease.r0\".");
        var key = entry.Text("key");
        if (key is not null && Settings.Contains(key.Value.Trim().Split('.', '[')[0]))
        {
            entry.Findings.Problem(
                key.Place,
                $"\"{key.Value}\" is the same in all replicates, so it cannot be uncertain."
            );
        }

        if (entry.Has("values"))
        {
            bool areNumbers = entry.Numbers("values", AnyNumber) is not null;
            return key is not null && areNumbers
                ? new(key.Value.Trim(), key.Place, null, [.. ((ListNode)entry["values"]!).Items.Cast<NumberNode>()])
                : null;
        }

        return ReadPrior(entry) is { } prior && key is not null ? new(key.Value.Trim(), key.Place, prior, []) : null;
    }

    private static Prior? ReadPrior(Section entry)
    {
        var (low, high) = (entry.Number("low", AnyNumber), entry.Number("high", AnyNumber));
        var (mean, sd) = (entry.Number("mean", AnyNumber), entry.Number("sd", NumberBounds.Amount));
        bool hasMoments = entry.Has("mean") || entry.Has("sd");
        int? family = entry.Choice("distribution", Families) ?? (entry.Has("distribution") ? null : 0);
        if (low > high)
        {
            entry.Problem("high", $"must be at least low, which is {low}.");
        }
        else if (family == 0 && hasMoments)
        {
            const string Others = "distribution = \"normal\", \"lognormal\", \"gamma\" or \"beta\"";
            entry.Problem(entry.Has("mean") ? "mean" : "sd", $"needs {Others}. A uniform prior takes low and high.");
        }
        else if (family == 0)
        {
            entry.Require("low", "Give low and high, or a distribution with its mean and sd.");
            entry.Require("high", "Give the largest value.");
            return low is null || high is null ? null : new Prior.Uniform(low.Value, high.Value);
        }
        else if (family is int index)
        {
            entry.Require("mean", "Give the prior's mean.");
            entry.Require("sd", "Give the prior's standard deviation.");
            return mean is null || sd is null ? null : Shaped(entry, Families[index], mean.Value, sd.Value, low, high);
        }

        return null;
    }

    private static Prior.Shaped? Shaped(Section entry, string family, double mean, double sd, double? low, double? high)
    {
        // Beyond these the quantiles lose their digits.
        double narrowest = Math.Max(1e-100, family == "normal" ? 0 : mean / 1000),
            widest = family == "beta" ? 0.98 * Math.Sqrt(mean * (1 - mean)) : 5 * mean;
        if (family != "normal" && (mean <= 0 || (family == "beta" && mean >= 1)))
        {
            entry.Problem("mean", $"of a {family} prior must be above 0{(family == "beta" ? " and below 1" : "")}.");
        }
        else if (sd < narrowest)
        {
            entry.Problem("sd", $"is too small to draw from. For a value that is known, set the key itself.");
        }
        else if (family != "normal" && sd > widest)
        {
            entry.Problem("sd", $"of a {family} prior with mean {mean} must be at most {widest:G3}.");
        }
        else if (
            new Prior.Shaped(family, mean, sd, low ?? double.NegativeInfinity, high ?? double.PositiveInfinity) is
            { ShareKept: > 0.001 } prior
        )
        {
            return prior;
        }
        else
        {
            entry.Problem(low is null ? "high" : "low", $"cuts off nearly all of the distribution.");
        }

        return null;
    }

    /// <summary>Reads the scenario once with fractions allowed, to see which keys its readers take as counts.</summary>
    private static List<UncertainKey> WithWholeNumbersKnown(List<UncertainKey> keys, TableNode rest, FileCache files)
    {
        NumberNode[] probes = [.. keys.Select(key => key.Centre with { IsEstimate = true })];
        var document = new UncertainKeys(keys, rest, files).DocumentWith(probes);
        if (Array.FindIndex(probes, probe => !UncertainEntries.Contains(document, probe)) is >= 0 and int lost)
        {
            throw new BadInputException(
                keys[lost].Place,
                $"\"{keys[lost].Key}\" is made uncertain twice, by this name or another. Keep one of them."
            );
        }

        var findings = new ReadingProblems(files);
        try
        {
            ScenarioReader.Read(document, findings, files);
        }
        catch (BadInputException) when (keys.Exists(key => key.Prior is null))
        {
            // A mean that is refused comes from a row that is, and the row is what the user can mend.
            var columns = keys.Select((key, index) => key with { IsWhole = findings.Counts.Contains(probes[index]) });
            RequireRows(new([.. columns], rest, files));
            throw;
        }

        keys = [.. keys.Select((key, index) => key with { IsWhole = findings.Counts.Contains(probes[index]) })];
        return keys.Find(key => key is { IsWhole: true, Prior: Prior.Uniform { WholeNumbers: < 1 } }) is { } empty
            ? throw new BadInputException(empty.Place, $"\"{empty.Key}\" is a whole number, and its range holds none.")
            : keys;
    }

    private static void RequireRows(UncertainKeys uncertain)
    {
        for (int row = 0; row < uncertain.Keys.Max(key => key.Draws.Count); row++)
        {
            uncertain.Read([.. uncertain.Keys.Select(key => key.Prior is null ? key.In(row, seed: 0) : key.Centre)]);
        }
    }

    private static IEnumerable<string> ProblemsAtEnds(UncertainKeys uncertain, NumberNode[] centre, int index)
    {
        var key = uncertain.Keys[index];
        for (int end = 0; end <= 1 && key.Prior is not null; end++)
        {
            NumberNode[] values = [.. centre];
            values[index] = key.At(end);
            try
            {
                uncertain.Read(values);
            }
            catch (BadInputException bad)
            {
                string advice = key.Prior is Prior.Shaped ? ", or cut it off with low and high" : "";
                string reach = FormattableString.Invariant($"{values[index].Value:G6}");
                return bad.Problems.Select(problem =>
                    $"{problem} The prior of \"{key.Key}\" reaches {reach}. Narrow it{advice}."
                );
            }
        }

        return [];
    }
}
