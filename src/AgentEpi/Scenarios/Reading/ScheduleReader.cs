using AgentEpi.Scenarios.Documents;

namespace AgentEpi.Scenarios.Reading;

/// <summary>
/// Reads a layer's weekly <c>schedule</c>: seven factors, or the names of the days on which it is open.
/// </summary>
internal static class ScheduleReader
{
    private const string Key = "schedule";

    private static readonly string[] Days =
    [
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
    ];

    public static WeeklySchedule? Read(Section layer)
    {
        double[]? factors =
            layer[Key] is ListNode { Items: [_, ..] items } && items.All(item => item is TextNode)
                ? OfNames(layer, items.Cast<TextNode>())
                : layer.Numbers(Key, NumberBounds.Factor);
        if (factors is not null && (factors.Length != Days.Length || factors.Sum() == 0))
        {
            layer.Problem(
                Key,
                $"must list seven factors from Monday on, not all 0, or days such as [\"mon\", \"tue\"]."
            );
            return null;
        }

        return factors is null ? null : new(factors);
    }

    private static double[]? OfNames(Section layer, IEnumerable<TextNode> names)
    {
        int? DayOf(TextNode name) =>
            name.Value.Length >= 3
            && Array.FindIndex(Days, day => day.StartsWith(name.Value, StringComparison.OrdinalIgnoreCase))
                is >= 0
                    and int index
                ? index
                : layer.Choice(Key, name, Days);
        int?[] open = [.. names.Select(DayOf)];
        return open.Contains(null) ? null : [.. Days.Select((_, day) => open.Contains(day) ? 1.0 : 0)];
    }
}
