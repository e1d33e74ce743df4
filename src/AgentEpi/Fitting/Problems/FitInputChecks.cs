using AgentEpi.Scenarios;

namespace AgentEpi.Fitting.Problems;

/// <summary>Holds the free keys and the observed series against the scenario, before any search.</summary>
internal static class FitInputChecks
{
    private const int PointsToTry = 200;

    // Just inside a range, so that an open end such as a fraction of 0 passes.
    private const double NearEnd = 0.001;

    /// <summary>A point that the scenario takes: its own values if it can.</summary>
    /// <exception cref="BadInputException">It takes none, or lacks a series.</exception>
    public static double[] Start(ParameterSpace model, FitTarget[] targets, FitThreads workers, Action<string> warn)
    {
        if (model.Keys.GroupBy(key => key.Key).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new BadInputException(FreeKey.Flag, $"\"{twice.Key}\" is given twice.");
        }

        double[] own = model.Start();
        double[] start = workers
            .DrawsFor(FitRandomPurpose.Starts, task: 1)
            .SpreadPoints(PointsToTry, model.Size)
            .Prepend(own)
            .FirstOrDefault(point => model.Objection(point) is null)
            ?? throw model.Objection(own)!;
        double[] With(int key, double position) => [.. start.Select((other, index) => index == key ? position : other)];
        for (int key = 0; key < model.Size; key++)
        {
            if ((model.Objection(With(key, NearEnd)) ?? model.Objection(With(key, 1 - NearEnd))) is { } objection)
            {
                warn(
                    $"Part of the range of {model.Keys[key].Key} cannot be used, and is passed over. "
                        + $"{objection.Problems[0]}"
                );
            }
        }

        // A free key can bring a series with it, as a death rate does, unless it happens to start at 0.
        double[] inside = [.. start.Select(position => Math.Clamp(position, NearEnd, 1 - NearEnd))];
        start = model.Objection(inside) is null ? inside : start;
        var columns = SeriesColumns.Of(model.At(start));
        if (!model.Keys.Any(key => key.Key == "population.size"))
        {
            foreach (var target in targets.Where(target => target.Values.Max() > model.Scenario.PopulationSize))
            {
                warn($"The data for \"{target.Name}\" exceed the whole population. Set population.size.");
            }
        }

        return targets.FirstOrDefault(target => !columns.Contains(target.Series)) is { } absent
            ? throw new BadInputException(
                $"--observe: the scenario has no series \"{absent.Name}\". It has "
                    + $"{string.Join(", ", columns.Select(column => column.ColumnName()))}. Deaths need "
                    + "disease.death_rate or "
                    + "severity.death, and beds need severity.hospital or severity.hospital_share."
            )
            : start;
    }
}
