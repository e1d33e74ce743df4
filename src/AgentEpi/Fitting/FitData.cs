using AgentEpi.Fitting.Problems;
using AgentEpi.Observations;
using AgentEpi.Scenarios;
using AgentEpi.Tables;
using AgentEpi.Tables.Values;
using static System.FormattableString;

namespace AgentEpi.Fitting;

/// <summary>
/// Observed series on a scenario's clock, and the scenario with the start date and reporting that they need.
/// </summary>
internal sealed record FitData(Scenario Scenario, FitTarget[] Targets)
{
    /// <summary>The scenario's own observed counts, between the query's days.</summary>
    public static FitData Of(Scenario scenario, FittedColumn[] measurements, SeriesQuery query)
    {
        int? DayOf(string? typed, string flag) =>
            typed is null ? null
            : scenario.StartDate is { } start ? TimeColumn.ParseDay(typed, true, flag) - start.DayNumber
            : TimeColumn.ParseDay(typed, false, flag);
        return new(
            scenario,
            [
                .. measurements.Select(wanted =>
                {
                    var (_, label, points) = scenario.Observed.FirstOrDefault(own => own.Series == wanted.Series)
                        ?? throw new BadInputException(
                            $"The scenario has no observed counts of \"{wanted.Series.ColumnName()}\". Give them "
                                + "with --data FILE."
                        );
                    var column = new CaseSeries(
                        label,
                        new(scenario.Name),
                        HasDates: false,
                        [.. points.Select(point => (int)Math.Round(point.Day))],
                        [.. points.Select(point => point.Value)]
                    );
                    return OnClock(
                        wanted,
                        column.Between(DayOf(query.From, "--from") ?? 0, DayOf(query.To, "--to") ?? int.MaxValue),
                        origin: 0
                    );
                }),
            ]
        );
    }

    /// <summary>Reads each measurement's column.</summary>
    /// <param name="scenario">The scenario to fit.</param>
    /// <param name="tables">The table of each measurement, or one for all.</param>
    /// <param name="measurements">What to read.</param>
    /// <param name="startAtCount">If given, day 0 is the first day on which the first series reaches this.</param>
    /// <param name="warn">Hears what was assumed or left out.</param>
    public static FitData Read(
        Scenario scenario,
        CaseTable[] tables,
        FittedColumn[] measurements,
        double? startAtCount,
        Action<string> warn
    )
    {
        CaseSeries[] columns =
        [
            .. measurements.Select((wanted, index) => ColumnOf(tables[tables.Length > 1 ? index : 0], wanted, warn)),
        ];
        var first = columns[0];
        if (
            tables is [{ IsWide: true }]
            && columns.FirstOrDefault(other => other.Name != first.Name && other.Values.SequenceEqual(first.Values))
                is { } copy
        )
        {
            throw copy.Refusal(
                $"this is the same row as {NameMatching.Quote(first.Name)}. Give one --data for each --observe."
            );
        }

        if (columns.Any(column => column.HasDates != first.HasDates))
        {
            throw new BadInputException(
                "One table counts days and another has dates. Give all of them the same kind of time."
            );
        }

        int origin = first.HasDates ? scenario.StartDate?.DayNumber ?? 0 : 0;
        if (startAtCount is not null || (first.HasDates && scenario.StartDate is null))
        {
            double least = startAtCount ?? double.Epsilon;
            origin = Array.FindIndex(first.Values, value => value >= least) is >= 0 and int index
                ? first.Days[index]
                : throw new BadInputException(first.Says(Invariant($"the values never reach {Math.Max(1, least)}.")));
            scenario = first.HasDates ? scenario.With("start_date", first.Label(origin)) : scenario;
            if (startAtCount is null)
            {
                warn(
                    first.Says(
                        $"the scenario has no start_date, so day 0 is {first.Label(origin)}, the first date "
                            + "with a count."
                    )
                );
            }
        }

        foreach (
            var early in columns.Where(column =>
                startAtCount is null && column.Between(int.MinValue, origin - 1).Values.Any(value => value > 0)
            )
        )
        {
            warn(early.Says($"the values before {early.Label(origin)}, the scenario's day 0, are left out."));
        }

        if (
            scenario.Reporting is null
            && measurements.Any(wanted => wanted.Series is Series.Reported or Series.NewReported)
        )
        {
            scenario = scenario.With("reporting.fraction", 1);
        }

        return new(scenario, [.. measurements.Zip(columns, (wanted, column) => OnClock(wanted, column, origin))]);
    }

    private static FitTarget OnClock(FittedColumn wanted, CaseSeries column, int origin)
    {
        // Nothing is new on day 0: whoever is infected then is an initial case.
        var kept = column.Between(
            origin + (wanted.Series is Series.NewInfections or Series.NewDeaths ? 1 : 0),
            int.MaxValue
        );
        string? problem =
            kept.Days.Length == 0
                ? $"the values end before {column.Label(origin)}, the scenario's day 0. Set start_date, or use "
                    + $"--start-at."
            : kept.Days[^1] - origin > Limits.Days
                ? Invariant($"the values go on for more than {Limits.Days:N0} days after the scenario's day 0.")
            : kept.Values.Min() < 0 ? $"a value is negative, which \"{wanted.Series.ColumnName()}\" never is."
            : null;
        return problem is null
            ? new(wanted.Series, column.Name, [.. kept.Days.Select(day => day - origin)], kept.Values, wanted.Weight)
            : throw new BadInputException(column.Says(problem));
    }

    /// <summary>
    /// The values as the file has them, unless they are known to be of another form than the series.
    /// </summary>
    private static CaseSeries ColumnOf(CaseTable table, FittedColumn wanted, Action<string> warn)
    {
        var column = table.Series(wanted.Column);
        bool wantsTotals = FitTarget.IsTotal(wanted.Series);
        bool? stated = column.SaidCumulative;
        if (!wantsTotals && !FitTarget.IsDaily(wanted.Series))
        {
            if (stated == true && wanted.Series is Series.Exposed or Series.Infectious or Series.Hospital or Series.Icu)
            {
                warn(
                    column.Says(
                        $"these seem to be running totals, but \"{wanted.Series.ColumnName()}\" counts people only "
                            + "until they recover. For cases so far, observe \"reported\"."
                    )
                );
            }

            return column;
        }

        // Values that fall are never totals, while new counts may rise for weeks.
        bool? shape = DailyCounts.LooksCumulative(column);
        bool needsWork = wantsTotals ? (stated ?? shape) == false : stated == true || DailyCounts.IsWeekly(column);
        if (needsWork || column.Values.Min() < 0)
        {
            return table.Series(wanted.Column, wantsTotals ? SeriesForm.Cumulative : SeriesForm.Daily);
        }

        if (!wantsTotals && shape == true)
        {
            warn(
                column.Says(
                    $"taken as new counts, as \"{wanted.Series.ColumnName()}\" is, though they hardly fall. Add "
                        + "--cumulative if they are running totals."
                )
            );
        }

        return column;
    }
}
