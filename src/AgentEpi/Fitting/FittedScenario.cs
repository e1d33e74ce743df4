using AgentEpi.Fitting.Problems;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Documents;

namespace AgentEpi.Fitting;

/// <summary>Writes the estimates and the data into a scenario that the agents can run.</summary>
internal static class FittedScenario
{
    public static Scenario Of(ParameterSpace model, double[] point, FitTarget[] data, Action<string> warn)
    {
        var scenario = model.At(point);
        foreach (var (key, position) in model.Keys.Zip(point))
        {
            double value = key.ValueAt(position);
            try
            {
                scenario = scenario.With([(key.Key, new NumberNode(KeyRange.Flag, value))]);
            }
            catch (BadInputException)
            {
                // It was taken as an estimate and is refused as a plain number, so it counts people.
                long whole = (long)Math.Max(value > 0 ? 1 : 0, Math.Round(value));
                scenario = scenario.With([(key.Key, new NumberNode(KeyRange.Flag, whole, whole))]);
                if (Math.Abs(whole - value) > 0.05 * value)
                {
                    warn(
                        FormattableString.Invariant(
                            $"fitted.toml rounds {key.Key} from {value:G3} to {whole}, which shifts its curve."
                        )
                    );
                }
            }
        }

        if (model.IsDaily && scenario.DailyModel is null)
        {
            scenario = scenario.With("daily.removal", "rate");
            warn(
                "The estimates are those of the daily model. With them, the twin and the agents follow another curve."
            );
        }

        // A scenario lists one value for each day or period, so it cannot hold a series with gaps.
        var listed = data.Where(target =>
            target.Days[^1] - target.PeriodAt(0).First + 1
                == (target.Periods?.Sum(period => period.Length) ?? target.Days.Length)
            && SeriesColumns.Of(scenario).Contains(target.Series)
        );
        return scenario.With([("observed", new ListNode(KeyRange.Flag, [.. listed.Select(TableOf)]))]);
    }

    private static TableNode TableOf(FitTarget target)
    {
        static ListNode ListOf(IEnumerable<double> numbers) =>
            new(KeyRange.Flag, [.. numbers.Select(number => new NumberNode(KeyRange.Flag, number))]);
        var table = TableNode
            .Empty(KeyRange.Flag)
            .With("series", new TextNode(KeyRange.Flag, target.Name))
            .With("label", new TextNode(KeyRange.Flag, target.Label))
            .With("first_day", new NumberNode(KeyRange.Flag, target.PeriodAt(0).First))
            .With("values", ListOf(target.Values));
        return target.Periods is { } periods
            ? table.With("period_days", ListOf(periods.Select(period => (double)period.Length)))
            : table;
    }
}
