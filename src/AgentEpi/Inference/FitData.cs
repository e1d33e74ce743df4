using System.Globalization;
using AgentEpi.Inference.Problems;
using AgentEpi.Observations;
using AgentEpi.Scenarios;
using static System.FormattableString;

namespace AgentEpi.Inference;

/// <summary>One of the model's series, the column that measures it, and its weight in the loss.</summary>
internal sealed record Observation(Series Series, string? Column, double Weight = 1)
{
    /// <summary>Reads SERIES=COLUMN, or SERIES alone where the table has one column of values.</summary>
    public static Observation Parse(string text)
    {
        string[] parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
        return new(SeriesNamed(parts[0], "--observe"), parts is [_, { Length: > 0 } column] ? column : null);
    }

    /// <summary>The same observations with weights, each given as SERIES=WEIGHT.</summary>
    public static Observation[] Weighted(IEnumerable<Observation> observations, IEnumerable<string> weights)
    {
        Observation[] weighted = [.. observations];
        foreach (string text in weights)
        {
            if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var number]
                || !double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double weight) || weight is not (> 0 and < 1e12))
            {
                throw new BadInputException($"--weight: write SERIES=WEIGHT with a weight above 0, as in D=2, not {Names.Quote(text)}.");
            }

            int index = Array.FindIndex(weighted, observation => observation.Series == SeriesNamed(name, "--weight"));
            weighted[index >= 0 ? index : throw new BadInputException($"--weight: the series \"{name}\" is not observed.")] =
                weighted[index] with { Weight = weight };
        }

        return weighted.CountBy(observation => observation.Series).FirstOrDefault(same => same.Value > 1) is { Value: > 1 } twice
            ? throw new BadInputException($"The series \"{twice.Key.ColumnName()}\" is observed twice.")
            : weighted;
    }

    private static Series SeriesNamed(string name, string flag) => SeriesColumns.Parse(name) ?? throw new BadInputException(
        $"{flag}: a model has no series {Names.Quote(name)}. The series comes first, as in I=cases. "
        + Spelling.Hint(name, Enum.GetValues<Series>().Select(series => series.ColumnName())));
}

/// <summary>Observed series on a scenario's clock, and the scenario with the start date and reporting that they need.</summary>
internal sealed record FitData(Scenario Scenario, Target[] Targets)
{
    /// <summary>The scenario's own observed counts.</summary>
    public static FitData Of(Scenario scenario, Observation[] observations) => new(scenario, [.. observations.Select(wanted =>
    {
        var observed = scenario.Observed.FirstOrDefault(own => own.Series == wanted.Series) ?? throw new BadInputException(
            $"The scenario has no observed counts of \"{wanted.Series.ColumnName()}\". Give them with --data FILE.");
        var points = observed.Points.Select(point => (Day: (int)Math.Round(point.Day), point.Value)).ToList();
        return OnClock(wanted, new(observed.Label, new(scenario.Name), false, [.. points.Select(point => point.Day)], [.. points.Select(point => point.Value)]), 0);
    })]);

    /// <summary>Reads each observation's column.</summary>
    /// <param name="scenario">The scenario to fit.</param>
    /// <param name="tables">The table of each observation, or one for all.</param>
    /// <param name="observations">What to read.</param>
    /// <param name="reading">What the user said about the values and the clock.</param>
    /// <param name="warn">Hears what was assumed or left out.</param>
    public static FitData Read(Scenario scenario, CaseTable[] tables, Observation[] observations, DataReading reading, Action<string> warn)
    {
        CaseSeries[] columns = [.. observations.Select((wanted, index) =>
            ColumnOf(tables[tables.Length > 1 ? index : 0], wanted, reading.IsCumulative, warn))];
        var first = columns[0];
        if (columns.Any(column => column.HasDates != first.HasDates))
        {
            throw new BadInputException("One table counts days and another has dates. Give all of them the same kind of time.");
        }

        int origin = first.HasDates ? scenario.StartDate?.DayNumber ?? 0 : 0;
        if (reading.StartAtCount is not null || (first.HasDates && scenario.StartDate is null))
        {
            double least = reading.StartAtCount ?? double.Epsilon;
            origin = Array.FindIndex(first.Values, value => value >= least) is >= 0 and int index ? first.Days[index]
                : throw new BadInputException(first.Says(Invariant($"the values never reach {Math.Max(1, least)}.")));
            scenario = first.HasDates ? scenario.With("start_date", first.Label(origin)) : scenario;
            if (reading.StartAtCount is null)
            {
                warn(first.Says($"the scenario has no start_date, so day 0 is {first.Label(origin)}, the first date with a count."));
            }
        }

        foreach (var early in columns.Where(column => reading.StartAtCount is null && column.Between(int.MinValue, origin - 1).Values.Any(value => value > 0)))
        {
            warn(early.Says($"the values before {early.Label(origin)}, the scenario's day 0, are left out."));
        }

        if (scenario.Reporting is null && observations.Any(wanted => wanted.Series is Series.Reported or Series.NewReported))
        {
            scenario = scenario.With("reporting.fraction", 1);
        }

        return new(scenario, [.. observations.Zip(columns, (wanted, column) => OnClock(wanted, column, origin))]);
    }

    private static Target OnClock(Observation wanted, CaseSeries column, int origin)
    {
        // Nothing is new on day 0: whoever is infected then is an initial case.
        var kept = column.Between(origin + (wanted.Series is Series.NewInfections or Series.NewDeaths ? 1 : 0), int.MaxValue);
        string? problem = kept.Days.Length == 0 ? $"the values end before {column.Label(origin)}, the scenario's day 0. Set start_date, or use --start-at."
            : kept.Days[^1] - origin > Limits.Days ? Invariant($"the values go on for more than {Limits.Days:N0} days after the scenario's day 0.")
            : kept.Values.Min() < 0 ? $"a value is negative, which \"{wanted.Series.ColumnName()}\" never is."
            : null;
        return problem is null
            ? new(wanted.Series, column.Name, [.. kept.Days.Select(day => day - origin)], kept.Values, wanted.Weight)
            : throw new BadInputException(column.Says(problem));
    }

    /// <summary>The values as the file has them, unless its flag or its title says that they are of the other form.</summary>
    private static CaseSeries ColumnOf(CaseTable table, Observation wanted, bool? isCumulative, Action<string> warn)
    {
        var column = table.Series(wanted.Column);
        bool wantsTotals = Target.IsTotal(wanted.Series);
        if (!wantsTotals && !Target.IsDaily(wanted.Series))
        {
            return column;
        }

        // Two rising values could be either, so this asks the title alone.
        bool? stated = isCumulative ?? DailyCounts.LooksCumulative(column with { Values = [1, 2] });
        if (stated == !wantsTotals || column.Values.Min() < 0)
        {
            return table.Series(wanted.Column, wantsTotals ? SeriesForm.Cumulative : SeriesForm.Daily);
        }

        if (stated is null && DailyCounts.LooksCumulative(column) == !wantsTotals)
        {
            warn(column.Says(wantsTotals
                ? $"taken as running totals, as \"{wanted.Series.ColumnName()}\" is, though they often fall. Add --daily if they are new counts."
                : $"taken as new counts, as \"{wanted.Series.ColumnName()}\" is, though they hardly fall. Add --cumulative if they are running totals."));
        }

        return column;
    }
}

/// <summary>What the user said about the data.</summary>
/// <param name="IsCumulative">Whether the values are running totals; null if nothing was said.</param>
/// <param name="StartAtCount">Day 0 is the first day on which the first series reaches this.</param>
internal sealed record DataReading(bool? IsCumulative = null, double? StartAtCount = null);
