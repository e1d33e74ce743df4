using System.Globalization;
using AgentEpi.Scenarios;
using AgentEpi.Tables;

namespace AgentEpi.Fitting;

/// <summary>One of the model's series, the column that measures it, and its weight in the loss.</summary>
internal sealed record FittedColumn(Series Series, string? Column, double Weight = 1)
{
    /// <summary>Reads SERIES=COLUMN, or SERIES alone where the table has one column of values.</summary>
    public static FittedColumn Parse(string text, Scenario? scenario = null)
    {
        string[] parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
        return new(SeriesNamed(parts[0], "--observe", scenario), parts is [_, { Length: > 0 } column] ? column : null);
    }

    /// <exception cref="BadInputException">A series is unknown, or observed twice.</exception>
    public static FittedColumn[] Of(IEnumerable<ObservedColumn> observed, Scenario scenario) =>
        Weighted(
            observed.Select(one => new FittedColumn(
                SeriesNamed(one.Series, "--observe", scenario),
                one.Column,
                one.Weight
            )),
            weights: []
        );

    /// <summary>The same measurements with weights, each given as SERIES=WEIGHT.</summary>
    public static FittedColumn[] Weighted(
        IEnumerable<FittedColumn> measurements,
        IEnumerable<string> weights,
        Scenario? scenario = null
    )
    {
        FittedColumn[] weighted = [.. measurements];
        foreach (string text in weights)
        {
            if (
                text.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var number]
                || !double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double weight)
                || weight is not (> 0 and < 1e12)
            )
            {
                throw new BadInputException(
                    $"--weight: write SERIES=WEIGHT with a weight above 0, as in D=2, not {NameMatching.Quote(text)}."
                );
            }

            int index = Array.FindIndex(weighted, measurement =>
                measurement.Series == SeriesNamed(name, "--weight", scenario)
            );
            weighted[
                index >= 0 ? index : throw new BadInputException($"--weight: the series \"{name}\" is not observed.")
            ] = weighted[index] with
            {
                Weight = weight,
            };
        }

        return
            weighted.CountBy(measurement => measurement.Series).FirstOrDefault(same => same.Value > 1)
                is { Value: > 1 } twice
            ? throw new BadInputException($"The series \"{twice.Key.ColumnName()}\" is observed twice.")
            : weighted;
    }

    private static Series SeriesNamed(string name, string flag, Scenario? scenario) =>
        SeriesColumns.Parse(name, scenario)
        ?? throw new BadInputException(
            $"{flag}: a model has no series {NameMatching.Quote(name)}. The series comes first, and then the column. "
                + SpellingSuggestions.Hint(
                    name,
                    Enum.GetValues<Series>()
                        .Union(scenario is null ? [] : SeriesColumns.Of(scenario))
                        .Select(series => series.ColumnName())
                )
        );
}
