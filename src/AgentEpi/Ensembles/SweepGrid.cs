using System.Globalization;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Documents;

namespace AgentEpi.Ensembles;

/// <summary>Reads the values of <c>--vary</c>, and makes a scenario of each combination.</summary>
internal static class SweepGrid
{
    public const int MostPoints = 100_000;

    private const int MostProblems = 20;
    private static readonly SourceLocation Flag = new("--vary");

    /// <summary>Takes TOML values with commas between them. FROM:TO:STEP stands for a run of numbers.</summary>
    public static SweepAxis Axis(string key, string values)
    {
        var texts = Split(values).SelectMany(value => Expanded(key, value));
        var axis = new SweepAxis(key, texts.Select(value => TomlReader.ReadValue(value, Flag.Source)).ToList());
        return axis.Values.GroupBy(TomlWriter.Inline).FirstOrDefault(same => same.Count() > 1) is { } repeated
            ? throw new BadInputException(Flag, $"{key} is given the value {repeated.Key} twice.")
            : axis;
    }

    /// <summary>The values as <see cref="Axis"/> reads them.</summary>
    public static string TextOf(SweepAxis axis) => string.Join(',', axis.Values.Select(TomlWriter.Inline));

    public static double Size(IReadOnlyList<SweepAxis> axes) =>
        axes.Aggregate(1.0, (product, axis) => product * axis.Values.Count);

    /// <summary>Which of an axis's values a point takes. The last axis changes fastest.</summary>
    public static int Position(IReadOnlyList<SweepAxis> axes, int axis, int point)
    {
        for (int later = axes.Count - 1; later > axis; later--)
        {
            point /= axes[later].Values.Count;
        }

        return point % axes[axis].Values.Count;
    }

    public static List<(string Key, Node Value)> Changes(IReadOnlyList<SweepAxis> axes, int point) =>
        [.. axes.Select((axis, index) => (axis.Key, axis.Values[Position(axes, index, point)]))];

    public static List<Scenario> Points(Scenario scenario, IReadOnlyList<SweepAxis> axes)
    {
        if (axes.GroupBy(axis => axis.Key).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw new BadInputException(Flag, $"{repeated.Key} is varied twice. Give all its values in one list.");
        }

        double count = Size(axes);
        if (count > MostPoints)
        {
            throw new BadInputException(
                Flag,
                FormattableString.Invariant($"the grid has {count:N0} points, and the most is {MostPoints:N0}.")
            );
        }

        var (points, problems) = (new List<Scenario>(), new Dictionary<string, string>());
        for (int point = 0; point < count && problems.Count < MostProblems; point++)
        {
            var changes = Changes(axes, point);
            try
            {
                points.Add(scenario.With(changes));
            }
            catch (BadInputException bad)
            {
                string where = string.Join(
                    ", ",
                    changes.Select(change => $"{change.Key} = {TomlWriter.Inline(change.Value)}")
                );
                bad.Problems.ToList().ForEach(problem => problems.TryAdd(problem, $"{problem} (At {where}.)"));
            }
        }

        return problems.Count == 0 ? points : throw new BadInputException([.. problems.Values]);
    }

    /// <summary>Splits at the commas that are outside quotes, lists and tables.</summary>
    private static IEnumerable<string> Split(string values)
    {
        int start = 0,
            depth = 0;
        char quote = '\0';
        for (int at = 0; at < values.Length; at++)
        {
            char letter = values[at];
            if (quote != '\0')
            {
                at += letter == '\\' && quote == '"' ? 1 : 0;
                quote = letter == quote ? '\0' : quote;
            }
            else if (letter == ',' && depth == 0)
            {
                yield return values[start..at].Trim();
                start = at + 1;
            }
            else
            {
                // An apostrophe inside a bare word, as in a file's name, opens nothing.
                quote = letter is '"' or '\'' && (at == 0 || !char.IsLetterOrDigit(values[at - 1])) ? letter : '\0';
                depth +=
                    letter is '[' or '{' ? 1
                    : letter is ']' or '}' ? -1
                    : 0;
            }
        }

        yield return values[start..].Trim();
    }

    /// <summary>In decimal arithmetic, so that 0.1:0.3:0.1 ends on 0.3.</summary>
    private static IEnumerable<string> Expanded(string key, string value)
    {
        decimal?[] parts =
        [
            .. value
                .Split(':')
                .Select(part =>
                    decimal.TryParse(
                        part.Replace("_", ""),
                        NumberStyles.Float,
                        CultureInfo.InvariantCulture,
                        out decimal number
                    )
                    && Math.Abs(number) < 1e18m
                        ? number
                        : (decimal?)null
                ),
        ];
        if (parts is [decimal from, decimal to, > 0 and decimal step] && from <= to && to - from < step * MostPoints)
        {
            return Enumerable
                .Range(0, (int)((to - from) / step) + 1)
                .Select(index => (from + (index * step)).ToString(CultureInfo.InvariantCulture));
        }

        if (parts.Length > 1 && parts.All(part => part is not null))
        {
            throw new BadInputException(
                Flag,
                FormattableString.Invariant(
                    $"a range is FROM:TO:STEP, rising and of at most {MostPoints:N0} values, not \"{value}\"."
                )
            );
        }

        return value != "" ? [value] : throw new BadInputException(Flag, $"{key} has an empty value.");
    }
}
